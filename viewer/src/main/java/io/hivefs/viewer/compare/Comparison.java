package io.hivefs.viewer.compare;

import io.hivefs.Diagnostic;
import io.hivefs.HiveDamageException;
import io.hivefs.RegistryKey;
import io.hivefs.tools.Diff;
import io.hivefs.tools.Difference;
import io.hivefs.tools.LogHistory;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.source.Gaps;
import io.hivefs.viewer.source.KeyPath;
import io.hivefs.viewer.source.Memo;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Several trees as one. */
final class Comparison {
  /** One of the trees. A state of the logs may have no readable root. */
  record Side(String name, @Nullable RegistryKey root) {}

  final List<String> names;
  final List<String> warnings;
  final MergedKey root;
  private final Memo<String, List<MergedKey>> listings = new Memo<>(24);
  private final Memo<String, List<MergedKey.Value>> tables = new Memo<>(2);

  private Comparison(List<Side> sides, Changes changes, List<String> warnings) {
    this.warnings = warnings;
    names = sides.stream().map(Side::name).toList();
    List<@Nullable RegistryKey> roots = new ArrayList<>();
    sides.forEach(side -> roots.add(side.root));
    root = MergedKey.root(roots, changes);
  }

  static boolean counts(Difference difference, boolean times) {
    return times
        || (difference.kind() != Difference.Kind.NEWER
            && difference.kind() != Difference.Kind.OLDER);
  }

  /** Compares each source with the one before it. */
  static Comparison of(List<Source> sources, boolean times) throws IOException {
    List<Side> sides =
        sources.stream().map(source -> new Side(source.name, source.fileSystem.root())).toList();
    Changes changes = new Changes();
    for (int i = 1; i < sides.size(); i++) {
      int side = i;
      try {
        Diff.compare(
            sides.get(i - 1).root,
            sides.get(i).root,
            difference -> {
              if (counts(difference, times)) {
                changes.add(difference, side);
              }
            });
      } catch (HiveDamageException damage) {
        String where =
            sources.subList(i - 1, i + 1).stream()
                .filter(
                    source ->
                        source.fileSystem.diagnostics().stream().anyMatch(Diagnostic::isDamage))
                .map(source -> source.name)
                .collect(Collectors.joining(" or "));
        throw new FileSystemException(where.isEmpty() ? null : where, null, damage.getMessage());
      }
    }
    List<String> warnings = new ArrayList<>();
    for (Source source : sources) {
      Gaps.of(source).forEach(gap -> warnings.add(source.name + ": " + gap));
    }
    return new Comparison(sides, changes, warnings);
  }

  /** Shows what one entry of the logs changed. */
  static Comparison of(LogHistory.Step before, LogHistory.Step step, boolean times) {
    Changes changes = new Changes();
    step.differences().stream()
        .filter(each -> counts(each, times))
        .forEach(each -> changes.add(each, 1));
    List<String> warnings = new ArrayList<>();
    if (step.isAlreadyStored()) {
      warnings.add(
          "Windows had already written this entry into the hive, so this step may show a mix of"
              + " states that never existed.");
    }
    if (!before.damage().isEmpty() || !step.damage().isEmpty()) {
      warnings.add(
          "One of these two states is unsound. What its damage hides is not marked as a change.");
    }
    return new Comparison(List.of(sideOf(before), sideOf(step)), changes, warnings);
  }

  private static Side sideOf(LogHistory.Step step) {
    return new Side(
        step.number() == 0 ? "Stored hive" : "After step " + step.number(),
        step.root().orElse(null));
  }

  List<MergedKey> subkeys(MergedKey key, boolean onlyChanges) throws IOException {
    List<MergedKey> all = listings.get(key.path(), key::subkeys);
    return onlyChanges ? all.stream().filter(MergedKey::hasChanges).toList() : all;
  }

  List<MergedKey.Value> values(MergedKey key, boolean onlyChanges) throws IOException {
    List<MergedKey.Value> all = tables.get(key.path(), key::values);
    return onlyChanges ? all.stream().filter(value -> value.changed() != 0).toList() : all;
  }

  /** The keys from beneath the root down to this path, as far as any side has them. */
  List<MergedKey> trail(String path) throws IOException {
    List<MergedKey> trail = new ArrayList<>();
    MergedKey key = root;
    for (String step : KeyPath.trail(path)) {
      key =
          subkeys(key, false).stream()
              .filter(each -> each.path().equals(step))
              .findFirst()
              .orElse(null);
      if (key == null) {
        break;
      }
      trail.add(key);
    }
    return trail;
  }

  MergedKey key(String path) throws IOException {
    List<MergedKey> trail = trail(path);
    if (trail.size() < KeyPath.names(path).size()) {
      throw Refusal.notFound("no side has the key " + path);
    }
    return trail.isEmpty() ? root : trail.get(trail.size() - 1);
  }
}

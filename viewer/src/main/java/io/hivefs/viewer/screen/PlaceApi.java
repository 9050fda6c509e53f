package io.hivefs.viewer.screen;

import io.hivefs.Diagnostic;
import io.hivefs.HiveDamageException;
import io.hivefs.Registry;
import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.source.Damage;
import io.hivefs.viewer.source.KeyFacts;
import io.hivefs.viewer.source.KeyPath;
import io.hivefs.viewer.source.Source;
import io.hivefs.viewer.source.ValueFacts;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that the page shows of one key and perhaps one of its values, with the first page of its
 * table.
 */
public final class PlaceApi {
  /** A key on the way from the root: its index among so many subkeys of its parent. */
  record Step(String path, int index, int siblings) {}

  record Origin(@Nullable String file, @Nullable Long offset, boolean inMap, List<String> alsoIn) {}

  record Place(
      List<Step> trail,
      KeyFacts key,
      Origin keyOrigin,
      @Nullable String leadsTo,
      int subkeys,
      int values,
      List<String> damage,
      @Nullable ValueFacts value,
      @Nullable Origin valueOrigin,
      int valueIndex,
      @Nullable List<ValueFacts> firstValues) {}

  /** The formats whose records have offsets, but lie in no bins. */
  private static final Set<String> WITHOUT_MAP = Set.of("creg", "fragments", "pol");

  private final ValuesApi values;

  public PlaceApi(ValuesApi values) {
    this.values = values;
  }

  public Object place(Source source, Query query) throws IOException {
    RegistryEntry entry = find(source, query.path());
    RegistryValue value = entry instanceof RegistryValue found ? found : null;
    RegistryKey key = value != null ? value.key() : (RegistryKey) entry;
    KeyFacts facts = KeyFacts.of(key);
    Set<String> damage = new LinkedHashSet<>(facts.problems());
    int subkeys = 0;
    List<RegistryValue> sorted = List.of();
    try {
      subkeys = source.subkeys(key.path()).size();
    } catch (HiveDamageException e) {
      damage.add(String.valueOf(e.getReason()));
    }
    try {
      sorted = values.sorted(source, key.path(), query);
    } catch (HiveDamageException e) {
      damage.add(String.valueOf(e.getReason()));
    }
    damage.addAll(new Damage(source.fileSystem.diagnostics()).at(key.path()));
    return new Place(
        trail(source, key.path()),
        facts,
        origin(source, key),
        facts.linkTarget() != null || TreeApi.isShownAsLink(source, key)
            ? leadsTo(source, facts)
            : null,
        subkeys,
        sorted.size(),
        List.copyOf(damage),
        value == null ? null : ValueFacts.detail(value),
        value == null ? null : origin(source, value),
        value == null ? -1 : indexOf(value, sorted),
        value == null ? query.page(sorted, ValueFacts::row).rows() : null);
  }

  /** "Not found" would be a wrong answer if damage or a missing log may hide the entry. */
  private static RegistryEntry find(Source source, String typed) throws IOException {
    try {
      return source.entry(typed);
    } catch (NoSuchFileException missing) {
      boolean mayBeHidden =
          source.fileSystem.diagnostics().stream()
              .anyMatch(found -> found.isDamage() || found.code() == Diagnostic.Code.DIRTY);
      throw Refusal.notFound(
          Refusal.of(missing).reason()
              + (mayBeHidden ? ". The source is damaged or dirty, which may hide it." : ""));
    }
  }

  private static List<Step> trail(Source source, String path) throws IOException {
    List<Step> steps = new ArrayList<>();
    String parent = "/";
    try {
      for (String step : KeyPath.trail(path)) {
        List<RegistryKey> siblings = source.subkeys(parent);
        int index = indexOf(source.key(step), siblings);
        if (index < 0) {
          break;
        }
        steps.add(new Step(step, index, siblings.size()));
        parent = step;
      }
    } catch (HiveDamageException cannotBeListed) {
      // The tree shows that damage where it stops.
    }
    return steps;
  }

  private static int indexOf(RegistryEntry entry, List<? extends RegistryEntry> among) {
    for (int i = 0; i < among.size(); i++) {
      if (among.get(i).name().equals(entry.name()) && among.get(i).path().equals(entry.path())) {
        return i;
      }
    }
    return -1;
  }

  private static Origin origin(Source source, RegistryEntry entry) {
    OptionalLong offset = entry.offset();
    return new Origin(
        Source.fileOf(entry).orElse(null),
        offset.isPresent() ? offset.getAsLong() : null,
        !WITHOUT_MAP.contains(source.fileSystem.format()),
        entry.versions().stream()
            .skip(1)
            .flatMap(version -> Source.fileOf(version).stream())
            .distinct()
            .toList());
  }

  /** Null if the target is not in this source. */
  private static @Nullable String leadsTo(Source source, KeyFacts link) {
    try {
      String real = Registry.entry(source.fileSystem.getPath(link.path())).path();
      if (!real.equals(link.path())) {
        return real;
      }
      String pasted =
          String.valueOf(link.linkTarget())
              .replaceFirst("(?i)^\\\\REGISTRY\\\\MACHINE", "HKLM")
              .replaceFirst("(?i)^\\\\REGISTRY\\\\USER", "HKU");
      return pasted.startsWith("HK") ? source.key(pasted).path() : null;
    } catch (IOException | InvalidPathException elsewhere) {
      return null;
    }
  }
}

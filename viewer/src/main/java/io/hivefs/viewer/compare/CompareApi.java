package io.hivefs.viewer.compare;

import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.tools.Inventory;
import io.hivefs.tools.LogHistory;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.source.KeyFacts;
import io.hivefs.viewer.source.Memo;
import io.hivefs.viewer.source.Source;
import io.hivefs.viewer.source.ValueFacts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The answers of the compare screen. With the parameter {@code step}, they are about a hive's logs.
 */
public final class CompareApi {
  record Step(
      int number,
      String log,
      long sequence,
      long changes,
      boolean alreadyStored,
      boolean unsound) {}

  record KeyRow(String path, String name, int subkeys, boolean deleted, String mark, int changes) {}

  record ValueRow(
      String id, String name, String mark, int changed, List<@Nullable ValueFacts> sides) {}

  record TrailStep(String path, int index, int siblings) {}

  /** The number is that of this key among the changed ones, or 0. */
  record Place(
      List<String> sides,
      List<String> warnings,
      int total,
      int number,
      @Nullable String previous,
      @Nullable String next,
      String path,
      List<TrailStep> trail,
      List<@Nullable KeyFacts> keys,
      int values,
      @Nullable ValueRow value,
      int valueIndex,
      int firstDifference) {}

  private record Hive(Source source, String file) {}

  private record Subject(@Nullable HeldHistory history, int step, boolean times) {}

  private static final int COMPARED_AT_ONCE = 1 << 20;

  private final List<Source> sources;
  private final Memo<Hive, HeldHistory> histories = new Memo<>(2, HeldHistory::release);
  private final Memo<Subject, Comparison> comparisons = new Memo<>(4);

  public CompareApi(List<Source> sources) {
    this.sources = sources;
  }

  public void close() {
    histories.clear();
  }

  private HeldHistory history(Source source, Query query) throws IOException {
    Inventory.Part hive = query.oneOf("hive", source.hives());
    return histories.get(
        new Hive(source, hive.file()), () -> new HeldHistory(source.openAlone(hive)));
  }

  public Object steps(Source source, Query query) throws IOException {
    boolean times = query.flag("times");
    return history(source, query).steps().stream()
        .skip(1)
        .map(
            step ->
                new Step(
                    step.number(),
                    step.log().orElse(""),
                    step.sequence(),
                    step.differences().stream()
                        .filter(each -> Comparison.counts(each, times))
                        .count(),
                    step.isAlreadyStored(),
                    !step.damage().isEmpty()))
        .toList();
  }

  private Comparison comparison(Query query) throws IOException {
    boolean times = query.flag("times");
    if (query.text("step").isEmpty()) {
      if (sources.size() < 2) {
        throw Refusal.bad("there is only one source; add others with --compare");
      }
      return comparisons.get(new Subject(null, 0, times), () -> Comparison.of(sources, times));
    }
    HeldHistory history = history(query.oneOf("source", sources), query);
    List<LogHistory.Step> steps = history.steps();
    if (steps.size() < 2) {
      throw Refusal.notFound("no log was applied to this hive");
    }
    int step = (int) query.number("step", 1, steps.size() - 1);
    return comparisons.get(
        new Subject(history, step, times),
        () -> Comparison.of(steps.get(step - 1), steps.get(step), times));
  }

  public Object subkeys(Query query) throws IOException {
    Comparison comparison = comparison(query);
    boolean only = query.flag("only");
    return query.page(
        comparison.subkeys(comparison.key(query.path()), only), key -> row(key, only));
  }

  private static KeyRow row(MergedKey key, boolean onlyChanges) throws IOException {
    boolean hasSubkeys = false;
    for (RegistryKey side : key.sides()) {
      hasSubkeys = hasSubkeys || (side != null && !side.subkeys().isEmpty());
    }
    int beneath = key.changes().total - (key.changes().isChanged() ? 1 : 0);
    boolean opens = hasSubkeys && (!onlyChanges || beneath > 0 || key.inherited() != 0);
    RegistryKey any = key.anySide();
    return new KeyRow(key.path(), any.name(), opens ? -1 : 0, any.isDeleted(), key.mark(), beneath);
  }

  public Object values(Query query) throws IOException {
    Comparison comparison = comparison(query);
    return query.page(
        comparison.values(comparison.key(query.path()), query.flag("only")),
        value -> row(value, ValueFacts::row));
  }

  private static ValueRow row(
      MergedKey.Value value, Query.RowMaker<RegistryValue, ValueFacts> facts) throws IOException {
    List<@Nullable ValueFacts> sides = new ArrayList<>();
    String name = "";
    for (RegistryValue side : value.sides()) {
      sides.add(side == null ? null : facts.make(side));
      name = side == null ? name : side.name();
    }
    return new ValueRow(
        value.identity(),
        name,
        MergedKey.markOf(value.sides(), value.changed()),
        value.changed(),
        sides);
  }

  /** A path that this comparison lacks gives the nearest key above it, as when steps change. */
  public Object place(Query query) throws IOException {
    Comparison comparison = comparison(query);
    boolean only = query.flag("only");
    List<TrailStep> trail = new ArrayList<>();
    MergedKey key = comparison.root;
    for (MergedKey step : comparison.trail(query.path())) {
      List<MergedKey> siblings = comparison.subkeys(key, only);
      int index = siblings.stream().map(MergedKey::path).toList().indexOf(step.path());
      if (index >= 0) {
        trail.add(new TrailStep(step.path(), index, siblings.size()));
      }
      key = step;
    }
    List<@Nullable KeyFacts> keys = new ArrayList<>();
    for (RegistryKey side : key.sides()) {
      keys.add(side == null ? null : KeyFacts.of(side));
    }
    List<MergedKey.Value> values = comparison.values(key, only);
    int index = indexOf(query.text("value").orElse(""), values);
    Changes all = comparison.root.changes();
    int before = all.countBefore(key.path());
    boolean isChange = key.changes().isChanged();
    return new Place(
        comparison.names,
        comparison.warnings,
        all.total,
        isChange ? before + 1 : 0,
        all.pathOf(before - 1),
        all.pathOf(isChange ? before + 1 : before),
        key.path(),
        trail,
        keys,
        values.size(),
        index < 0 ? null : row(values.get(index), ValueFacts::detail),
        index,
        index < 0 ? -1 : firstDifference(values.get(index)));
  }

  private static int indexOf(String identity, List<MergedKey.Value> values) {
    return values.stream().map(MergedKey.Value::identity).toList().indexOf(identity);
  }

  /** -1 if the bytes are the same in all sides that have the value. */
  private static int firstDifference(MergedKey.Value value) throws IOException {
    List<RegistryValue> versions = new ArrayList<>(value.sides());
    versions.removeIf(Objects::isNull);
    int longest =
        value.changed() == 0 ? 0 : versions.stream().mapToInt(RegistryValue::size).max().orElse(0);
    for (long at = 0; at < longest; at += COMPARED_AT_ONCE) {
      byte[] first = versions.get(0).data((int) at, COMPARED_AT_ONCE);
      int nearest = Integer.MAX_VALUE;
      for (RegistryValue other : versions.subList(1, versions.size())) {
        int mismatch = Arrays.mismatch(first, other.data((int) at, COMPARED_AT_ONCE));
        nearest = mismatch < 0 ? nearest : Math.min(nearest, mismatch);
      }
      if (nearest != Integer.MAX_VALUE) {
        return (int) at + nearest;
      }
    }
    return -1;
  }

  public Object bytes(Query query) throws IOException {
    Comparison comparison = comparison(query);
    List<MergedKey.Value> values = comparison.values(comparison.key(query.path()), false);
    int index = indexOf(query.required("value"), values);
    if (index < 0) {
      throw Refusal.notFound("no side has the value " + query.required("value"));
    }
    RegistryValue value =
        values.get(index).sides().get((int) query.number("side", 0, comparison.names.size() - 1));
    return value == null ? new byte[0] : value.data(query.from(), query.byteCount());
  }
}

package io.hivefs.viewer.compare;

import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.viewer.source.KeyPath;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One key as each side has it.
 *
 * @param sides null where a side lacks it
 * @param inherited the sides in which it, or a key above it, is added or removed
 */
record MergedKey(String path, List<@Nullable RegistryKey> sides, Changes changes, int inherited) {
  /** One value as each side has it, with the mask of its changes. */
  record Value(String identity, List<@Nullable RegistryValue> sides, int changed) {}

  static MergedKey root(List<@Nullable RegistryKey> sides, Changes changes) {
    return new MergedKey("/", sides, changes, changes.presence);
  }

  private <T> List<@Nullable T> emptySides() {
    return new ArrayList<@Nullable T>(Collections.nCopies(sides.size(), null));
  }

  List<MergedKey> subkeys() throws IOException {
    Map<String, List<@Nullable RegistryKey>> byName = new HashMap<>();
    for (int side = 0; side < sides.size(); side++) {
      RegistryKey key = sides.get(side);
      for (RegistryKey subkey : key == null ? List.<RegistryKey>of() : key.subkeys()) {
        byName
            .computeIfAbsent(KeyPath.lastName(subkey.path()), name -> emptySides())
            .set(side, subkey);
      }
    }
    return byName.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(Changes.ORDER))
        .map(each -> child(each.getKey(), each.getValue()))
        .toList();
  }

  private MergedKey child(String name, List<@Nullable RegistryKey> versions) {
    Changes own = changes.child(name);
    return new MergedKey(KeyPath.child(path, name), versions, own, inherited | own.presence);
  }

  /** The changed ones come first. */
  List<Value> values() throws IOException {
    Map<String, List<@Nullable RegistryValue>> byName = new TreeMap<>(Changes.ORDER);
    for (int side = 0; side < sides.size(); side++) {
      RegistryKey key = sides.get(side);
      for (RegistryValue value : key == null ? List.<RegistryValue>of() : key.values()) {
        byName.computeIfAbsent(Changes.identity(value), name -> emptySides()).set(side, value);
      }
    }
    List<Value> values = new ArrayList<>();
    byName.forEach(
        (name, versions) ->
            values.add(
                new Value(
                    name, versions, changes.ofValue(name) | (inherited & comesOrGoes(versions)))));
    values.sort(Comparator.comparing(value -> value.changed == 0));
    return values;
  }

  private static int comesOrGoes(List<? extends @Nullable Object> versions) {
    int mask = 0;
    for (int side = 1; side < versions.size(); side++) {
      mask |= (versions.get(side) == null) != (versions.get(side - 1) == null) ? 1 << side : 0;
    }
    return mask;
  }

  boolean hasChanges() {
    return changes.total > 0 || (inherited & comesOrGoes(sides)) != 0;
  }

  /** What has happened to the key itself, in one word. */
  String mark() {
    String presence = markOf(sides, changes.presence | (inherited & comesOrGoes(sides)));
    if (!presence.equals("same")) {
      return presence;
    }
    if (changes.hasChangedValues()) {
      return "changed";
    }
    return changes.facts != 0 ? "attributes" : changes.time != 0 ? "time" : "same";
  }

  static String markOf(List<? extends @Nullable Object> versions, int changed) {
    if (changed == 0) {
      return "same";
    }
    boolean inFirst = versions.get(0) != null;
    boolean inLast = versions.get(versions.size() - 1) != null;
    return inFirst == inLast ? "changed" : inLast ? "added" : "removed";
  }

  RegistryKey anySide() {
    return sides.stream().filter(Objects::nonNull).findFirst().orElseThrow();
  }
}

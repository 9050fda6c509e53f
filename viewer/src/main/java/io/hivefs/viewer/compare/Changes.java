package io.hivefs.viewer.compare;

import io.hivefs.Registry;
import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.tools.Difference;
import io.hivefs.viewer.source.KeyPath;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The changed keys of a comparison, as a tree. Bit {@code n} of a mask says that side {@code n}
 * differs from the side before it. Nothing is kept beneath a key that is added or removed.
 */
final class Changes {
  /** Windows' order of names. Names that differ only in case are different entries here. */
  static final Comparator<String> ORDER =
      Comparator.comparing(Registry::upcase).thenComparing(Comparator.naturalOrder());

  private static final Changes NONE = new Changes();

  private Map<String, Changes> children = Map.of();
  private Map<String, Integer> values = Map.of();

  /** The key is added or removed. */
  int presence;

  /** Its class name or its permissions differ. */
  int facts;

  int time;

  /** The number of changed keys here and beneath. */
  int total;

  /** Takes differences in the order of {@link Diff#compare}. */
  void add(Difference difference, int side) {
    RegistryEntry entry = difference.entry();
    RegistryKey key = entry instanceof RegistryValue value ? value.key() : (RegistryKey) entry;
    int bit = 1 << side;
    List<Changes> trail = new ArrayList<>(List.of(this));
    Changes node = this;
    for (String name : KeyPath.names(key.path())) {
      if ((node.presence & bit) != 0) {
        return;
      }
      node.children = node.children.isEmpty() ? new HashMap<>(2) : node.children;
      node = node.children.computeIfAbsent(name, added -> new Changes());
      trail.add(node);
    }
    if ((node.presence & bit) != 0) {
      return;
    }
    if (!node.isChanged()) {
      trail.forEach(above -> above.total++);
    }
    if (entry instanceof RegistryValue value) {
      node.values = node.values.isEmpty() ? new HashMap<>(2) : node.values;
      node.values.merge(identity(value), bit, (one, other) -> one | other);
      return;
    }
    switch (difference.kind()) {
      case ADDED, REMOVED -> node.presence |= bit;
      case NEWER, OLDER -> node.time |= bit;
      default -> node.facts |= bit;
    }
  }

  /** A value's name in a path, but for the suffix that depends on the subkeys beside it. */
  static String identity(RegistryValue value) {
    return KeyPath.lastName(value.path()).replaceFirst("%val(%dup\\d+)?$", "$1");
  }

  boolean isChanged() {
    return (presence | facts | time) != 0 || hasChangedValues();
  }

  boolean hasChangedValues() {
    return !values.isEmpty();
  }

  Changes child(String name) {
    return children.getOrDefault(name, NONE);
  }

  int ofValue(String identity) {
    return values.getOrDefault(identity, 0);
  }

  private List<String> sortedNames() {
    return children.keySet().stream().sorted(ORDER).toList();
  }

  /** How many changed keys come before this path, in the order of the tree. */
  int countBefore(String path) {
    int before = 0;
    Changes node = this;
    for (String name : KeyPath.names(path)) {
      before += node.isChanged() ? 1 : 0;
      for (Map.Entry<String, Changes> sibling : node.children.entrySet()) {
        before += ORDER.compare(sibling.getKey(), name) < 0 ? sibling.getValue().total : 0;
      }
      node = node.child(name);
    }
    return before;
  }

  /** The path of the changed key with this index. Null if there is none. */
  @Nullable String pathOf(int index) {
    if (index < 0 || index >= total) {
      return null;
    }
    String path = "/";
    Changes node = this;
    for (int left = index; left > 0 || !node.isChanged(); ) {
      left -= node.isChanged() ? 1 : 0;
      for (String name : node.sortedNames()) {
        Changes child = node.child(name);
        if (left < child.total) {
          path = KeyPath.child(path, name);
          node = child;
          break;
        }
        left -= child.total;
      }
    }
    return path;
  }
}

package io.hivefs.internal.image;

import io.hivefs.internal.tree.edit.Change;
import io.hivefs.internal.tree.edit.Inode;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells apart the entries that have had one path. A hive has no inodes before its first edit, so
 * the entry that was there from the start is known by its path alone. It needs the tree's lock.
 */
final class Arrivals {
  private static final Object ORIGINAL = new Object();

  private final Set<Inode> createdOrMoved = new HashSet<>();

  void follow(Change change) {
    Inode inode = change.at().inode();
    if (inode == null) {
      return;
    }
    if (change.kind() == Change.Kind.CREATED || change.kind() == Change.Kind.MOVED) {
      createdOrMoved.add(inode);
    } else if (change.kind() == Change.Kind.DELETED && !change.at().isKey()) {
      // Only a key can come back, by a rollback.
      createdOrMoved.remove(inode);
    }
  }

  /** Differs from the mark of every other entry that has had the same path. */
  Object markOf(Supplier<@Nullable Inode> entry) {
    Inode own = createdOrMoved.isEmpty() ? null : entry.get();
    if (own != null) {
      for (Inode inode = own; inode != null; inode = inode.parent()) {
        if (createdOrMoved.contains(inode)) {
          return own;
        }
      }
    }
    return ORIGINAL;
  }
}

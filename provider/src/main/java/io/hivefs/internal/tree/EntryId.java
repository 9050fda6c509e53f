package io.hivefs.internal.tree;

import org.jspecify.annotations.Nullable;

/** A file key. Not a record, whose generated methods are slow to link when a command starts. */
public final class EntryId {
  private final Tree tree;
  private final Object id;

  /** The id is unique within the tree. */
  public EntryId(Tree tree, Object id) {
    this.tree = tree;
    this.id = id;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EntryId that && tree == that.tree && id.equals(that.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }

  @Override
  public String toString() {
    return "(" + tree.format() + " " + id + ")";
  }
}

package io.hivefs.internal.tree;

import io.hivefs.RegistryKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Walks keys depth-first, and splits by handing over the subtrees that come first. */
final class KeySpliterator implements Spliterator<RegistryKey> {
  /**
   * Subtrees differ in size by orders of magnitude, and their sizes are unknown, so the work is
   * balanced by making many parts: up to two to this power.
   */
  private static final int SPLIT_DEPTH = 10;

  /** Keys whose subkeys are already in {@link #pending}, or with another part. They come first. */
  private ArrayDeque<Key> expanded = new ArrayDeque<>();

  private final ArrayDeque<Key> pending = new ArrayDeque<>();

  /** Listed only when the walk goes on, so that a key is seen before damage beneath it. */
  private @Nullable Key unlisted;

  private int splitsLeft;

  KeySpliterator(Key start) {
    pending.add(start);
    splitsLeft = SPLIT_DEPTH;
  }

  private KeySpliterator(int splitsLeft) {
    this.splitsLeft = splitsLeft;
  }

  @Override
  public boolean tryAdvance(Consumer<? super RegistryKey> action) {
    listLast();
    Key next = expanded.poll();
    if (next == null) {
      next = pending.poll();
      unlisted = next;
    }
    if (next != null) {
      action.accept(next);
    }
    return next != null;
  }

  private void listLast() {
    Key last = unlisted;
    if (last != null) {
      unlisted = null;
      pushSubkeys(last);
    }
  }

  private void pushSubkeys(Key key) {
    try {
      List<RegistryKey> subkeys = key.subkeys();
      for (int i = subkeys.size() - 1; i >= 0; i--) {
        pending.push((Key) subkeys.get(i));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public @Nullable Spliterator<RegistryKey> trySplit() {
    if (splitsLeft == 0) {
      return null;
    }
    listLast();
    while (pending.size() == 1) {
      Key only = pending.pop();
      expanded.add(only);
      pushSubkeys(only);
    }
    if (pending.isEmpty()) {
      return null;
    }
    KeySpliterator first = new KeySpliterator(--splitsLeft);
    first.expanded = expanded;
    expanded = new ArrayDeque<>();
    for (int half = pending.size() / 2; half > 0; half--) {
      first.pending.add(pending.pop());
    }
    return first;
  }

  @Override
  public long estimateSize() {
    return Long.MAX_VALUE;
  }

  @Override
  public int characteristics() {
    return ORDERED | NONNULL;
  }
}

package io.hivefs.tools;

import static java.util.Objects.requireNonNull;

import io.hivefs.RegistryEntry;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One way in which two trees differ. */
public final class Difference {
  /** How an entry differs. Later versions may add more. */
  public enum Kind {
    /** It is only in the second tree. */
    ADDED,
    /** It is only in the first tree. */
    REMOVED,
    /** A value's type or data differs, or a key's class name or security descriptor. */
    CHANGED,
    /** A key's time is later in the second tree. */
    NEWER,
    /** A key's time is earlier in the second tree. */
    OLDER
  }

  private final Kind kind;
  private final @Nullable RegistryEntry before;
  private final @Nullable RegistryEntry after;

  Difference(Kind kind, @Nullable RegistryEntry before, @Nullable RegistryEntry after) {
    this.kind = kind;
    this.before = before;
    this.after = after;
  }

  /** Returns how the entry differs. */
  public Kind kind() {
    return kind;
  }

  /** Returns the entry in the first tree, unless it was added. */
  public Optional<RegistryEntry> before() {
    return Optional.ofNullable(before);
  }

  /** Returns the entry in the second tree, unless it was removed. */
  public Optional<RegistryEntry> after() {
    return Optional.ofNullable(after);
  }

  /** Returns the entry in the second tree or, if it was removed, in the first. */
  public RegistryEntry entry() {
    return after != null ? after : requireNonNull(before);
  }

  @Override
  public String toString() {
    return kind + " " + entry();
  }
}

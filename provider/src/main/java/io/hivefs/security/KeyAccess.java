package io.hivefs.security;

import java.util.List;

/**
 * The result of an access check. Some entries depend on what an offline check cannot know, such as
 * a condition on claims; the rights then lie between {@link #granted()} and {@link #possible()}.
 */
public final class KeyAccess {
  private final int granted;
  private final int possible;
  private final List<AccessEntry> unevaluated;

  KeyAccess(int granted, int possible, List<AccessEntry> unevaluated) {
    this.granted = granted;
    this.possible = possible;
    this.unevaluated = unevaluated;
  }

  /**
   * Returns the {@link KeyRights} that the token holds if unevaluated entries turn out against it.
   */
  public int granted() {
    return granted;
  }

  /** Returns those that it holds if they turn out in its favour. */
  public int possible() {
    return possible;
  }

  /** Returns the entries that may apply to the token and could not be evaluated. */
  public List<AccessEntry> unevaluated() {
    return unevaluated;
  }

  /** Returns whether every entry could be evaluated. */
  public boolean isCertain() {
    return unevaluated.isEmpty();
  }

  /** Returns whether all of these rights, which may be generic, are granted. */
  public boolean allows(int rights) {
    return (KeyRights.mapGeneric(rights) & ~granted) == 0;
  }

  @Override
  public String toString() {
    return KeyRights.format(granted)
        + (isCertain() ? "" : " (uncertain: up to " + KeyRights.format(possible) + ")");
  }
}

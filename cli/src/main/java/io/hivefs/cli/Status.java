package io.hivefs.cli;

/** Exit statuses. */
final class Status {
  static final int DONE = 0;

  /** Nothing was found, or differences were. */
  static final int NEGATIVE = 1;

  static final int ERROR = 2;
  static final int DAMAGE_SKIPPED = 3;

  private Status() {}
}

package io.hivefs.internal.tree;

import java.time.Instant;

/** Windows FILETIME: an unsigned count of 100 ns since 1601. */
public final class FileTimes {
  private static final long TICKS_PER_SECOND = 10_000_000;
  private static final long SECONDS_BEFORE_1970 = 11_644_473_600L;
  private static final Instant FIRST = toInstant(0);
  private static final Instant LAST = toInstant(-1);

  /** The time that a format without times shows. */
  public static final long UNIX_EPOCH = SECONDS_BEFORE_1970 * TICKS_PER_SECOND;

  private FileTimes() {}

  public static Instant toInstant(long fileTime) {
    // Unsigned division; Long.divideUnsigned is several times slower on JDK 17.
    long seconds = (fileTime >>> 1) / (TICKS_PER_SECOND / 2);
    return Instant.ofEpochSecond(
        seconds - SECONDS_BEFORE_1970, (fileTime - seconds * TICKS_PER_SECOND) * 100);
  }

  /** Rounds down to 100 ns. */
  public static long fromInstant(Instant time) {
    if (time.isBefore(FIRST) || time.isAfter(LAST.plusNanos(99))) {
      throw new IllegalArgumentException(
          time + " is outside the range of a FILETIME, " + FIRST + " to " + LAST);
    }
    return (time.getEpochSecond() + SECONDS_BEFORE_1970) * TICKS_PER_SECOND + time.getNano() / 100;
  }
}

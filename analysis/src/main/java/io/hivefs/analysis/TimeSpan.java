package io.hivefs.analysis;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;

/**
 * A span of time as people give it to a {@link Search} or a {@link Timeline}.
 *
 * @param from the first time in it, or {@link Instant#MIN}
 * @param before the first time after it, or {@link Instant#MAX}
 */
public record TimeSpan(Instant from, Instant before) {
  /**
   * Checks the order.
   *
   * @throws IllegalArgumentException if it ends before it starts
   */
  public TimeSpan {
    if (before.isBefore(from)) {
      throw new IllegalArgumentException("a span of time cannot end before it starts");
    }
  }

  /**
   * Narrows it to so many days: those from its start if only that is set, and otherwise the last
   * ones before its end or before now.
   */
  public TimeSpan days(int days) {
    if (days < 0) {
      throw new IllegalArgumentException("a number of days cannot be negative");
    }
    boolean isOpen = before.equals(Instant.MAX);
    if (isOpen && !from.equals(Instant.MIN)) {
      return new TimeSpan(from, from.plus(Duration.ofDays(days)));
    }
    Instant recent = (isOpen ? Instant.now() : before).minus(Duration.ofDays(days));
    return new TimeSpan(recent.isAfter(from) ? recent : from, before);
  }

  /**
   * Reads an ISO 8601 date or time, which is in UTC unless it has an offset. A space may stand for
   * the T.
   *
   * @throws IllegalArgumentException if the text is neither
   */
  public static Instant parseTime(String text) {
    String iso = text.strip().replaceFirst("(?<=\\d) (?=\\d)", "T");
    try {
      return OffsetDateTime.parse(
              !iso.contains("T") ? iso + "T00:00Z" : iso.matches(".*T[\\d:.]*") ? iso + "Z" : iso)
          .toInstant();
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is no time like 2024-01-31 or 2024-01-31T12:00:00Z", e);
    }
  }
}

package io.hivefs.cli.command.query;

import io.hivefs.RegistryKey;
import io.hivefs.analysis.TimeSpan;
import java.time.Instant;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that limit keys by their last-write time. */
final class TimeRange {
  @Option(
      names = "--since",
      paramLabel = "TIME",
      converter = Converter.class,
      description =
          "Keys written at or after this ISO 8601 date or time; UTC unless it has an offset.")
  Instant since = Instant.MIN;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      converter = Converter.class,
      description = "Keys written before this date or time.")
  Instant until = Instant.MAX;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Keys written in the N days from --since, or before --until, or before now.")
  @Nullable Integer days;

  boolean isGiven() {
    return !since.equals(Instant.MIN) || !until.equals(Instant.MAX) || days != null;
  }

  TimeSpan span() {
    if (!until.isAfter(since)) {
      throw new IllegalArgumentException("--until must be later than --since");
    }
    if (days != null && days < 0) {
      throw new IllegalArgumentException("--days cannot be negative");
    }
    TimeSpan span = new TimeSpan(since, until);
    return days == null ? span : span.days(days);
  }

  Predicate<RegistryKey> test() {
    TimeSpan span = span();
    return key ->
        !key.lastWritten().isBefore(span.from()) && key.lastWritten().isBefore(span.before());
  }

  static final class Converter implements CommandLine.ITypeConverter<Instant> {
    @Override
    public Instant convert(String text) {
      try {
        return TimeSpan.parseTime(text);
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(String.valueOf(e.getMessage()));
      }
    }
  }
}

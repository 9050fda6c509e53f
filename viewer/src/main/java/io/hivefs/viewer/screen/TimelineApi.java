package io.hivefs.viewer.screen;

import io.hivefs.Registry;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.source.Gaps;
import io.hivefs.viewer.source.Memo;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** The histogram of key times, and the keys of a span. Times are milliseconds since 1970. */
public final class TimelineApi {
  /** Beyond every FILETIME. */
  private static final long FAR = 1L << 53;

  private static final int MAX_BARS = 2000;
  private static final long LIKELY_FROM = Instant.parse("1990-01-01T00:00:00Z").toEpochMilli();
  private static final long LIKELY_UNTIL = Instant.parse("2100-01-01T00:00:00Z").toEpochMilli();

  /** The likely span leaves out times such as 1601, which would squeeze all others into one bar. */
  record Extent(
      int keys, long first, long last, long likelyFirst, long likelyLast, List<String> warnings) {}

  record Bars(List<Integer> counts, int earlier, int later) {}

  private record Subtree(Source source, String path) {}

  private final Memo<Subtree, TimeIndex> indexes = new Memo<>(2);

  private TimeIndex index(Source source, Query query) throws IOException {
    return indexes.get(
        new Subtree(source, query.path()),
        () -> new TimeIndex(Registry.key(source.resolve(query.path()))));
  }

  public Object extent(Source source, Query query) throws IOException {
    TimeIndex index = index(source, query);
    if (index.size() == 0) {
      return new Extent(0, 0, 0, 0, 0, Gaps.of(source));
    }
    int first = index.countBefore(LIKELY_FROM);
    int last = index.countBefore(LIKELY_UNTIL) - 1;
    return new Extent(
        index.size(),
        index.millisAt(0),
        index.millisAt(index.size() - 1),
        index.millisAt(first <= last ? first : 0),
        index.millisAt(first <= last ? last : index.size() - 1),
        Gaps.of(source));
  }

  public Object bars(Source source, Query query) throws IOException {
    long start = query.number("start", -FAR, FAR);
    int bars = (int) query.number("bars", 1, MAX_BARS);
    long step = query.number("step", 1, FAR / bars);
    TimeIndex index = index(source, query);
    return new Bars(
        IntStream.range(0, bars)
            .mapToObj(
                bar ->
                    index.countBefore(start + (bar + 1) * step)
                        - index.countBefore(start + bar * step))
            .toList(),
        index.countBefore(start),
        index.size() - index.countBefore(start + bars * step));
  }

  public Object keys(Source source, Query query) throws IOException {
    TimeIndex index = index(source, query);
    int first = index.countBefore(query.number("since", -FAR, FAR, -FAR));
    int count = Math.max(0, index.countBefore(query.number("until", -FAR, FAR, FAR)) - first);
    int from = Math.min(query.from(), count);
    int rows = Math.min(query.rowCount(), count - from);
    return new Query.Page<>(count, index.between(first + from, first + from + rows));
  }
}

package io.hivefs.viewer.screen;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hivefs.RegistryKey;
import io.hivefs.analysis.Timeline;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** A timeline that can be read from any place. Paths repeat much, so they are kept compressed. */
final class TimeIndex {
  private static final int BLOCK = 256;

  record Event(String time, String path) {}

  private final long[] millis;
  private final List<byte[]> blocks = new ArrayList<>();

  TimeIndex(RegistryKey top) throws IOException {
    LongStream.Builder times = LongStream.builder();
    try (Stream<Timeline.Event> events = Timeline.of(top).events()) {
      for (Iterator<Timeline.Event> each = events.iterator(); each.hasNext(); ) {
        ByteArrayOutputStream block = new ByteArrayOutputStream();
        try (Writer lines = new OutputStreamWriter(new GZIPOutputStream(block), UTF_8)) {
          for (int i = 0; i < BLOCK && each.hasNext(); i++) {
            Timeline.Event event = each.next();
            times.add(event.time().toEpochMilli());
            // A path has no control characters and no unpaired surrogates.
            lines.write(Timeline.format(event.time()) + "\t" + event.path() + "\n");
          }
        }
        blocks.add(block.toByteArray());
      }
    }
    millis = times.build().toArray();
  }

  int size() {
    return millis.length;
  }

  long millisAt(int index) {
    return millis[index];
  }

  int countBefore(long time) {
    int low = 0;
    for (int high = millis.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (millis[middle] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  List<Event> between(int from, int until) throws IOException {
    List<Event> events = new ArrayList<>();
    for (int at = from; at < until; ) {
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(blocks.get(at / BLOCK)))) {
        String[] lines = new String(in.readAllBytes(), UTF_8).split("\n");
        for (int i = at % BLOCK; i < lines.length && at < until; i++, at++) {
          String[] halves = lines[i].split("\t", 2);
          events.add(new Event(halves[0], halves[1]));
        }
      }
    }
    return events;
  }
}

package io.hivefs.viewer.screen;

import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.analysis.Hit;
import io.hivefs.analysis.Progress;
import io.hivefs.analysis.Search;
import io.hivefs.viewer.http.Json;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.http.Streamed;
import io.hivefs.viewer.source.Gaps;
import io.hivefs.viewer.source.KeyFacts;
import io.hivefs.viewer.source.Source;
import io.hivefs.viewer.source.ValueFacts;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends hits as they are found, one JSON object on each line, between reports of progress. */
public final class SearchApi {
  /** The page keeps every hit. An export has no limit. */
  private static final int MAX_HITS = 50_000;

  private static final long REPORT_MILLIS = 100;

  record Found(
      String path,
      String keyPath,
      String keyName,
      @Nullable String time,
      boolean deleted,
      @Nullable ValueFacts value,
      List<Hit.Match> matches) {}

  record Status(
      long keys, boolean done, boolean limited, List<String> warnings, @Nullable String failure) {}

  private final Source source;
  private final OutputStream out;
  private final Progress progress = new Progress();

  private SearchApi(Source source, OutputStream out) {
    this.source = source;
    this.out = out;
  }

  public static Object search(Source source, Query query) throws IOException {
    Search search = SearchForm.read(source, query);
    return new Streamed(
        "application/x-ndjson", null, out -> new SearchApi(source, out).run(search));
  }

  private void run(Search search) throws IOException {
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    var unused =
        clock.scheduleWithFixedDelay(this::report, 0, REPORT_MILLIS, TimeUnit.MILLISECONDS);
    boolean limited = false;
    String failure = null;
    try (Stream<Hit> hits = search.progress(progress).hits()) {
      Iterator<Hit> each = hits.iterator();
      for (int count = 0; count < MAX_HITS && each.hasNext(); count++) {
        send(Map.of("hit", found(each.next())));
      }
      limited = each.hasNext();
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      failure = Refusal.of(e).reason();
    } finally {
      clock.shutdown();
    }
    finish(new Status(progress.keys(), true, limited, Gaps.of(source), failure));
  }

  private static Found found(Hit hit) throws IOException {
    RegistryValue value = hit.entry() instanceof RegistryValue found ? found : null;
    RegistryKey key = value != null ? value.key() : (RegistryKey) hit.entry();
    return new Found(
        hit.entry().path(),
        key.path(),
        key.name(),
        KeyFacts.timeOf(key),
        hit.entry().isDeleted(),
        value == null ? null : ValueFacts.row(value),
        hit.matches());
  }

  private synchronized void send(Object line) throws IOException {
    out.write(Json.line(line));
  }

  private synchronized void finish(Status last) throws IOException {
    progress.cancel();
    send(Map.of("status", last));
  }

  /** Stop closes the connection, which only a write can notice. */
  private synchronized void report() {
    try {
      if (!progress.isCancelled()) {
        send(Map.of("status", new Status(progress.keys(), false, false, List.of(), null)));
        out.flush();
      }
    } catch (IOException stopped) {
      progress.cancel();
    }
  }
}

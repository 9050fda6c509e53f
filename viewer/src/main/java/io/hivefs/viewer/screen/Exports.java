package io.hivefs.viewer.screen;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.hivefs.RegistryEntry;
import io.hivefs.analysis.Export;
import io.hivefs.analysis.Hit;
import io.hivefs.analysis.Search;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.http.Streamed;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Downloads of a subtree or of hits. A download has no place for warnings, so the page asks after
 * them.
 */
public final class Exports {
  private static final int MAX_NOTES = 20;
  private static final int MAX_NAME = 80;

  /** Neither a count nor a failure is set while the export runs. */
  record Outcome(@Nullable Long entries, List<String> notes, @Nullable String failure) {}

  private interface Work {
    Export.Report write(Export export, OutputStream out) throws IOException;
  }

  private final Cache<String, Outcome> outcomes =
      CacheBuilder.newBuilder().maximumSize(100).build();

  public Object subtree(Source source, Query query) throws IOException {
    RegistryEntry top = source.entry(query.path());
    return download(
        source,
        query,
        top,
        (export, out) -> export.write(source.fileSystem.getPath(top.path()), out));
  }

  public Object hits(Source source, Query query) throws IOException {
    Search search = SearchForm.read(source, query);
    if (!Set.of(Export.Format.CSV, Export.Format.JSONL, Export.Format.XLSX)
        .contains(format(query))) {
      throw Refusal.bad("hits are exported as csv, jsonl or xlsx");
    }
    return download(
        source,
        query,
        source.entry(query.path()),
        (export, out) -> {
          try (Stream<Hit> hits = search.hits()) {
            return export.keyTimes(true).write(hits.map(Hit::entry), out);
          }
        });
  }

  private static Export.Format format(Query query) {
    return query.choice("format", Export.Format.values(), Export.Format.CSV);
  }

  private Streamed download(Source source, Query query, RegistryEntry top, Work work) {
    Export.Format format = format(query);
    String ticket = query.text("ticket").orElse("");
    return new Streamed(
        Streamed.BYTES,
        fileName(top, source, format.name().toLowerCase(Locale.ROOT)),
        out -> {
          outcomes.put(ticket, new Outcome(null, List.of(), null));
          try {
            Export.Report report = work.write(Export.as(format), out);
            outcomes.put(ticket, new Outcome(report.entries(), notes(source, top, report), null));
          } catch (IOException | RuntimeException | VirtualMachineError e) {
            outcomes.put(ticket, new Outcome(null, List.of(), Refusal.of(e).reason()));
            throw e;
          }
        });
  }

  private static List<String> notes(Source source, RegistryEntry top, Export.Report report) {
    Path within = source.fileSystem.getPath(top.path());
    List<String> notes = new ArrayList<>(report.notes());
    Stream.concat(
            report.skipped().stream(),
            source.fileSystem.diagnostics().stream()
                .filter(
                    found ->
                        found.isDamage()
                            && source.fileSystem.getPath(found.path()).startsWith(within)))
        .distinct()
        .forEach(found -> notes.add("Left out at " + found.path() + ": " + found.message()));
    List<String> shown = new ArrayList<>(notes.subList(0, Math.min(MAX_NOTES, notes.size())));
    if (notes.size() > MAX_NOTES) {
      shown.add("There are " + (notes.size() - MAX_NOTES) + " more such notes.");
    }
    return shown;
  }

  public Object report(Query query) {
    Outcome outcome = outcomes.getIfPresent(query.required("ticket"));
    return outcome != null ? outcome : Map.of("unknown", true);
  }

  /** A hostile name must not choose a folder or the ending. */
  static String fileName(RegistryEntry entry, Source source, String ending) {
    String name =
        entry.path().equals("/")
            ? source.name.replaceFirst("(?s).*[/\\\\](?=.)", "")
            : entry.name();
    String plain = name.replaceAll("[^\\p{L}\\p{N} _{}()-]", "_");
    return (plain.isEmpty() ? "default" : plain.substring(0, Math.min(plain.length(), MAX_NAME)))
        + "."
        + ending;
  }
}

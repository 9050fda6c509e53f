package io.hivefs.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.Registry;
import io.hivefs.testkit.Listings;
import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Holds the rows of the corpus against its listings. */
final class CorpusRows {
  private CorpusRows() {}

  /** Returns the number of rows. The prefix, such as {@code file:}, stands before a local path. */
  static long check(SparkSession spark, String prefix, String... folders) throws IOException {
    Map<String, List<String>> byFile = new TreeMap<>();
    DataFrameReader reader = spark.read().format("winreg").option("recursiveFileLookup", true);
    for (Row row :
        reader
            .load(
                Stream.of(folders)
                    .map(folder -> prefix + Needs.corpus(folder).normalize())
                    .toArray(String[]::new))
            .selectExpr(
                "file", "path", "name", "type", "size", "crc32(data)", "unix_micros(last_written)")
            .collectAsList()) {
      String path = row.getString(1);
      byFile
          .computeIfAbsent(row.getString(0).substring(prefix.length()), file -> new ArrayList<>())
          .add(
              row.isNullAt(2)
                  ? "K\t"
                      + path
                      + "\t"
                      + (row.isNullAt(6) ? "-" : row.getLong(6) + 11_644_473_600_000_000L)
                  : String.format(
                      "V\t%s/%s\t%d\t%d\t%08x",
                      path.equals("/") ? "" : path,
                      Registry.toFileName(row.getString(2)),
                      row.getLong(3),
                      row.getLong(4),
                      row.getLong(5)));
    }
    int sources = 0;
    for (String folder : folders) {
      for (Path entry : Needs.corpusFiles(folder)) {
        Path file =
            Files.isDirectory(entry)
                ? Needs.corpusFiles(folder + "/" + entry.getFileName()).get(0)
                : entry;
        List<String> listing =
            Files.isDirectory(entry)
                ? Listings.expected(entry.resolve("replayed.listing.gz"))
                : Listings.expectedFor(file);
        Listings.assertSameInAnyOrder(
            byFile.get(file.normalize().toString()),
            listing.stream().map(CorpusRows::asRow).toList());
        sources++;
      }
    }
    assertThat(byFile).hasSize(sources);
    return byFile.values().stream().mapToLong(List::size).sum();
  }

  /** Rows have microseconds, and names as UTF-8 with no suffix. */
  private static String asRow(String line) {
    int name = line.lastIndexOf('/') + 1;
    return line.startsWith("K")
        ? line.replaceFirst("(?<=\\d)\\d$", "")
        : line.substring(0, name)
            + line.substring(name)
                .replaceFirst("(%val)?(%dup\\d+)?\t", "\t")
                .replaceAll("%uD...", "?");
  }
}

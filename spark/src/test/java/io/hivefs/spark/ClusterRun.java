package io.hivefs.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What {@code benchmarks/spark} submits: the corpus check, then timings on the fleets that it is
 * given.
 */
public final class ClusterRun {
  private static final String RUN = "'/Software/Microsoft/Windows/CurrentVersion/Run'";

  private ClusterRun() {}

  public static void main(String[] fleets) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    System.out.println(
        "corpus: "
            + CorpusRows.check(spark, "file", "hives", "logs", "win9x", "reg")
            + " rows equal the listings");
    time(spark.read().format("winreg").load(fleets[fleets.length - 1] + "/*"));
    for (String fleet : fleets) {
      Dataset<Row> rows = spark.read().format("winreg").load(fleet + "/*");
      System.out.printf(
          "%s: %d rows; all columns %.2f s; one key pushed down %.2f s, not pushed down %.2f s; live heap of an executor %d MB%n",
          Path.of(fleet).getFileName(),
          rows.count(),
          time(rows),
          time(rows.where("path = " + RUN)),
          time(rows.where("concat(path, '') = " + RUN)),
          liveHeap(rows));
    }
    spark.stop();
  }

  /** The best of five runs. */
  private static double time(Dataset<Row> rows) {
    return IntStream.range(0, 5)
        .mapToDouble(
            run -> {
              long start = System.nanoTime();
              rows.write().format("noop").mode("append").save();
              return (System.nanoTime() - start) / 1e9;
            })
        .min()
        .orElseThrow();
  }

  /** The most that survives a collection in the middle of a task. */
  private static long liveHeap(Dataset<Row> rows) {
    return Collections.max(
        rows.mapPartitions(
                (MapPartitionsFunction<Row, Long>)
                    partition -> {
                      long most = 0;
                      for (long count = 1; partition.hasNext(); partition.next(), count++) {
                        if (count % 100_000 == 0) {
                          System.gc();
                          most =
                              Math.max(
                                  most,
                                  Runtime.getRuntime().totalMemory()
                                      - Runtime.getRuntime().freeMemory());
                        }
                      }
                      return List.of(most >> 20).iterator();
                    },
                Encoders.LONG())
            .collectAsList());
  }
}

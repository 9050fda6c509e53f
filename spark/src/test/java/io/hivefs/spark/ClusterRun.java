package io.hivefs.spark;

import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What {@code benchmarks/spark} submits: the corpus check, then timings on the fleets that it is
 * given, on local disk and on HDFS.
 */
public final class ClusterRun {
  private static final String RUN = "/Software/Microsoft/Windows/CurrentVersion/Run";
  private static final List<String> SYSTEM_KEYS =
      List.of(
          "CurrentControlSet/Control/ComputerName/ComputerName",
          "CurrentControlSet/Services/Tcpip/**",
          "CurrentControlSet/Services/*");

  private ClusterRun() {}

  public static void main(String[] fleets) throws IOException, TimeoutException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    System.out.println(
        "corpus: "
            + CorpusRows.check(spark, "file:", "hives", "logs", "win9x", "reg")
            + " rows equal the listings");
    AtomicLong fetched = new AtomicLong();
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd task) {
                fetched.addAndGet(task.taskMetrics().inputMetrics().bytesRead());
              }
            });
    time(spark.read().format("winreg"), fleets[0]);
    try (Hdfs hdfs = new Hdfs(Path.of(fleets[0]).resolveSibling(".hdfs"))) {
      for (String fleet : fleets) {
        measure(spark, "file:" + fleet);
        String remote = hdfs.put(Path.of(fleet), "/" + Path.of(fleet).getFileName());
        measure(spark, remote);
        spark.sparkContext().listenerBus().waitUntilEmpty();
        fetched.set(0);
        run(spark.read().format("winreg").option("keys", RUN).load(remote + "/*"));
        spark.sparkContext().listenerBus().waitUntilEmpty();
        System.out.printf(
            "  one key fetches %d bytes; binaryFile reads all in %.2f s%n",
            fetched.get(), time(spark.read().format("binaryFile"), remote));
      }
      String system = hdfs.put(Needs.corpus("hives/SYSTEM-win10"), "/SYSTEM");
      for (String keys : SYSTEM_KEYS) {
        spark.sparkContext().listenerBus().waitUntilEmpty();
        fetched.set(0);
        run(spark.read().format("winreg").option("keys", keys).load(system));
        spark.sparkContext().listenerBus().waitUntilEmpty();
        System.out.printf("15 MB hive, keys %s: fetches %d bytes%n", keys, fetched.get());
      }
    }
    spark.stop();
  }

  private static void measure(SparkSession spark, String fleet) {
    Dataset<Row> rows = spark.read().format("winreg").load(fleet + "/*");
    System.out.printf(
        "%s: %d rows; all columns %.2f s; one key %.2f s; live heap of an executor %d MB%n",
        fleet,
        rows.count(),
        time(spark.read().format("winreg"), fleet),
        time(spark.read().format("winreg").option("keys", RUN), fleet),
        liveHeap(rows));
  }

  private static void run(Dataset<Row> rows) {
    rows.write().format("noop").mode("append").save();
  }

  /** The best of three runs, each with its listing. */
  private static double time(DataFrameReader reader, String fleet) {
    return IntStream.range(0, 3)
        .mapToDouble(
            turn -> {
              long start = System.nanoTime();
              run(reader.load(fleet + "/*"));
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

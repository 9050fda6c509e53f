package io.hivefs.spark;

import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** One local Spark session for all tests. It ends with the JVM. */
abstract class WithSpark {
  /** The rows of the project's sample hive. */
  static final int SAMPLE_ROWS = 17;

  static SparkSession spark;

  @TempDir Path temp;

  /**
   * The local disk under another scheme, which takes the route of HDFS and object stores. It notes
   * what it lists and opens, and refuses what the tests tell it to.
   */
  public static final class Remote extends RawLocalFileSystem {
    static final List<String> LISTED = new CopyOnWriteArrayList<>();
    static final List<String> OPENED = new CopyOnWriteArrayList<>();
    static final List<String> DENIED = new CopyOnWriteArrayList<>();

    @Override
    public URI getUri() {
      return URI.create("remote:///");
    }

    @Override
    public String getScheme() {
      return "remote";
    }

    @Override
    public FileStatus[] listStatus(org.apache.hadoop.fs.Path folder) throws IOException {
      LISTED.add(folder.toUri().getPath());
      return super.listStatus(folder);
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path file, int buffer) throws IOException {
      OPENED.add(file.toUri().getPath());
      if (DENIED.contains(file.toUri().getPath())) {
        throw new AccessControlException("Permission denied: " + file);
      }
      return super.open(file, buffer);
    }
  }

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.adaptive.enabled", false)
            .config("spark.sql.warehouse.dir", Path.of("target/warehouse").toAbsolutePath() + "")
            .config("spark.hadoop.fs.remote.impl", Remote.class.getName())
            .getOrCreate();
  }

  static DataFrameReader read() {
    return spark.read().format("winreg");
  }

  static long metric(Dataset<Row> collected, String name) {
    SparkPlan scan = collected.queryExecution().executedPlan().collectLeaves().head();
    return scan.metrics().apply(name).value();
  }

  static List<String> lines(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(row -> row.mkString(" ")).toList();
  }

  Path sampleAt(String relative) throws IOException {
    return copy(Needs.project("testdata/sample.hive"), relative);
  }

  Path copy(Path source, String relative) throws IOException {
    Path file = temp.resolve(relative);
    Files.createDirectories(file.getParent());
    return Files.copy(source, file);
  }

  /** A dirty hive of the corpus with its two logs. */
  Path dirtyAt(String relative) throws IOException {
    copy(Needs.corpus("logs/new-format/NewDirtyHive.LOG1"), relative + ".LOG1");
    copy(Needs.corpus("logs/new-format/NewDirtyHive.LOG2"), relative + ".log2");
    return copy(Needs.corpus("logs/new-format/NewDirtyHive"), relative);
  }
}

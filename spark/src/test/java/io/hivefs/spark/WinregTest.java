package io.hivefs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hivefs.Registry;
import io.hivefs.spark.samples.RareAutostart;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.RawHive;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WinregTest {
  private static SparkSession spark;

  @TempDir static Path warehouse;
  @TempDir Path temp;

  /** The local disk under another scheme, which takes the route of HDFS and object stores. */
  public static final class Remote extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("remote:///");
    }

    @Override
    public String getScheme() {
      return "remote";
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
            .config("spark.sql.warehouse.dir", warehouse.toString())
            .config("spark.hadoop.fs.remote.impl", Remote.class.getName())
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static DataFrameReader read() {
    return spark.read().format("winreg");
  }

  private static long metric(Dataset<Row> collected, String name) {
    SparkPlan scan = collected.queryExecution().executedPlan().collectLeaves().head();
    return scan.metrics().apply(name).value();
  }

  private static List<String> lines(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(row -> row.mkString(" ")).toList();
  }

  @Test
  void corpusRowsEqualItsListings() throws IOException {
    assertThat(CorpusRows.check(spark, "file", "hives", "logs", "win9x", "reg"))
        .isGreaterThan(200_000);
  }

  @Test
  void aRemoteFileSystemGivesTheSameRowsWithItsLogs() throws IOException {
    assertThat(CorpusRows.check(spark, "remote", "logs", "reg")).isGreaterThan(10_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@ = '/Select'",
        "@ in ('/Select', '/select', '/Setup/', '/CurrentControlSet', '/Select/Current', '/', 'x')",
        "@ like '/Se%'",
        "@ like '/ControlSet001/Services/Tcpip/%'",
        "@ like '/Setup%' or @ like '/Setup/Pid%' or @ = '/Setup' or @ = '/RNG'",
        "@ like '/Setup/%' and name = 'Pid'"
      })
  void aPathFilterIsALookupWithTheSameRows(String condition) {
    Dataset<Row> all =
        read().load(Needs.corpus("hives/SYSTEM-win10").toString()).select("path", "name");
    Dataset<Row> pushed = all.where(condition.replace("@", "path"));
    Dataset<Row> scanned = all.where(condition.replace("@", "reverse(reverse(path))"));
    assertThat(lines(pushed)).isNotEmpty().containsExactlyInAnyOrderElementsOf(lines(scanned));
    assertThat(metric(pushed, "numOutputRows") * 5).isLessThan(metric(scanned, "numOutputRows"));
  }

  @Test
  void keyGlobsIgnoreCaseAndTakeAliases() {
    String hive = Needs.corpus("hives/SYSTEM-win10").toString();
    assertThat(
            lines(
                read()
                    .option("keys", "currentcontrolset/services/tcpip{,6};/SELECT; **/pid")
                    .load(hive)
                    .where("name is null")
                    .select("path")))
        .containsExactlyInAnyOrder(
            "/ControlSet001/Services/Tcpip",
            "/ControlSet001/Services/Tcpip6",
            "/Select",
            "/Setup/Pid");
  }

  @Test
  void unreadableHivesFailByNameOrAreCounted() throws IOException {
    Files.copy(Needs.project("testdata/sample.hive"), temp.resolve("good"));
    Files.writeString(temp.resolve("broken"), "regf");
    Files.writeString(temp.resolve("notes.txt"), "no hive");
    assertThatThrownBy(() -> read().load(temp.toString()).count()).hasMessageContaining("broken");
    Dataset<Row> rest = read().option("ignoreCorruptFiles", true).load(temp + "/*");
    assertThat(rest.collectAsList()).hasSize(17);
    assertThat(List.of(metric(rest, "corruptFiles"), metric(rest, "otherFiles")))
        .containsExactly(1L, 1L);
    Dataset<Row> salvaged =
        read()
            .option("ondamage", "skip")
            .option("deleted", true)
            .load(Needs.corpus("damaged/SYSTEM-holes").toString())
            .where("deleted");
    assertThat(salvaged.collectAsList()).isNotEmpty();
    assertThat(metric(salvaged, "skippedDamage")).isPositive();
  }

  @Test
  void unusedColumnsAreNotDecoded() throws IOException {
    RawHive raw = new RawHive();
    RawHive.Datum value = raw.root.string("v", "its data cell is lost");
    Dataset<Row> rows =
        read()
            .load(
                Files.write(temp.resolve("h"), RawHive.poke(raw.build(), value.dataCell, -4, 0))
                    .toString());
    assertThat(lines(rows.select("name", "type_name"))).containsExactly("null null", "v REG_SZ");
    assertThatThrownBy(() -> lines(rows.select("text"))).hasMessageContaining("damage");
  }

  @Test
  void ranksRareEntriesInJavaAndInSql() throws IOException {
    Path fleet = temp.resolve("fleet");
    for (int host = 0; host < 20; host++) {
      Files.copy(
          Needs.project("testdata/sample.hive"),
          Files.createDirectories(fleet.resolve("host" + host)).resolve("NTUSER.DAT"));
    }
    try (FileSystem odd =
        FileSystems.newFileSystem(
            fleet.resolve("host7/NTUSER.DAT"), Map.of("accessMode", "readWrite"))) {
      Registry.writeString(
          odd.getPath("/Software/Microsoft/Windows/CurrentVersion/Run/Odd"), "odd.exe");
    }
    List<String> expected = List.of("Odd odd.exe 1", "Updater C:\\Tools\\updater.exe /quiet 20");
    assertThat(lines(RareAutostart.rank(spark, fleet.toString()))).isEqualTo(expected);
    assertThat(read().load(fleet + "/*").rdd().getNumPartitions()).isEqualTo(2);
    String[] statements =
        Files.readString(Needs.project("docs/spark.md"))
            .split("```sql\n")[1]
            .split("```")[0]
            .replace("/fleet/*", fleet + "/*")
            .split(";\n");
    spark.sql(statements[0]);
    assertThat(lines(spark.sql(statements[1]))).isEqualTo(expected);
  }
}

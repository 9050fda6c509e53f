package io.hivefs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files are read, beside Spark's own source {@code binaryFile}. */
class FileSourceTest extends WithSpark {
  private List<String> filesOf(Dataset<Row> rows) {
    return lines(rows.select("file").distinct()).stream()
        .map(file -> file.substring(file.indexOf(temp + "/") + temp.toString().length() + 1))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', '', 2",
    "/*, '', '', 3",
    "'', recursiveFileLookup, true, 4",
    "'', pathGlobFilter, *.dat, 1",
    "'', modifiedAfter, 2010-01-01T00:00:00, 1",
    "'', modifiedBefore, 2010-01-01T00:00:00, 1",
    "/sub, ignoredPathSegmentRegex, '', 2"
  })
  void readsTheFilesThatBinaryFileReads(String glob, String option, String value, int count)
      throws IOException {
    Files.setLastModifiedTime(
        sampleAt("old.dat"), FileTime.from(Instant.parse("2001-01-01T00:00:00Z")));
    for (String name :
        List.of("new", ".hidden", "_SUCCESS", "up._COPYING_", "sub/a", "sub/.b", "sub/deep/c")) {
      sampleAt(name);
    }
    sampleAt("sub/_temporary/0/d");
    Map<String, String> options =
        new HashMap<>(option.isEmpty() ? Map.of() : Map.of(option, value));
    Dataset<Row> theirs = spark.read().format("binaryFile").options(options).load(temp + glob);
    assertThat(filesOf(read().options(options).load(temp + glob)))
        .hasSize(count)
        .containsExactlyInAnyOrderElementsOf(filesOf(theirs.withColumnRenamed("path", "file")));
  }

  @Test
  void namesOfWindowsAndNamedFilesAreNotHidden() throws IOException {
    List<String> kept =
        List.of("_restore{1}/RP1/_REGISTRY_MACHINE_SAM", "Users/.NET v4.5/NTUSER.DAT");
    for (String name : kept) {
      sampleAt(name);
    }
    sampleAt("_temporary/a");
    Path hidden = sampleAt(".named");
    assertThat(filesOf(read().option("recursiveFileLookup", true).load(temp + "/*")))
        .containsExactlyInAnyOrderElementsOf(kept);
    assertThat(filesOf(read().load(hidden.toString()))).containsExactly(".named");
  }

  @ParameterizedTest
  @CsvSource({
    "/*/_SYSTEM, a/_SYSTEM",
    "/*/_S*, a/_SYSTEM",
    "/*/_admin/*, a/_admin/NTUSER.DAT",
    "'/*/{_admin/NTUSER.DAT,absent/x}', a/_admin/NTUSER.DAT"
  })
  void aHiddenNameThatAGlobSpellsOutIsRead(String glob, String expected) throws IOException {
    for (String name : List.of("a/_SYSTEM", "a/_admin/NTUSER.DAT", "_temporary/_SYSTEM")) {
      sampleAt(name);
    }
    assertThat(filesOf(read().load(temp + glob))).containsExactly(expected);
  }

  @Test
  void namesBeyondAsciiAreRead() throws IOException {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")));
    List<String> names = List.of("Jürgen/中", "Ju\u0308rgen 2/NTUSER.DAT");
    for (String name : names) {
      dirtyAt(name);
    }
    Dataset<Row> rows = read().option("recursiveFileLookup", true).load(temp.toString());
    assertThat(filesOf(rows)).containsExactlyInAnyOrderElementsOf(names);
    assertThat(rows.collectAsList()).isNotEmpty();
    assertThat(metric(rows, "dirtyHives")).isZero();
  }

  @Test
  void aGlobDoesNotPassOverAClosedFolder() throws IOException {
    sampleAt("open/SYSTEM");
    Path closed = sampleAt("closed/SYSTEM").getParent();
    try {
      assumeTrue(closed.toFile().setExecutable(false) && !Files.isExecutable(closed), "not root");
      assertThatThrownBy(() -> read().load(temp + "/*/SYSTEM"))
          .hasMessageContaining(closed + ": Permission denied");
    } finally {
      closed.toFile().setExecutable(true);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/*, a/SYSTEM b/SYSTEM b/x=y/SAM, a/unasked/SAM",
    "'', host=a/SYSTEM host=b/Users/CN=me/NTUSER.DAT loose, unasked/SAM",
    "'', host=a/SYSTEM host=b/user=me/NTUSER.DAT, _temporary/SAM"
  })
  void foldersThatDisagreeGiveTheirFilesAndNoColumns(String glob, String wanted, String other)
      throws IOException {
    for (String name : (wanted + " " + other).split(" ", 0)) {
      sampleAt(name);
    }
    Dataset<Row> rows = read().load(temp + glob);
    assertThat(rows.schema()).isEqualTo(Column.schema());
    assertThat(filesOf(rows)).containsExactlyInAnyOrder(wanted.split(" ", 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/absent", "/absent*"})
  void aMissingPathFailsAtLoad(String name) {
    assertThatThrownBy(() -> read().load(temp + name))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining(temp + name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"file:", "remote:"})
  void onlyIgnoreMissingFilesSkipsAFileThatHasGone(String scheme) throws IOException {
    sampleAt("stays");
    Path goes = sampleAt("goes");
    Dataset<Row> strict = read().option("ignoreCorruptFiles", true).load(scheme + temp);
    Dataset<Row> lenient = read().option("ignoreMissingFiles", true).load(scheme + temp);
    Files.delete(goes);
    assertThatThrownBy(strict::count).hasMessageContaining("goes");
    assertThat(lenient.collectAsList()).hasSize(SAMPLE_ROWS);
    assertThat(metric(lenient, "missingFiles")).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".LOG1"})
  void noOptionSwallowsADeniedHiveOrLog(String suffix) throws IOException {
    Remote.DENIED.add(dirtyAt("hive") + suffix);
    Dataset<Row> rows =
        read()
            .option("ignoreCorruptFiles", true)
            .option("ignoreMissingFiles", true)
            .option("onDamage", "skip")
            .option("pathGlobFilter", "hive")
            .load("remote:" + temp);
    assertThatThrownBy(rows::count).hasMessageContaining("Permission denied");
  }

  @Test
  void foldersGiveColumnsThatPruneFiles() throws IOException {
    Path wanted = sampleAt("host=a/day=2024-01-02/Users/me/NTUSER.DAT");
    sampleAt("host=b/day=2024-01-03/SYSTEM");
    Dataset<Row> theirs = spark.read().format("binaryFile").load("remote:" + temp);
    Dataset<Row> rows = read().load("remote:" + temp);
    assertThat(rows.select("host", "day").schema())
        .isEqualTo(theirs.select("host", "day").schema());
    assertThat(lines(rows.select("host", "day").distinct()))
        .containsExactlyInAnyOrder("a 2024-01-02", "b 2024-01-03");
    for (String condition :
        List.of("host = 'a'", "day < '2024-01-03'", "lower(file) rlike 'ntuser[.]dat$'")) {
      Remote.OPENED.clear();
      Dataset<Row> pruned = rows.where(condition);
      assertThat(pruned.collectAsList()).hasSize(SAMPLE_ROWS);
      assertThat(Remote.OPENED).containsExactly(wanted.toString());
    }
    assertThat(rows.where("host = 'a' or name = 'Updater'").count()).isEqualTo(SAMPLE_ROWS + 1);
  }

  @Test
  void inputFileNameIsTheFileOfTheRow() throws IOException {
    sampleAt("a");
    sampleAt("b");
    assertThat(read().load(temp.toString()).where("input_file_name() = file").count())
        .isEqualTo(2 * SAMPLE_ROWS);
  }

  @Test
  void aFileBesideThePartitionsIsReadToo() throws IOException {
    sampleAt("host=a/SYSTEM");
    sampleAt("loose");
    assertThat(lines(read().load(temp.toString()).select("host").distinct()))
        .containsExactlyInAnyOrder("a", "null");
  }

  @Test
  void aViewSeesHostsThatArriveLater() throws IOException {
    sampleAt("host=1/SYSTEM");
    spark.sql("create temporary view growing using winreg options (path '" + temp + "')");
    assertThat(spark.table("growing").count()).isEqualTo(SAMPLE_ROWS);
    sampleAt("host=2/SYSTEM");
    assertThat(lines(spark.sql("select distinct host from growing")))
        .containsExactlyInAnyOrder("1", "2");
    sampleAt("host=text/SYSTEM");
    assertThatThrownBy(() -> spark.table("growing").count())
        .hasMessageContaining("load them again");
  }

  @Test
  void aFolderCannotReplaceAColumn() throws IOException {
    sampleAt("Type=server/SYSTEM");
    assertThatThrownBy(() -> read().load(temp.toString())).hasMessageContaining("Type=");
  }

  @Test
  void theSizeOfTheSelectedFilesDecidesAJoin() throws IOException {
    long size = Files.size(sampleAt("host=a/SYSTEM"));
    sampleAt("host=b/SYSTEM");
    Dataset<Row> small = read().load(temp.toString()).where("host = 'a'");
    assertThat(small.queryExecution().optimizedPlan().stats().sizeInBytes().longValue())
        .isEqualTo(size);
    Dataset<Row> joined = spark.range(1L << 40).join(small, functions.expr("id = size"));
    assertThat(joined.queryExecution().executedPlan().toString()).contains("BroadcastHashJoin");
  }

  @ParameterizedTest
  @CsvSource({"'', 1", "/*.hive, 2"})
  void aFolderOfDirtyHivesIsListedOnceBesidesAGlob(String glob, int listings) throws IOException {
    for (int host = 0; host < 8; host++) {
      dirtyAt(host + ".hive");
    }
    long replayed = read().load(Needs.corpus("logs/new-format").toString()).count();
    Remote.LISTED.clear();
    Dataset<Row> rows = read().option("pathGlobFilter", "*.hive").load("remote:" + temp + glob);
    assertThat(rows.collectAsList()).hasSize((int) (8 * replayed));
    assertThat(metric(rows, "dirtyHives")).isZero();
    assertThat(Remote.LISTED).filteredOn(temp.toString()::equals).hasSize(listings);
  }

  @ParameterizedTest
  @ValueSource(strings = {"file:", "remote:"})
  void aLoneFileFindsItsLogs(String scheme) throws IOException {
    Dataset<Row> rows = read().load(scheme + dirtyAt("a b%41#/hive"));
    assertThat(rows.collectAsList()).isNotEmpty();
    assertThat(metric(rows, "dirtyHives")).isZero();
    Dataset<Row> stored = read().option("logs", "none").load(scheme + temp + "/*/hive");
    assertThat(stored.collectAsList()).isNotEmpty();
    assertThat(metric(stored, "dirtyHives")).isOne();
  }
}

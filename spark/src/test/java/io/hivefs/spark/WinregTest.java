package io.hivefs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.ValueType;
import io.hivefs.analysis.Glob;
import io.hivefs.spark.samples.RareAutostart;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.RawHive;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WinregTest extends WithSpark {
  @Test
  void corpusRowsEqualItsListings() throws IOException {
    assertThat(CorpusRows.check(spark, "file:", "hives", "logs", "win9x", "reg"))
        .isGreaterThan(200_000);
  }

  @Test
  void aRemoteFileSystemGivesTheSameRowsWithItsLogs() throws IOException {
    assertThat(CorpusRows.check(spark, "remote:", "logs", "reg")).isGreaterThan(10_000);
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
                    .option("keys", "currentcontrolset\\services\\tcpip{,6};/SELECT; **/pid")
                    .load(hive)
                    .where("name is null")
                    .select("path")))
        .containsExactlyInAnyOrder(
            "/ControlSet001/Services/Tcpip",
            "/ControlSet001/Services/Tcpip6",
            "/Select",
            "/Setup/Pid");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/ControlSet001/Services/*",
        "/ControlSet001/Serv*/Tcpip*/Param?ters",
        "/{Select,Setup/Pid,ControlSet001/Services/Tcpip/Parameters}",
        "/Setup/**",
        "/*",
        "/Setup/*/*"
      })
  void keyGlobsMissNothingThatAFullScanMatches(String glob) throws IOException {
    Path hive = Needs.corpus("hives/SYSTEM-win10");
    List<String> expected = new ArrayList<>();
    try (HiveFileSystem fs = HiveFileSystems.open(hive)) {
      Glob matcher = Glob.whole(fs, glob);
      for (RegistryKey key : fs.root().walk().toList()) {
        if (matcher.matches(key)) {
          expected.add(key.path());
        }
      }
    }
    for (String spelling : List.of(glob, glob.replace('/', '\\'))) {
      Dataset<Row> rows = read().option("keys", spelling).load(hive.toString());
      assertThat(lines(rows.where("name is null").select("path")))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @Test
  void decodedGivesWhatTextCannot() throws IOException {
    Path file = temp.resolve("devices");
    try (HiveFileSystem hive = HiveFileSystems.create(file)) {
      Registry.write(
          hive.getPath("/Installed"),
          ValueType.of(0xFFFF0010),
          HexFormat.of().parseHex("00803ed5deb19d01"));
    }
    assertThat(lines(read().load(file.toString()).select("name", "text", "decoded")))
        .containsExactly("null null null", "Installed null 1970-01-01T00:00:00.0000000Z");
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

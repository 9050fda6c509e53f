package io.hivefs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchivesTest extends WithSpark {
  private Path zip(String folder, String name) throws IOException {
    Path root = temp.resolve(folder);
    Path zip = temp.resolve(name);
    Files.createDirectories(zip.getParent());
    try (Stream<Path> tree = Files.walk(root);
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        out.putNextEntry(new ZipEntry(root.relativize(file).toString()));
        Files.copy(file, out);
      }
    }
    return zip;
  }

  @ParameterizedTest
  @ValueSource(strings = {"file:", "remote:"})
  void anArchiveGivesTheRowsOfItsUnpackedFiles(String scheme) throws IOException {
    dirtyAt("host/C/Windows/System32/config/SYSTEM");
    sampleAt("host/C/Users/me/NTUSER.DAT");
    Files.writeString(temp.resolve("host/collection.log"), "done");
    Path zip = zip("host", "fleet/host=a/triage.ZIP");
    List<String> unpacked =
        lines(read().option("recursiveFileLookup", true).load(scheme + temp + "/host")).stream()
            .map(row -> row.replace(temp + "/host/", zip + "!/").replaceAll("\\[B@\\w+", "") + " a")
            .toList();
    Dataset<Row> rows = read().option("archives", true).load(scheme + temp + "/fleet");
    assertThat(lines(rows).stream().map(row -> row.replaceAll("\\[B@\\w+", "")))
        .hasSizeGreaterThan(SAMPLE_ROWS)
        .containsExactlyInAnyOrderElementsOf(unpacked);
    assertThat(metric(rows, "dirtyHives")).isZero();

    Dataset<Row> user = rows.where("file like '%.ZIP!/C/Users/%'");
    assertThat(user.collectAsList()).hasSize(SAMPLE_ROWS);
    assertThat(metric(user, "numOutputRows")).isEqualTo(SAMPLE_ROWS);

    Dataset<Row> unasked = read().load(scheme + temp + "/fleet");
    assertThat(unasked.collectAsList()).isEmpty();
    assertThat(metric(unasked, "otherFiles")).isOne();
  }

  @Test
  void aBrokenMemberCostsNoOther() throws IOException {
    sampleAt("inner/SAM");
    zip("inner", "outer/b.zip");
    sampleAt("outer/c");
    Files.writeString(temp.resolve("outer/a"), "regf");
    String zip = zip("outer", "all/host.zip").getParent().toString();
    Files.writeString(temp.resolve("all/cut.zip"), "PK");
    assertThatThrownBy(() -> read().option("archives", true).load(zip + "/host.zip").count())
        .hasMessageContaining("host.zip!/a");
    Dataset<Row> rows =
        read().option("archives", true).option("ignoreCorruptFiles", true).load(zip);
    assertThat(rows.collectAsList())
        .hasSize(2 * SAMPLE_ROWS)
        .anyMatch(row -> row.getString(0).endsWith("host.zip!/b.zip!/SAM"));
    assertThat(metric(rows, "corruptFiles")).isEqualTo(2);
  }
}

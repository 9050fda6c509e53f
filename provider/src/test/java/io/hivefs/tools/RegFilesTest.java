package io.hivefs.tools;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hivefs.Diagnostic;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.RegistryKey;
import io.hivefs.testkit.Exec;
import io.hivefs.testkit.Listings;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.RawHive;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class RegFilesTest {
  @TempDir Path temp;

  private Path export(HiveFileSystem fs, RegFiles.Encoding encoding) throws IOException {
    try (OutputStream out = Files.newOutputStream(temp.resolve("export.reg"))) {
      assertThat(RegFiles.export(fs.root(), RegFiles.guessPrefix(fs), encoding, out)).isEmpty();
    }
    return temp.resolve("export.reg");
  }

  private static List<String> imported(Path file) throws IOException {
    try (HiveFileSystem fresh = HiveFileSystems.create()) {
      RegFiles.importInto(fresh, file);
      assertThat(Structure.of(fresh).findings()).isEmpty();
      return Listings.withoutTimes(Listings.of(fresh));
    }
  }

  @TestFactory
  Stream<DynamicTest> realHivesSurviveExportAndImport() {
    return Needs.each(
        Needs.realHives(),
        hive -> {
          try (HiveFileSystem fs = HiveFileSystems.open(hive)) {
            for (RegFiles.Encoding encoding : RegFiles.Encoding.values()) {
              Listings.assertSame(
                  imported(export(fs, encoding)),
                  Listings.withoutTimes(Listings.expectedFor(hive)));
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> hivexregeditAndWeReadEachOther() {
    return Needs.each(
        Needs.realHives().stream().filter(hive -> !hive.endsWith("NTUSER-software.hiv")).toList(),
        hive -> {
          List<String> expected = Listings.withoutTimes(Listings.expectedFor(hive));
          Path theirs =
              Files.writeString(
                  temp.resolve("theirs.reg"),
                  Exec.output(Needs.program("hivexregedit"), "--export", hive, "\\"));
          Listings.assertSameInAnyOrder(imported(theirs), expected);
          Path merged = temp.resolve(hive.getFileName().toString());
          HiveFileSystems.create(merged).close();
          try (HiveFileSystem fs = HiveFileSystems.open(hive)) {
            Exec.output(
                "hivexregedit",
                "--merge",
                "--prefix",
                RegFiles.guessPrefix(fs),
                merged,
                export(fs, RegFiles.Encoding.UTF_8));
          }
          Listings.assertSameInAnyOrder(
              Listings.withoutTimes(Listings.of(merged, Map.of())), expected);
        });
  }

  @Test
  void writesWhatRegeditWrites() throws IOException {
    RawHive raw = new RawHive();
    RawHive.Node key = raw.root.key("k");
    key.string("", "é \"q\" \\");
    key.value("odd", 1, new byte[] {65, 0});
    key.dword("n", 42);
    key.value("bin", 3, new byte[24]);
    try (HiveFileSystem fs = HiveFileSystems.open(raw.build())) {
      assertThat(Files.readString(export(fs, RegFiles.Encoding.UTF_16), UTF_16LE))
          .isEqualTo(
              String.join(
                  "\r\n",
                  "\uFEFFWindows Registry Editor Version 5.00",
                  "",
                  "[HKEY_LOCAL_MACHINE\\OFFLINE]",
                  "",
                  "[HKEY_LOCAL_MACHINE\\OFFLINE\\k]",
                  "@=\"é \\\"q\\\" \\\\\"",
                  "\"odd\"=hex(1):41,00",
                  "\"n\"=dword:0000002a",
                  "\"bin\"=hex:" + "00,".repeat(23) + "\\",
                  "  00",
                  "",
                  ""));
    }
  }

  @Test
  void namesCannotInjectLinesAndTombstonesAreDeletions() throws IOException {
    RawHive raw = new RawHive();
    raw.root.key("a]\r\n[-HKEY_USERS");
    raw.root.key("b\\c");
    raw.root.string("v\"\n\"w", "x");
    raw.root.string("data", "\"\r\n[-HKEY_USERS]");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (HiveFileSystem fs = HiveFileSystems.open(raw.build())) {
      assertThat(RegFiles.export(fs.root(), "P", RegFiles.Encoding.UTF_8, out))
          .hasSize(3)
          .allMatch(found -> found.code() == Diagnostic.Code.NOT_EXPORTED);
    }
    assertThat(out.toString(UTF_8)).doesNotContain("HKEY_USERS").contains("\"data\"=hex(1):");
    try (HiveFileSystem fs = HiveFileSystems.open(Needs.corpus("hives/System_Delta"))) {
      assertThat(Files.readString(export(fs, RegFiles.Encoding.UTF_8)))
          .contains("\n[-HKEY_", "\"=-\r\n");
    }
  }

  @Test
  void importIsAllOrNothing() throws IOException {
    try (HiveFileSystem fs = HiveFileSystems.create()) {
      Path file =
          Files.writeString(
              temp.resolve("a.reg"),
              "REGEDIT4\n[HKLM\\A\\x\\y]\n@=\"1\"\n[-HKLM\\A\\x\\y]\n[HKLM\\AB]\n");
      assertThatThrownBy(() -> RegFiles.importInto(fs, file, "hkey_local_machine\\a"))
          .hasMessageContainingAll("line 5", "outside the prefix");
      assertThat(fs.root().subkeys()).isEmpty();
      RegFiles.importInto(fs, file, "HKLM");
      assertThat(fs.root().walk().map(RegistryKey::path)).containsExactly("/", "/A", "/A/x", "/AB");
    }
  }

  @Test
  void theSampleHiveHoldsTheSampleText() throws IOException {
    assertThat(imported(Needs.project("testdata/sample.reg")))
        .isEqualTo(
            Listings.withoutTimes(Listings.of(Needs.project("testdata/sample.hive"), Map.of())));
  }
}

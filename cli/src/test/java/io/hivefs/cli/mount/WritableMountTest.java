package io.hivefs.cli.mount;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.Registry;
import io.hivefs.ValueType;
import io.hivefs.cli.Run;
import io.hivefs.testkit.Exec;
import io.hivefs.testkit.Listings;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.Volumes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real programs edit through a mount, and hivex reads the result. */
class WritableMountTest {
  @TempDir Path temp;

  private Path hive() throws IOException {
    Path file = temp.resolve("demo.hive");
    try (HiveFileSystem hive = HiveFileSystems.create(file)) {
      Path key = Files.createDirectory(hive.getPath("/k"));
      for (String name : List.of("sed", "backup", "vi", "swapped", "moved", "echo")) {
        Registry.writeInt(key.resolve(name), 1);
      }
      Registry.write(key.resolve("path"), ValueType.REG_EXPAND_SZ, "%old%");
      Registry.writeStrings(key.resolve("list"), List.of("a", "b"));
      Registry.write(key.resolve("slack"), ValueType.REG_SZ, "a\0hidden".getBytes(UTF_16LE));
      Registry.write(key.resolve("none"), ValueType.REG_NONE, new byte[0]);
      Files.writeString(key.resolve("bytes"), "old");
    }
    return file;
  }

  private static String hivex(Path hive, String key) throws Exception {
    return Exec.output(Needs.program("hivexget"), hive, key);
  }

  @Test
  void valuesKeepTheirTypesHoweverTheyAreSaved() throws Exception {
    Needs.program("vim.tiny");
    Path hive = hive();
    try (Mounted mount = new Mounted(temp, "--write", "--content", "text", hive)) {
      mount.run(
          """
          cd k
          sed -i s/1/2/ sed; sed -i.bak s/1/3/ backup; rm backup.bak
          vim.tiny -es -u NONE -N -i NONE -c 'set backupcopy=auto writebackup backupskip=' -c s/1/4/ -c wq vi
          vim.tiny -es -u NONE -N -i NONE -c 'set backupcopy=no writebackup backupskip=' -c s/1/5/ -c wq swapped
          echo 6 > ../../outside; mv ../../outside moved
          echo 0x7 > echo
          sed -i s/old/new/ path bytes slack
          echo c >> list
          echo Größe > text; echo 8 > number; setfattr -n user.type -v REG_DWORD number
          touch later; setfattr -n user.type -v 11 later; echo 9 > later
          """);
      Exec.output("fusermount", "-u", mount.directory);
      assertThat(mount.awaitEnd()).isZero();
    }
    assertThat(hivex(hive, "\\k").lines())
        .containsExactlyInAnyOrder(
            "\"sed\"=dword:00000002",
            "\"backup\"=dword:00000003",
            "\"vi\"=dword:00000004",
            "\"swapped\"=dword:00000005",
            "\"moved\"=dword:00000006",
            "\"echo\"=dword:00000007",
            "\"number\"=dword:00000008",
            "\"later\"=hex(11):09,00,00,00,00,00,00,00",
            "\"path\"=str(2):\"%new%\"",
            "\"list\"=hex(7):61,00,00,00,62,00,00,00,63,00,00,00,00,00",
            "\"slack\"=\"a\"",
            "\"none\"=hex(0):",
            "\"bytes\"=hex(3):6e,65,77",
            "\"text\"=\"Größe\"");
    assertThat(Run.ok("cat", hive, "/k/slack")).contains("h\0i\0d");
  }

  @Test
  void whatDoesNotFitFailsAndLeavesTheValue() throws Exception {
    Path hive = hive();
    String before = Run.ok("tree", hive);
    try (Mounted mount = new Mounted(temp, "--write", "--content", "text", hive)) {
      for (String attempt :
          List.of(
              "echo abc > echo",
              "echo 4294967296 > echo",
              "echo 2 >> echo",
              "echo > echo",
              "echo 0x > echo",
              "sed -i s/1/x/ sed",
              "printf '\\xff' > path",
              "printf 'a\\0' >> list",
              "setfattr -n user.type -v REG_DWORD path",
              "setfattr -n user.type -v nonsense path",
              "truncate -s 1T path",
              "touch 'a\\b'")) {
        assertThat(mount.run("cd k; if (" + attempt + ") 2>&1; then echo accepted; fi"))
            .as(attempt)
            .contains("Invalid argument");
      }
      assertThat(mount.run(": > k/vi; cat k/echo k/path")).isEqualTo("1\n%old%");
    }
    assertThat(Run.ok("tree", hive)).isEqualTo(before);
  }

  @Test
  void aRefusedSaveLeavesTheValueThoughItsNameWasClearedFirst() throws Exception {
    Path hive = hive();
    Files.writeString(temp.resolve("junk"), "junk");
    try (Mounted mount = new Mounted(temp, "--write", "--content", "text", hive)) {
      for (String attempt :
          List.of("sed -i.bak s/1/x/ backup", "install ../../junk sed", "mv ../../junk moved")) {
        assertThat(mount.run("cd k; if (" + attempt + ") 2>&1; then echo accepted; fi"))
            .as(attempt)
            .contains("Invalid argument");
      }
      mount.run(": > ../empty; mv ../empty k/path");
    }
    assertThat(hivex(hive, "\\k").lines())
        .contains(
            "\"backup\"=dword:00000001",
            "\"sed\"=dword:00000001",
            "\"moved\"=dword:00000001",
            "\"path\"=str(2):\"\"");
  }

  @Test
  void aCopyKeepsItsTypeWhenItIsEdited() throws Exception {
    Path hive = hive();
    try (Mounted mount = new Mounted(temp, "--write", "--content", "text", hive)) {
      mount.run(
          """
          cp -r k c; cd c
          echo 2 > echo; sed -i s/1/3/ sed; sed -i.bak s/1/4/ backup; echo c >> list
          if echo junk > vi; then exit 1; fi 2> /dev/null
          mv moved ../k/path
          cp ../k/slack kept; echo other > ../k/slack; mv kept ../k/slack
          """);
    }
    assertThat(hivex(hive, "\\c").lines())
        .contains(
            "\"echo\"=dword:00000002",
            "\"sed\"=dword:00000003",
            "\"backup\"=dword:00000004",
            "\"vi\"=dword:00000001",
            "\"list\"=hex(7):61,00,00,00,62,00,00,00,63,00,00,00,00,00");
    assertThat(hivex(hive, "\\k").lines()).contains("\"path\"=str(2):\"1\"");
    assertThat(Run.ok("cat", hive, "/k/slack")).contains("h\0i\0d");
  }

  @Test
  void openFilesFollowTheirValues() throws Exception {
    Needs.program("perl");
    try (Mounted mount = new Mounted(temp, "--write", hive())) {
      assertThat(
              mount.run(
                  """
                  exec 3< k/bytes; printf new > k/bytes; exec 4< k/bytes
                  cat <&3; cat <&4; printf er >> k/bytes; cat <&3
                  """))
          .isEqualTo("newnewer");
      assertThat(
              mount.run(
                  "perl -e 'open(F, q(>gone)); unlink(q(gone)); print close(F) ? q(closed) : $!'"))
          .isEqualTo("closed");
      assertThat(mount.run("mv k/sed ../out; mv ../out back 2>&1")).isEmpty();
    }
  }

  @Test
  void theTaskInTheGuideWorks() throws Exception {
    String guide = Files.readString(Needs.project("docs/guide.md"));
    int start = guide.indexOf("```sh\n", guide.indexOf("hivefs mount --write")) + "```sh".length();
    Path hive =
        Files.write(temp.resolve("h"), Files.readAllBytes(Needs.project("testdata/sample.hive")));
    try (Mounted mount = new Mounted(temp, "--write", "--content", "text", hive)) {
      Mounted.shell(guide.substring(start, guide.indexOf("```", start)), temp);
      assertThat(mount.awaitEnd()).isZero();
    }
    assertThat(hivex(hive, "\\Software\\Example").lines())
        .contains("\"Count\"=dword:0000002b", "\"Enabled\"=dword:00000001");
    assertThat(Run.ok("tree", hive))
        .contains("[\"red\", \"blue\", \"green\"]")
        .doesNotContain("Microsoft");
  }

  @ParameterizedTest
  @ValueSource(strings = {"raw", "text"})
  void copiesAreExactAndTreesMoveAndGo(String content) throws Exception {
    Path hive =
        Files.write(temp.resolve("h"), Files.readAllBytes(Needs.corpus("hives/NTUSER-regipy.DAT")));
    try (Mounted mount = new Mounted(temp, "--write", "--content", content, hive)) {
      mount.run(
          """
          cp -r 'Control Panel' plain; cp -a 'Control Panel' first
          before=$(stat -c %i first/Desktop); mkdir to; mv first to/kept
          [ "$before" = "$(stat -c %i to/kept/Desktop)" ]
          rm -r AppEvents
          """);
    }
    List<String> listing = Listings.withoutTimes(Listings.of(hive, Map.of()));
    Function<String, List<String>> under =
        top ->
            listing.stream()
                .filter(line -> line.contains("\t" + top + "/"))
                .map(line -> line.replace("\t" + top, "\t"))
                .toList();
    assertThat(under.apply("/Control Panel")).hasSizeGreaterThan(500);
    Listings.assertSameInAnyOrder(under.apply("/plain"), under.apply("/Control Panel"));
    Listings.assertSameInAnyOrder(under.apply("/to/kept"), under.apply("/Control Panel"));
    assertThat(under.apply("/AppEvents")).isEmpty();
    Run.ok("verify", hive);
  }

  @Test
  void aKillLeavesTheLastCommitOfAVolume() throws Exception {
    Path volume = Volumes.withUser(temp.resolve("volume"), "PC", "Old/Deep/v=x");
    try (Mounted mount =
        new Mounted(temp, "--write", "--content", "text", "--user", "ann", volume)) {
      mount.run(
          """
          rm -r HKLM/SOFTWARE/Old
          time=$(stat -c %y HKLM/SYSTEM/Select/Current); touch HKLM/SYSTEM/Select/.swp
          [ "$time" = "$(stat -c %y HKLM/SYSTEM/Select/Current)" ]
          mkdir HKCU/New; echo saved > HKCU/New/v; sync HKCU/New/v
          echo lost > HKCU/New/v
          """);
      mount.kill();
      Exec.output("fusermount", "-u", mount.directory);
    }
    assertThat(hivex(volume.resolve("Users/ann/NTUSER.DAT"), "\\New")).contains("saved");
    assertThat(Run.ok("ls", volume, "/HKLM/SOFTWARE")).doesNotContain("Old");
    Run.ok("verify", volume);
  }
}

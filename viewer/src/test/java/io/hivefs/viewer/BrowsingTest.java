package io.hivefs.viewer;

import static io.hivefs.viewer.Served.field;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.RawHive;
import io.hivefs.testkit.Volumes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BrowsingTest {
  @TempDir Path temp;

  private Path write(RawHive raw) throws IOException {
    return Files.write(temp.resolve("hive"), raw.build());
  }

  /** Opens every key as the page would, and gives every path that it saw. */
  private static List<String> walk(Served served, String path) throws IOException {
    List<String> seen = new ArrayList<>(List.of(path));
    JsonObject place = served.object("place", "path", path);
    assertThat(field(place, "key.path")).isEqualTo(path);
    assertThat(place.getAsJsonArray("trail").size())
        .isEqualTo(served.hive().getPath(path).getNameCount());
    for (JsonElement row : served.rows("values", "path", path)) {
      RegistryValue value = Registry.value(served.hive().getPath(field(row, "path")));
      assertThat(field(row, "name")).isEqualTo(value.name());
      assertThat(served.get("download", "path", value.path()).body()).isEqualTo(value.data());
      seen.add(value.path());
    }
    for (JsonElement row : served.rows("subkeys", "path", path)) {
      seen.addAll(walk(served, field(row, "path")));
    }
    return seen;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hives/special",
        "hives/BogusKeyNamesHive",
        "hives/TruncatedPairHive2",
        "hives/BigDataHive",
        "hives/BCD",
        "deleted/DeletedTreePartialPathHive",
        "deleted/ReallocValueDataHive",
        "damaged/DuplicateSubkeysHive",
        "damaged/BadListHive",
        "policy/chrome-machine.pol"
      })
  void everyEntryCanBeReachedWithItsNameAndBytes(String name) throws IOException {
    try (Served served =
        new Served(Served.LIKE_THE_COMMAND.withDeleted(true), Needs.corpus(name))) {
      List<String> expected = new ArrayList<>();
      for (RegistryKey key : served.hive().root().walk().toList()) {
        expected.add(key.path());
        key.values().forEach(value -> expected.add(value.path()));
      }
      assertThat(walk(served, "/")).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "software/example/count",
        "HKCU\\Software\\Example\\Count",
        " \"HKCU:\\Software\\Example\\Count\" ",
        "Computer\\HKEY_CURRENT_USER\\Software\\Example\\Count",
        "[HKEY_CURRENT_USER\\Software\\Example\\Count]"
      })
  void aPastedPathFindsItsPlace(String pasted) throws IOException {
    try (Served served = new Served(Needs.project("testdata/sample.hive"))) {
      JsonObject place = served.object("place", "path", pasted);
      assertThat(field(place, "value.path")).isEqualTo("/Software/Example/Count");
      assertThat(field(place, "value.text")).isEqualTo("42");
    }
  }

  @Test
  void valuesSortAsPeopleRead() throws IOException {
    RawHive raw = new RawHive();
    raw.root.dword("item10", 9);
    raw.root.dword("Item9", 100);
    raw.root.string("a", "text");
    try (Served served = new Served(write(raw))) {
      assertThat(served.rows("values", "sort", "name"))
          .map(row -> field(row, "name"))
          .containsExactly("a", "Item9", "item10");
      assertThat(served.rows("values", "sort", "data", "descending", 1))
          .map(row -> field(row, "text"))
          .containsExactly("text", "100", "9");
      assertThat(field(served.object("place", "path", "/item10", "sort", "name"), "valueIndex"))
          .isEqualTo("2");
    }
  }

  @Test
  void whatFollowsAStringIsPointedOut() throws IOException {
    RawHive raw = new RawHive();
    raw.root.value("hiding", 1, "a\0secret".getBytes(UTF_16LE));
    raw.root.value("padded", 1, "a\0\0\0".getBytes(UTF_16LE));
    try (Served served = new Served(write(raw))) {
      assertThat(served.rows("values"))
          .map(row -> field(row, "hiddenBytes"))
          .containsExactly("12", "0");
    }
  }

  @ParameterizedTest
  @EnumSource(HiveOptions.OnDamage.class)
  void damageIsShownAndNeverPassesForAbsence(HiveOptions.OnDamage onDamage) throws IOException {
    RawHive raw = new RawHive();
    RawHive.Datum lost = raw.root.key("broken").string("lost", "its record is overwritten");
    raw.root.key("sound");
    Path file = Files.write(temp.resolve("hive"), RawHive.poke(raw.build(), lost.cell, 0, 0));
    try (Served served = new Served(HiveOptions.defaults().withOnDamage(onDamage), file)) {
      assertThat(served.rows("subkeys"))
          .map(row -> field(row, "damaged"))
          .containsExactly("true", "false");
      assertThat(served.object("place", "path", "/broken").getAsJsonArray("damage")).isNotEmpty();
      assertThat(new String(served.get("place", "path", "/broken/lost").body(), UTF_8))
          .contains("damage");
      assertThat(
              served.text("search", "any", "x").lines().reduce((first, last) -> last).orElseThrow())
          .containsIgnoringCase("damage");
      Throwable cutOff =
          catchThrowable(() -> served.text("export", "format", "jsonl", "ticket", "t"));
      assertThat(cutOff != null).isEqualTo(onDamage == HiveOptions.OnDamage.FAIL);
      assertThat(served.text("export-report", "ticket", "t")).contains("damage");
    }
  }

  @Test
  void aMachineHasLinksAndWellKnownKeysAlsoInACollection() throws IOException {
    for (String host : List.of("one", "two")) {
      Volumes.withUser(
          temp.resolve(host), host, "Microsoft/Windows/CurrentVersion/Run/Tool=tool.exe");
    }
    String run = "/HKEY_LOCAL_MACHINE/SOFTWARE/Microsoft/Windows/CurrentVersion/Run";
    try (Served machine = new Served(Served.LIKE_THE_COMMAND.withUser("ann"), temp.resolve("one"));
        Served fleet = new Served(temp)) {
      assertThat(machine.list("known-keys")).map(key -> field(key, "path")).contains(run);
      assertThat(field(machine.object("place", "path", "HKLM/SYSTEM/CurrentControlSet"), "leadsTo"))
          .isEqualTo("/HKEY_LOCAL_MACHINE/SYSTEM/ControlSet001");
      assertThat(fleet.list("known-keys", "path", "/two/HKEY_USERS"))
          .map(key -> field(key, "path"))
          .contains("/two" + run)
          .allMatch(path -> path.startsWith("/two/"));
      JsonObject cell = fleet.object("map-place", "path", "/two" + run + "/Tool");
      assertThat(
              field(
                  fleet.object("map-owner", "hive", field(cell, "hive"), "at", field(cell, "at")),
                  "path"))
          .isEqualTo("/two" + run + "/Tool");
    }
  }

  @Test
  void aDownloadHasAHarmlessName() throws IOException {
    RawHive raw = new RawHive();
    raw.root.dword("../\r\nX: y\".exe", 1);
    try (Served served = new Served(write(raw))) {
      String path = served.hive().root().values().get(0).path();
      assertThat(served.get("download", "path", path).headers().allValues("Content-Disposition"))
          .containsExactly("attachment; filename*=UTF-8''_____X_%20y__exe.bin");
    }
  }
}

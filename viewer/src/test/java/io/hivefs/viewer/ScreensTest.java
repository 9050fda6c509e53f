package io.hivefs.viewer;

import static io.hivefs.viewer.Served.field;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.ValueType;
import io.hivefs.analysis.Hit;
import io.hivefs.analysis.Search;
import io.hivefs.analysis.Timeline;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.Volumes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Search, timeline and map, beside the libraries that they stand on. */
class ScreensTest {
  private static Served userHive() throws IOException {
    return new Served(Needs.corpus("hives/NTUSER-regipy.DAT"));
  }

  @Test
  void aSearchSendsEveryHitAndThenItsEnd() throws IOException {
    try (Served served = userHive();
        Stream<Hit> hits =
            Search.under(served.hive().getPath("/Software"))
                .data("windows")
                .types(ValueType.REG_SZ, ValueType.REG_BINARY)
                .size(0, 200)
                .hits()) {
      List<JsonElement> lines =
          served
              .text(
                  "search",
                  "path",
                  "/Software",
                  "data",
                  "windows",
                  "type",
                  "sz, binary",
                  "max-size",
                  200)
              .lines()
              .map(JsonParser::parseString)
              .toList();
      assertThat(lines.stream().map(line -> field(line, "hit.path")).filter(Objects::nonNull))
          .isNotEmpty()
          .containsExactlyElementsOf(hits.map(hit -> hit.entry().path()).toList());
      assertThat(field(lines.get(lines.size() - 1), "status.done")).isEqualTo("true");
    }
  }

  @Test
  void aSearchWithTooManyHitsSaysSo() throws IOException {
    try (Served served = new Served(Needs.corpus("hives/SYSTEM-win10"))) {
      assertThat(
              served
                  .text("search", "kind", "both")
                  .lines()
                  .filter(line -> line.contains("\"limited\":true")))
          .hasSize(1);
      assertThat(served.text("export-hits", "kind", "both", "format", "jsonl").lines().count())
          .isEqualTo(43_211 + 90_307);
    }
  }

  @Test
  void barsAndListsAgreeWithTheTimeline() throws IOException {
    try (Served served = userHive();
        Stream<Timeline.Event> stream = Timeline.of(served.hive().root()).events()) {
      List<Timeline.Event> events = stream.toList();
      long since = events.get(300).time().toEpochMilli();
      long until = events.get(events.size() - 100).time().toEpochMilli();
      List<String> expected =
          events.stream()
              .filter(
                  each -> each.time().toEpochMilli() >= since && each.time().toEpochMilli() < until)
              .map(each -> Timeline.format(each.time()) + each.path())
              .toList();
      assertThat(served.rows("timeline-keys", "since", since, "until", until))
          .map(row -> field(row, "time") + field(row, "path"))
          .hasSizeGreaterThan(600)
          .isEqualTo(expected);
      JsonObject bars =
          served.object("timeline-bars", "start", since, "step", until - since, "bars", 1);
      assertThat(field(bars, "counts")).isEqualTo("[" + expected.size() + "]");
      assertThat(bars.get("earlier").getAsInt() + bars.get("later").getAsInt())
          .isEqualTo(events.size() - expected.size());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hives/BigDataHive",
        "hives/NTUSER-regipy.DAT",
        "damaged/BadBinHeader",
        "damaged/SYSTEM-holes",
        "damaged/TruncatedHive"
      })
  void theMapCoversTheFileOnceAndShowsItsBytes(String name) throws IOException {
    try (Served served = new Served(Needs.corpus(name))) {
      long end = 0;
      for (JsonObject cell :
          served.rows("map-rows").stream()
              .flatMap(row -> Served.objects(row).stream())
              .distinct()
              .toList()) {
        assertThat(cell.get("offset").getAsLong()).isEqualTo(end);
        end += cell.get("size").getAsLong();
      }
      JsonObject map = served.object("map");
      assertThat(map.get("size").getAsLong()).isEqualTo(end);
      assertThat(
              Served.objects(map.get("stripes")).stream()
                  .flatMap(stripe -> stripe.asMap().values().stream())
                  .mapToLong(JsonElement::getAsLong)
                  .sum())
          .isEqualTo(end);
      assertThat(served.get("map-bytes", "from", 4000, "count", 500).body())
          .isEqualTo(Arrays.copyOfRange(Files.readAllBytes(Needs.corpus(name)), 4000, 4500));
    }
  }

  @Test
  void wipedPagesAreOnTheMapUpToTheEndOfTheFile() throws IOException {
    Path file = Needs.corpus("damaged/SYSTEM-holes");
    try (Served served = new Served(file)) {
      assertThat(served.object("map").get("size").getAsLong()).isEqualTo(Files.size(file));
      for (long at : List.of(0x26078L, Files.size(file) - 1)) {
        assertThat(field(served.object("map-cell", "at", at), "kind")).isEqualTo("gap");
        assertThat(served.get("map-bytes", "from", at, "count", 1).body()).containsExactly(0);
      }
    }
  }

  @Test
  void aCellDoesNotLeadToAnotherEntryOfItsPath(@TempDir Path temp) throws IOException {
    Volumes.windows(
        temp, "PC", "App/Bits=64", "Only/v=64", "Wow6432Node/App/Bits=32", "Policies/v=both");
    try (Served stored = new Served(temp);
        Served redirected =
            new Served(Served.LIKE_THE_COMMAND.withView(HiveOptions.View.BITS_32), temp)) {
      List<String> shown = new ArrayList<>();
      for (String name : List.of("App/Bits", "Only/v", "Wow6432Node/App/Bits", "Policies/v")) {
        String path = "/HKEY_LOCAL_MACHINE/SOFTWARE/" + name;
        JsonObject cell = stored.object("map-place", "path", path);
        Object[] position = {"hive", cell.get("hive"), "at", cell.get("at")};
        assertThat(field(stored.object("map-owner", position), "shown")).isEqualTo("true");
        JsonObject owner = redirected.object("map-owner", position);
        assertThat(field(owner, "path")).isEqualTo(path);
        shown.add(field(owner, "shown"));
      }
      assertThat(shown).containsExactly("false", "false", "true", "true");
    }
  }

  @Test
  void theMapOfAChangedHiveIsRefused(@TempDir Path temp) throws IOException {
    Path file = Volumes.hive(temp.resolve("hive"), "a/v=1");
    try (Served served = new Served(file)) {
      try (HiveFileSystem edited =
          HiveFileSystems.open(
              file, HiveOptions.defaults().withAccessMode(HiveOptions.AccessMode.READ_WRITE))) {
        Registry.writeString(edited.getPath("/a/v"), "2");
      }
      assertThat(new String(served.get("map").body(), UTF_8)).contains("was changed");
    }
  }

  @Test
  void aFreeCellLeadsToItsDeletedEntry() throws IOException {
    try (Served served =
        new Served(
            Served.LIKE_THE_COMMAND.withDeleted(true), Needs.corpus("deleted/DeletedTreeHive"))) {
      RegistryKey deleted =
          served
              .hive()
              .root()
              .walk()
              .filter(key -> key.isDeleted() && key.offset().isPresent())
              .findFirst()
              .orElseThrow();
      long at = deleted.offset().getAsLong();
      assertThat(field(served.object("map-cell", "at", at), "state")).isEqualTo("free");
      assertThat(field(served.object("map-owner", "at", at), "path")).isEqualTo(deleted.path());
    }
  }
}

package io.hivefs.viewer;

import static io.hivefs.viewer.Served.field;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.hivefs.HiveOptions;
import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.analysis.History;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.RawHive;
import io.hivefs.testkit.Volumes;
import io.hivefs.tools.Difference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareTest {
  @TempDir Path temp;

  /** Presses "next change" to the end, and "previous" at each stop. */
  private static List<String> stops(Served served, Object... subject) throws IOException {
    List<String> stops = new ArrayList<>();
    for (String path = "/"; path != null; ) {
      JsonObject place =
          served.object(
              "compare-place",
              Stream.concat(Stream.of(subject), Stream.of("path", path)).toArray());
      assertThat(field(place, "previous"))
          .isEqualTo(stops.isEmpty() ? null : stops.get(stops.size() - 1));
      if (place.get("number").getAsInt() > 0) {
        stops.add(field(place, "path"));
        assertThat(place.get("number").getAsInt()).isEqualTo(stops.size());
      }
      path = field(place, "next");
    }
    return stops;
  }

  @Test
  void threeSourcesAreOneTreeWithItsChangesInOrder() throws IOException {
    try (Served served =
        new Served(
            Volumes.hive(
                temp.resolve("1"), "b/same=1", "b/edited=ab", "Gone/deep/v=1", "still/v=1"),
            Volumes.hive(
                temp.resolve("2"), "b/same=1", "b/edited=ax", "a/passing/v=1", "still/v=1"),
            Volumes.hive(
                temp.resolve("3"), "b/same=1", "b/edited=ax", "b/new=1", "a/v=1", "still/v=1"))) {
      assertThat(stops(served)).containsExactly("/a", "/a/passing", "/b", "/Gone");
      assertThat(served.rows("compare-subkeys"))
          .map(row -> field(row, "name") + " " + field(row, "mark"))
          .containsExactly("a added", "b changed", "Gone removed", "still same");
      assertThat(served.rows("compare-subkeys", "only", 1)).hasSize(3);
      assertThat(served.rows("compare-values", "path", "/Gone/deep", "only", 1))
          .map(row -> field(row, "mark"))
          .containsExactly("removed");
      assertThat(served.rows("compare-values", "path", "/b"))
          .map(row -> field(row, "name") + " " + field(row, "mark") + " " + field(row, "changed"))
          .containsExactly("edited changed 2", "new added 4", "same same 0");
      assertThat(
              field(
                  served.object("compare-place", "path", "/b", "value", "edited"),
                  "firstDifference"))
          .isEqualTo("2");
      assertThat(served.get("compare-bytes", "path", "/b", "value", "edited", "side", 1).body())
          .isEqualTo("ax\0".getBytes(UTF_16LE));
    }
  }

  @Test
  void aComparisonThatFailsOnDamageNamesTheSource() throws IOException {
    RawHive raw = new RawHive();
    RawHive.Datum lost = raw.root.dword("lost", 1);
    Path sound = Files.write(temp.resolve("sound"), raw.build());
    Path broken = Files.write(temp.resolve("broken"), RawHive.poke(raw.build(), lost.cell, 0, 0));
    try (Served served = new Served(HiveOptions.defaults(), sound, broken)) {
      assertThat(new String(served.get("compare-place").body(), UTF_8))
          .startsWith(broken + ": ")
          .contains("damage");
    }
  }

  @Test
  void eachStepOfTheLogsStopsWhereTheHistoryHasChanges() throws IOException {
    Map<Integer, Set<String>> expected = new TreeMap<>();
    try (Served served = new Served(Needs.corpus("logs/usrclass/UsrClass.dat"))) {
      History.under(served.hive().getPath("/"))
          .forEach(
              (hive, step, differences) -> expected.put(step.number(), outermostKeys(differences)));
      assertThat(served.list("history")).hasSize(14);
      assertThat(expected.get(14)).isNotEmpty();
      for (int step : List.of(3, 6, 9, 14)) {
        assertThat(stops(served, "step", step, "times", 1))
            .containsExactlyInAnyOrderElementsOf(expected.get(step));
      }
    }
  }

  /** A key that comes or goes is one stop, with all beneath it. */
  private static Set<String> outermostKeys(List<Difference> differences) {
    Set<String> keys = new TreeSet<>();
    List<String> whole = new ArrayList<>();
    for (Difference difference : differences) {
      RegistryEntry entry = difference.entry();
      String key = entry instanceof RegistryValue value ? value.key().path() : entry.path();
      if (whole.stream().noneMatch(key::startsWith)) {
        keys.add(key);
      }
      if (entry instanceof RegistryKey
          && difference.before().isEmpty() != difference.after().isEmpty()) {
        whole.add(key + "/");
      }
    }
    return keys;
  }
}

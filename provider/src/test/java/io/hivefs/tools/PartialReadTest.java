package io.hivefs.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.RegistryValue;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.RawHive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading a part of a value or of the cells must give what reading the whole does. */
class PartialReadTest {
  private static final int SEGMENT = 16_344;

  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({"3, false", "5, false", "5, true"})
  void partsOfValuesEqualTheirBytes(int version, boolean inCollection) throws IOException {
    Random random = new Random(version);
    RawHive raw = new RawHive();
    raw.version = version;
    Map<String, byte[]> stored = new HashMap<>();
    for (int size : new int[] {0, 3, 100, SEGMENT, SEGMENT + 1, 3 * SEGMENT, 200_000}) {
      byte[] data = new byte[size];
      random.nextBytes(data);
      raw.root.value("v" + size, 3, data);
      stored.put("v" + size, data);
    }
    Path file = Files.write(temp.resolve("hive"), raw.build());
    try (HiveFileSystem source = HiveFileSystems.open(inCollection ? temp : file)) {
      for (RegistryValue value :
          Registry.key(source.getPath(inCollection ? "/hive" : "/")).values()) {
        byte[] all = stored.remove(value.name());
        for (int from : new int[] {0, 1, SEGMENT - 1, SEGMENT, all.length, Integer.MAX_VALUE}) {
          for (int length : new int[] {0, 1, 2, 40_000, Integer.MAX_VALUE}) {
            int end = (int) Math.min((long) from + length, all.length);
            assertThat(value.data(from, length))
                .isEqualTo(Arrays.copyOfRange(all, Math.min(from, end), end));
          }
        }
        assertThatThrownBy(() -> value.data(-1, 1)).isInstanceOf(IllegalArgumentException.class);
      }
    }
    assertThat(stored).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hives/BigDataHive",
        "hives/SAM-greendale",
        "damaged/BadBinHeader",
        "damaged/TruncatedHive"
      })
  void rangesOfCellsEqualTheWholeList(String name) throws IOException {
    try (HiveFileSystem hive =
        HiveFileSystems.open(
            Needs.corpus(name), HiveOptions.defaults().withOnDamage(HiveOptions.OnDamage.SKIP))) {
      Structure structure = Structure.of(hive);
      List<Structure.Region> all = new ArrayList<>();
      structure.forEachRegion(all::add);
      Random random = new Random(1);
      for (int turn = 0; turn < 200; turn++) {
        long from = random.nextLong(-100, all.get(all.size() - 1).offset() + 9000);
        long until = from + 1 + random.nextInt(turn % 2 == 0 ? 9 : 9000);
        List<Structure.Region> part = new ArrayList<>();
        structure.forEachRegion(from, until, part::add);
        assertThat(part)
            .isEqualTo(
                all.stream()
                    .filter(each -> each.offset() < until && each.offset() + each.size() > from)
                    .toList());
      }
    }
  }

  @Test
  void everyUsedCellLeadsToItsEntry() throws IOException {
    RawHive raw = new RawHive();
    raw.leafSize = 2;
    RawHive.Node key = raw.root.key("a");
    key.className = "class";
    key.value("big", 3, new byte[2 * SEGMENT]);
    List.of("x", "y", "z").forEach(key::subkey);
    Set<String> found = new TreeSet<>();
    try (HiveFileSystem hive = HiveFileSystems.open(raw.build())) {
      Structure structure = Structure.of(hive);
      List<Structure.Region> all = new ArrayList<>();
      structure.forEachRegion(all::add);
      for (Structure.Region cell : all) {
        boolean isOwned = cell.state().equals("used") && !cell.kind().equals("bin");
        assertThat(structure.entryOf(cell).isPresent()).isEqualTo(isOwned);
        structure.entryOf(cell).ifPresent(entry -> found.add(entry.path() + " " + cell.kind()));
        assertThat(structure.bytes(cell.offset(), cell.size())).isEqualTo(cell.bytes());
      }
    }
    assertThat(String.join(", ", found))
        .isEqualTo(
            "/ key, / security, / subkey-list, /a class-name, /a key, /a subkey-list, /a value-list,"
                + " /a/big big-data, /a/big data, /a/big segment-list, /a/big value, /a/x key, /a/y key, /a/z key");
  }
}

package io.hivefs.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.Peers;
import io.hivefs.testkit.RawHive;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructureTest {
  @TestFactory
  Stream<DynamicTest> realHivesPass() {
    return Needs.each(Needs.realHives(), Peers::assertSound);
  }

  private static List<Structure.Region> regions(HiveFileSystem fs) throws IOException {
    List<Structure.Region> regions = new ArrayList<>();
    Structure.of(fs).forEachRegion(regions::add);
    return regions;
  }

  @Test
  void cellsFillTheirBins() throws IOException {
    try (HiveFileSystem fs = HiveFileSystems.open(Needs.corpus("hives/BigDataHive"))) {
      List<Structure.Region> regions = regions(fs);
      assertThat(
              regions.stream()
                  .mapToLong(region -> region.kind().equals("bin") ? 32 : region.size())
                  .sum())
          .isEqualTo(fs.header().orElseThrow().binsSize());
      assertThat(regions)
          .extracting(Structure.Region::kind)
          .contains("key", "value", "data", "big-data", "segment-list", "security");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "key,20,subkeys",
    "key,52,largest subkey name",
    "key,44,security",
    "subkey-list,8,hash",
    "subkey-list,4,key",
    "security,12,references",
    "security,4,security",
    "value,8,data",
    "bin,0,bin header",
    "value,-4,cell size"
  })
  void eachKindOfFaultIsAnError(String kind, int field, String message) throws IOException {
    byte[] bytes = Files.readAllBytes(Needs.corpus("hives/BCD"));
    try (HiveFileSystem fs = HiveFileSystems.open(bytes)) {
      regions(fs).stream()
          .filter(region -> region.kind().equals(kind) && region.state().equals("used"))
          .limit(kind.equals("value") ? 9 : 1)
          .forEach(
              region ->
                  RawHive.poke(
                      bytes,
                      (int) region.offset() - 4096,
                      field,
                      field == 20 || field == 12 ? 77 : 1));
    }
    try (HiveFileSystem fs = HiveFileSystems.open(bytes)) {
      assertThat(Structure.of(fs).findings())
          .anyMatch(finding -> finding.isError() && finding.message().contains(message));
    }
  }
}

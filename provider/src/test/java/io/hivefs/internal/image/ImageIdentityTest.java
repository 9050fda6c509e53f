package io.hivefs.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.RegistryEntry;
import io.hivefs.testkit.Volumes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageIdentityTest {
  @ParameterizedTest
  @ValueSource(strings = {"App/v", "App", "App/Deep"})
  void anEntryEqualsItselfAndNoOtherThatHadItsPath(String removed, @TempDir Path volume)
      throws IOException {
    Volumes.withUser(volume, "PC", "App/v=x", "App/Deep/v=x");
    try (HiveFileSystem image =
        HiveFileSystems.open(volume, HiveOptions.from(Map.of("accessMode", "readWrite")))) {
      Path software = image.getPath("/HKLM/SOFTWARE");
      Path top = software.resolve(removed);
      Path value = Files.isDirectory(top) ? top.resolve("v") : top;
      List<RegistryEntry> tops = new ArrayList<>();
      List<Object> valueKeys = new ArrayList<>();
      for (int round = 0; round < 8; round++) {
        tops.add(Registry.entry(top));
        valueKeys.add(Files.getAttribute(value, "fileKey"));
        Registry.writeInt(value, round);
        if (round % 4 == 0) {
          image.commit();
        }
        assertThat(Registry.entry(top)).isEqualTo(tops.get(round));
        assertThat(Files.getAttribute(value, "fileKey")).isEqualTo(valueKeys.get(round));
        if (round % 3 == 2) {
          Files.move(top, software.resolve("moved" + round));
        } else {
          Registry.deleteRecursively(top);
        }
        Files.createDirectories(software.resolve("App/Deep"));
        Registry.writeString(value, "again");
      }
      assertThat(tops).doesNotHaveDuplicates();
      assertThat(valueKeys).doesNotHaveDuplicates();
    }
  }
}

package io.hivefs.samples;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;

/** Builds a hive that comes out the same every time: {@code BuildHive new.hive}. */
public final class BuildHive {
  private BuildHive() {}

  public static void main(String[] args) throws IOException {
    HiveOptions options =
        HiveOptions.defaults()
            .withClock(Clock.fixed(Instant.parse("2024-01-31T12:00:00Z"), ZoneOffset.UTC))
            .withCommitOnClose(false);
    try (HiveFileSystem hive = HiveFileSystems.create(Path.of(args[0]), options)) {
      Path key = Files.createDirectories(hive.getPath("/Software/Demo"));
      Registry.writeString(key.resolve("Name"), "some text");
      Registry.writeInt(key.resolve("Count"), 16);
      Files.write(key.resolve("Icon"), new byte[] {1, 2, 3});
      hive.commit();
    }
  }
}

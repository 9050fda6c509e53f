package io.hivefs.samples;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.RegistryKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;

/** Prints the five keys that were written last, the fast way: {@code NewestKeys SYSTEM}. */
public final class NewestKeys {
  private NewestKeys() {}

  public static void main(String[] args) throws IOException {
    try (HiveFileSystem hive = HiveFileSystems.open(Path.of(args[0]))) {
      hive.root()
          .walk()
          .parallel()
          .sorted(Comparator.comparing(RegistryKey::lastWritten).reversed())
          .limit(5)
          .forEachOrdered(key -> System.out.println(key.lastWritten() + " " + key.path()));
    }
  }
}

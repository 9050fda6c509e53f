package io.hivefs.benchmarks;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;

/** Open a hive, find 1,000 of one key's 5,000 subkeys by name, close. */
public class SubkeyLookup extends Measured {
  @Benchmark
  public long hivefs() throws IOException {
    try (FileSystem fileSystem = FileSystems.newFileSystem(corpus("hives/ManySubkeysHive"))) {
      return same(
          IntStream.rangeClosed(1, 1000)
              .filter(i -> Files.exists(fileSystem.getPath("/key_with_many_subkeys/" + 5 * i)))
              .count(),
          1000);
    }
  }

  @Benchmark
  public long hivex(Hivex hivex) throws IOException {
    return same(hivex.ask("lookup", 0, corpus("hives/ManySubkeysHive")), 1000);
  }
}

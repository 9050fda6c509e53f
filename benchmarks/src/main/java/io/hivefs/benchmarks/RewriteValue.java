package io.hivefs.benchmarks;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;

/** Rewrite one value 100,000 times and commit. It fails if the file has grown. */
public class RewriteValue extends Measured {
  @Benchmark
  public long hivefs() throws IOException {
    Path file = work("rewritten");
    Files.deleteIfExists(file);
    try (HiveFileSystem hive = HiveFileSystems.create(file)) {
      long before = Files.size(file);
      for (int i = 0; i < 100_000; i++) {
        Files.write(hive.getPath("/value"), new byte[i % 1000]);
      }
      hive.commit();
      return same(Files.size(file), before);
    }
  }
}

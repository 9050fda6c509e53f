package io.hivefs.benchmarks;

import io.hivefs.Registry;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Open a hive, read every value of one large key by name, close. */
public class ValueLookup extends Measured {
  @Param({"5000", "50000"})
  public int values;

  @Setup
  public void build(Hivex hivex) throws IOException {
    same(
        hivex.ask(
            "addValues",
            values,
            Files.write(work("values"), Files.readAllBytes(corpus("hives/EmptyHive")))),
        values);
  }

  @Benchmark
  public long hivefs() throws IOException {
    long sum = 0;
    try (FileSystem fileSystem = FileSystems.newFileSystem(work("values"))) {
      for (int i = 0; i < values; i++) {
        sum += Registry.readInt(fileSystem.getPath("/value" + i));
      }
    }
    return same(sum, values);
  }
}

package io.hivefs.benchmarks;

import io.hivefs.HiveFileSystems;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Open an empty hive, add subkeys to one key in shuffled order, commit. Prints the file's size. */
@BenchmarkMode(Mode.SingleShotTime)
public class AddSubkeys extends Measured {
  private final Path file = work("subkeys");

  @Setup(Level.Invocation)
  public void reset() throws IOException {
    Files.deleteIfExists(file);
    HiveFileSystems.create(file).close();
  }

  @TearDown
  public void tellSize() throws IOException {
    System.out.println("file size: " + Files.size(file));
  }

  private void add(int count) throws IOException {
    try (FileSystem hive = FileSystems.newFileSystem(file, Map.of("accessMode", "readWrite"))) {
      for (long i = 0; i < count; i++) {
        Files.createDirectory(
            hive.getPath("/key" + Long.toString(1_000_000 + i * 7919 % count).substring(1)));
      }
    }
  }

  @Benchmark
  @Warmup(iterations = 20)
  public void hivefs8000() throws IOException {
    add(8000);
  }

  @Benchmark
  public void hivefs80000() throws IOException {
    add(80_000);
  }

  @Benchmark
  @Warmup(iterations = 0)
  @Measurement(iterations = 2)
  public long hivex8000(Hivex hivex) throws IOException {
    return same(hivex.ask("addSubkeys", 8000, file), 8000);
  }
}

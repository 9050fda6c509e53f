package io.hivefs.benchmarks;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.RegistryKey;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Open, read every name, time and byte through {@code RegistryKey}, close. */
public class Scan extends Measured {
  private final Path file = work("150MB");
  private long expected;

  /** A hive that stays open, so that its blocks are cached. */
  @State(Scope.Benchmark)
  public static class Opened {
    private @Nullable HiveFileSystem hive;

    RegistryKey root() throws IOException {
      if (hive == null) {
        hive = HiveFileSystems.open(work("150MB"));
      }
      return hive.root();
    }
  }

  @Setup
  public void count(Hivex hivex) throws IOException {
    expected = hivex.ask("scan", 0, file);
  }

  @Benchmark
  public long hivefs(Blackhole sink) throws IOException {
    try (HiveFileSystem hive = HiveFileSystems.open(file)) {
      return same(Reading.scan(hive.root(), sink), expected);
    }
  }

  @Benchmark
  public long hivefsParallel(Blackhole sink) throws IOException {
    try (HiveFileSystem hive = HiveFileSystems.open(file)) {
      return same(Reading.scanInParallel(hive.root(), sink), expected);
    }
  }

  @Benchmark
  public long hivex(Hivex hivex) throws IOException {
    return hivex.ask("scan", 0, file);
  }

  @Benchmark
  public long openHivefs(Opened hive, Blackhole sink) throws IOException {
    return same(Reading.scan(hive.root(), sink), expected);
  }

  @Benchmark
  public long openHivefsParallel(Opened hive, Blackhole sink) throws IOException {
    return same(Reading.scanInParallel(hive.root(), sink), expected);
  }

  @Benchmark
  public long openHivex(Hivex hivex) throws IOException {
    return same(hivex.ask("rescan", 0, file), expected);
  }
}

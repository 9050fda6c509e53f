package io.hivefs.benchmarks;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** Open, read one value, close. */
public class OpenAndRead extends Measured {
  @Param({"15MB", "150MB"})
  public String hive = "";

  @Benchmark
  public byte[] hivefs() throws IOException {
    try (FileSystem fileSystem = FileSystems.newFileSystem(work(hive))) {
      return Files.readAllBytes(
          fileSystem.getPath(hive.equals("15MB") ? "/" : "/C009", "Select/Current"));
    }
  }
}

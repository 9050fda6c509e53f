package io.hivefs.benchmarks;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** Opening with {@code deleted=true}, which finds and places every deleted record. */
public class Recovery extends Measured {
  @Param({"15MB", "150MB"})
  public String hive = "";

  @Benchmark
  public void open() throws IOException {
    FileSystems.newFileSystem(work(hive), Map.of("deleted", true)).close();
  }
}

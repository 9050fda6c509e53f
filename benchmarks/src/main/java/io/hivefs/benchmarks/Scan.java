package io.hivefs.benchmarks;

import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.infra.Blackhole;

/** Open, read every name, time and byte through {@code RegistryKey}, close. */
public class Scan extends Measured {
  @Benchmark
  public long hivefs(Blackhole sink) throws IOException {
    return Reading.scan(work("150MB"), false, sink);
  }
}

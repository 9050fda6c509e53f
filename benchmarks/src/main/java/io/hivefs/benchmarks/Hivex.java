package io.hivefs.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A running {@code hivex-peer}. One round trip through its pipes costs some microseconds. */
@State(Scope.Benchmark)
public class Hivex {
  private @Nullable Process process;

  long ask(String task, long number, Path hive) throws IOException {
    if (process == null) {
      process =
          new ProcessBuilder(Measured.work("hivex-peer").toString())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
    }
    process.outputWriter().append(task + "\t" + number + "\t" + hive + "\n").flush();
    return Long.parseLong(process.inputReader().readLine());
  }

  @TearDown
  public void stop() {
    if (process != null) {
      process.destroy();
    }
  }
}

package io.hivefs.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The entry points of {@code provider/fuzz}. The property {@code target} names the parser. */
public final class JazzerEntry {
  private static final Target TARGET =
      Target.valueOf(System.getProperty("target").toUpperCase(Locale.ROOT));

  private JazzerEntry() {}

  /** Writes the seeds into a folder. */
  public static void main(String[] args) throws IOException {
    int number = 0;
    for (byte[] seed : TARGET.seeds()) {
      Files.write(Path.of(args[0], "seed" + number++), seed);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) {
    TARGET.accepts(input);
  }
}

package io.hivefs.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The result of an outside program. */
public record Exec(int status, String out, String err) {
  public static Exec run(Object... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile("hivefs", ".out");
    Path err = Files.createTempFile("hivefs", ".err");
    Process process =
        new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", command[0]).isTrue();
      return new Exec(
          process.exitValue(),
          new String(Files.readAllBytes(out), UTF_8),
          new String(Files.readAllBytes(err), UTF_8));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** The output of a program that must succeed. */
  public static String output(Object... command) throws IOException, InterruptedException {
    Exec result = run(command);
    assertThat(result.status).as("%s says %s", List.of(command), result.err).isZero();
    return result.out;
  }

  /** The command that starts a class of the tests in a new JVM. */
  public static List<String> java(String option, String mainClass, Object... args) {
    return Stream.concat(
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                option,
                "-cp",
                System.getProperty("java.class.path"),
                mainClass),
            Stream.of(args))
        .map(String::valueOf)
        .toList();
  }
}

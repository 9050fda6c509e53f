package io.hivefs.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;

/** What tests need from outside. Without it a test is skipped, or fails if {@code CI} is set. */
public final class Needs {
  /** The hives of the corpus that Windows wrote in real use. */
  public static final List<String> REAL_HIVES =
      List.of(
          "SYSTEM-win10",
          "amcache.hve",
          "BCD",
          "SAM-greendale",
          "NTUSER-greendale.DAT",
          "NTUSER-regipy.DAT",
          "NTUSER-software.hiv");

  private Needs() {}

  public static void that(boolean present, String what) {
    if (!present && System.getenv("CI") != null) {
      throw new AssertionError("CI needs " + what);
    }
    Assumptions.assumeTrue(present, "needs " + what);
  }

  public static Path corpus(String relative) {
    String folder = System.getenv("HIVEFS_CORPUS");
    that(folder != null && Files.isDirectory(Path.of(folder)), "the corpus, in HIVEFS_CORPUS");
    return Path.of(folder).toAbsolutePath().resolve(relative);
  }

  /** The files of a corpus folder, without their expected results. */
  public static List<Path> corpusFiles(String folder) throws IOException {
    try (Stream<Path> files = Files.list(corpus(folder))) {
      return files.filter(file -> !file.toString().endsWith(".gz")).sorted().toList();
    }
  }

  /** Named tests over files. Unlike a parameterized test, it can be skipped without the corpus. */
  public static Stream<DynamicTest> each(
      List<Path> files, org.junit.jupiter.api.function.ThrowingConsumer<Path> test) {
    assertThat(files).isNotEmpty();
    return DynamicTest.stream(files.stream(), file -> file.getFileName().toString(), test);
  }

  public static List<Path> realHives() {
    return REAL_HIVES.stream().map(name -> corpus("hives/" + name)).toList();
  }

  public static String program(String name) {
    that(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
        "the program " + name);
    return name;
  }

  public static Path project(String relative) {
    return Path.of(System.getProperty("hivefs.root"), relative).normalize();
  }
}

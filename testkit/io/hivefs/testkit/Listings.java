package io.hivefs.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;

/** Trees as lines of text, in the corpus's format. */
public final class Listings {
  private Listings() {}

  public static List<String> expected(Path gzip) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(gzip))) {
      return List.of(new String(in.readAllBytes(), UTF_8).split("\n"));
    }
  }

  public static List<String> expectedFor(Path source) throws IOException {
    return expected(Path.of(source + ".listing.gz"));
  }

  public static List<String> of(Path source, Map<String, ?> env) throws IOException {
    try (FileSystem fileSystem = FileSystems.newFileSystem(source, env)) {
      return of(fileSystem);
    }
  }

  public static List<String> of(FileSystem fileSystem) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> paths = Files.walk(fileSystem.getPath("/"))) {
      for (Path path : (Iterable<Path>) paths::iterator) {
        lines.add(line(path));
      }
    }
    return lines;
  }

  public static String line(Path path) throws IOException {
    if (!Files.isRegularFile(path, NOFOLLOW_LINKS)) {
      Instant time = Files.getLastModifiedTime(path, NOFOLLOW_LINKS).toInstant();
      return "K\t" + path + "\t" + (time.equals(Instant.EPOCH) ? "-" : fileTime(time));
    }
    return valueLine(
        path.toString(),
        (Integer) Files.getAttribute(path, "registry:type"),
        Files.size(path),
        Files.readAllBytes(path));
  }

  public static String valueLine(String path, int type, long size, byte[] data) {
    CRC32 crc = new CRC32();
    crc.update(data);
    return "V\t"
        + path
        + "\t"
        + Integer.toUnsignedString(type)
        + "\t"
        + size
        + "\t"
        + HexFormat.of().toHexDigits((int) crc.getValue());
  }

  public static String fileTime(Instant time) {
    return Long.toUnsignedString(
        (time.getEpochSecond() + 11_644_473_600L) * 10_000_000 + time.getNano() / 100);
  }

  public static List<String> withoutTimes(List<String> lines) {
    return lines.stream()
        .map(line -> line.startsWith("K") ? line.substring(0, line.lastIndexOf('\t')) : line)
        .toList();
  }

  /** Fails with the first difference; a message with two whole listings would bury it. */
  public static void assertSame(List<String> actual, List<String> expected) {
    for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
      if (!actual.get(i).equals(expected.get(i))) {
        assertThat(actual.get(i)).as("line %d", i + 1).isEqualTo(expected.get(i));
      }
    }
    assertThat(actual.size()).as("lines").isEqualTo(expected.size());
  }

  public static void assertSameInAnyOrder(List<String> actual, List<String> expected) {
    assertSame(actual.stream().sorted().toList(), expected.stream().sorted().toList());
  }
}

package io.hivefs.benchmarks;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.infra.Blackhole;

/**
 * The reading that the benchmarks time. Each returns the entries plus the data bytes that it saw.
 */
final class Reading {
  private Reading() {}

  /** Every path's text, every key's time and every value's bytes, through Files. */
  static long walk(Path root, Blackhole sink) throws IOException {
    long total = 0;
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : (Iterable<Path>) paths::iterator) {
        sink.consume(path.toString());
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        if (attributes.isDirectory()) {
          sink.consume(attributes.lastModifiedTime());
        } else {
          total += Files.readAllBytes(path).length;
        }
        total++;
      }
    }
    return total;
  }

  static long walk(Path hive, Map<String, ?> env, Blackhole sink) throws IOException {
    try (FileSystem fileSystem = FileSystems.newFileSystem(hive, env)) {
      return walk(fileSystem.getPath("/"), sink);
    }
  }
}

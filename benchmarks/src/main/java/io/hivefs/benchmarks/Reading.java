package io.hivefs.benchmarks;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import java.io.IOException;
import java.io.UncheckedIOException;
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
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.mapToLong(path -> readOne(path, sink)).sum();
    }
  }

  private static long readOne(Path path, Blackhole sink) {
    try {
      sink.consume(path.toString());
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        sink.consume(attributes.lastModifiedTime());
        return 1;
      }
      return 1L + Files.readAllBytes(path).length;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static long walk(Path hive, Map<String, ?> env, Blackhole sink) throws IOException {
    try (FileSystem fileSystem = FileSystems.newFileSystem(hive, env)) {
      return walk(fileSystem.getPath("/"), sink);
    }
  }

  /** Every name, time and byte, through handles. */
  static long scan(Path file, boolean parallel, Blackhole sink) throws IOException {
    try (HiveFileSystem hive = HiveFileSystems.open(file)) {
      return parallel ? scanInParallel(hive.root(), sink) : scan(hive.root(), sink);
    }
  }

  private static long scan(RegistryKey key, Blackhole sink) throws IOException {
    long total = scanOne(key, sink);
    for (RegistryKey subkey : key.subkeys()) {
      total += scan(subkey, sink);
    }
    return total;
  }

  private static long scanInParallel(RegistryKey root, Blackhole sink) {
    return root.walk()
        .parallel()
        .mapToLong(
            key -> {
              try {
                return scanOne(key, sink);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })
        .sum();
  }

  private static long scanOne(RegistryKey key, Blackhole sink) throws IOException {
    long total = 1;
    sink.consume(key.name());
    sink.consume(key.lastWritten());
    for (RegistryValue value : key.values()) {
      byte[] data = value.data();
      sink.consume(value.name());
      sink.consume(data);
      total += 1 + data.length;
    }
    return total;
  }
}

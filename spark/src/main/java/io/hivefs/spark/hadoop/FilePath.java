package io.hivefs.spark.hadoop;

import static io.hivefs.spark.hadoop.OneFileSystem.unsupported;

import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import org.jspecify.annotations.Nullable;

/** The path of the one file, or its last name. */
record FilePath(OneFileSystem fileSystem, String text) implements Path {
  @Override
  public FileSystem getFileSystem() {
    return fileSystem;
  }

  @Override
  public boolean isAbsolute() {
    return equals(toAbsolutePath());
  }

  @Override
  public Path toAbsolutePath() {
    return new FilePath(fileSystem, fileSystem.file.name.toString());
  }

  @Override
  public Path toRealPath(LinkOption... options) {
    return toAbsolutePath();
  }

  @Override
  public Path getFileName() {
    return new FilePath(fileSystem, fileSystem.file.name.getName());
  }

  @Override
  public @Nullable Path getParent() {
    return null;
  }

  @Override
  public @Nullable Path getRoot() {
    return null;
  }

  @Override
  public int getNameCount() {
    return 1;
  }

  @Override
  public Path normalize() {
    return this;
  }

  @Override
  public URI toUri() {
    return fileSystem.file.name.toUri();
  }

  @Override
  public int compareTo(Path other) {
    return text.compareTo(other.toString());
  }

  @Override
  public String toString() {
    return text;
  }

  @Override
  public Path getName(int index) {
    throw unsupported();
  }

  @Override
  public Path subpath(int begin, int end) {
    throw unsupported();
  }

  @Override
  public boolean startsWith(Path other) {
    throw unsupported();
  }

  @Override
  public boolean endsWith(Path other) {
    throw unsupported();
  }

  @Override
  public Path resolve(Path other) {
    throw unsupported();
  }

  @Override
  public Path relativize(Path other) {
    throw unsupported();
  }

  @Override
  public WatchKey register(
      WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
    throw unsupported();
  }
}

package io.hivefs.spark.hadoop;

import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Set;

/** A file system that holds one file and no folders. Its {@link HadoopFile} is what is closed. */
final class OneFileSystem extends FileSystem {
  private static final FileSystemProvider PROVIDER = new ReadingProvider();

  final HadoopFile file;

  OneFileSystem(HadoopFile file) {
    this.file = file;
  }

  static UnsupportedOperationException unsupported() {
    return new UnsupportedOperationException("a file of Hadoop can only be read here");
  }

  @Override
  public FileSystemProvider provider() {
    return PROVIDER;
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public boolean isReadOnly() {
    return true;
  }

  @Override
  public String getSeparator() {
    return "/";
  }

  @Override
  public Iterable<Path> getRootDirectories() {
    return List.of();
  }

  @Override
  public Iterable<FileStore> getFileStores() {
    return List.of();
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return Set.of("basic");
  }

  @Override
  public void close() {
    throw unsupported();
  }

  @Override
  public Path getPath(String first, String... more) {
    throw unsupported();
  }

  @Override
  public PathMatcher getPathMatcher(String syntaxAndPattern) {
    throw unsupported();
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    throw unsupported();
  }

  @Override
  public WatchService newWatchService() {
    throw unsupported();
  }
}

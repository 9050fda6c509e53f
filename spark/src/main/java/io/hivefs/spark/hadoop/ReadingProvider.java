package io.hivefs.spark.hadoop;

import static io.hivefs.spark.hadoop.OneFileSystem.unsupported;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.spi.FileSystemProvider;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/** Gives a remote file's size and bytes, which is all that the library asks of a source. */
final class ReadingProvider extends FileSystemProvider {
  private record Attributes(long size, FileTime lastModifiedTime, boolean isRegularFile)
      implements BasicFileAttributes {
    @Override
    public FileTime lastAccessTime() {
      return lastModifiedTime;
    }

    @Override
    public FileTime creationTime() {
      return lastModifiedTime;
    }

    @Override
    public boolean isDirectory() {
      return false;
    }

    @Override
    public boolean isSymbolicLink() {
      return false;
    }

    @Override
    public boolean isOther() {
      return !isRegularFile;
    }

    @Override
    public @Nullable Object fileKey() {
      return null;
    }
  }

  private static HadoopFile fileOf(Path path) {
    return ((FilePath) path).fileSystem().file;
  }

  @Override
  public String getScheme() {
    return "hadoop";
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    if (!Set.of(StandardOpenOption.READ).containsAll(options)) {
      throw unsupported();
    }
    return new ReadingChannel(fileOf(path));
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    if (type != BasicFileAttributes.class) {
      throw unsupported();
    }
    FileStatus status = fileOf(path).status();
    return type.cast(
        new Attributes(
            status.getLen(), FileTime.fromMillis(status.getModificationTime()), status.isFile()));
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    fileOf(path).status();
  }

  @Override
  public boolean isSameFile(Path one, Path other) {
    return one.toUri().equals(other.toUri());
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    return null;
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> env) {
    throw unsupported();
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    throw unsupported();
  }

  @Override
  public Path getPath(URI uri) {
    throw unsupported();
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path folder, DirectoryStream.Filter<? super Path> filter) {
    throw unsupported();
  }

  @Override
  public void createDirectory(Path folder, FileAttribute<?>... attributes) {
    throw unsupported();
  }

  @Override
  public void delete(Path path) {
    throw unsupported();
  }

  @Override
  public void copy(Path source, Path target, CopyOption... options) {
    throw unsupported();
  }

  @Override
  public void move(Path source, Path target, CopyOption... options) {
    throw unsupported();
  }

  @Override
  public boolean isHidden(Path path) {
    throw unsupported();
  }

  @Override
  public FileStore getFileStore(Path path) {
    throw unsupported();
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) {
    throw unsupported();
  }

  @Override
  public void setAttribute(Path path, String attribute, Object value, LinkOption... options) {
    throw unsupported();
  }
}

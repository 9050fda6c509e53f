package io.hivefs.spark;

import io.hivefs.spark.hadoop.HadoopFile;
import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.jspecify.annotations.Nullable;

/**
 * Reaches one input file and its logs, on any Hadoop file system, and tells a fault of the storage
 * from a fault of the content.
 */
final class Storage implements Closeable {
  private final InputFile input;
  private final Configuration hadoop;
  private final boolean readsAll;
  private final List<HadoopFile> remote = new ArrayList<>();
  private @Nullable IOException listingFailure;

  Storage(InputFile input, Configuration hadoop, boolean readsAll) {
    this.input = input;
    this.hadoop = hadoop;
    this.readsAll = readsAll;
  }

  Path file() {
    return reach(input.uri());
  }

  /** Hadoop's checksums of local files cannot cope with a colon in a name. */
  private boolean isLocal() {
    return "file".equals(input.uri().getScheme());
  }

  private Path reach(URI uri) {
    if (isLocal()) {
      // Path.of(uri) refuses the letters beyond ASCII that Hadoop leaves unescaped.
      return new File(uri.getPath()).toPath();
    }
    HadoopFile file = new HadoopFile(new org.apache.hadoop.fs.Path(uri), hadoop, readsAll);
    remote.add(file);
    return file.path();
  }

  /** Null leaves the search to the library. Fails for a log that cannot be opened. */
  @Nullable List<Path> logs() throws IOException {
    if (isLocal() && Files.isSymbolicLink(file())) {
      return null;
    }
    List<Path> logs = new ArrayList<>();
    for (URI log : input.logs() != null ? input.logs() : listLogs()) {
      logs.add(reach(log));
    }
    for (String suffix : isLocal() && logs.isEmpty() ? LogIndex.SUFFIXES : List.<String>of()) {
      // The journal of a commit may be newer than the listing.
      Path journal = Path.of(file() + suffix);
      if (Files.isRegularFile(journal)) {
        logs.add(journal);
      }
    }
    for (Path log : logs) {
      Files.newByteChannel(log).close();
    }
    return logs;
  }

  private List<URI> listLogs() throws IOException {
    org.apache.hadoop.fs.Path hive = new org.apache.hadoop.fs.Path(input.uri());
    try {
      return new LogIndex(hive.getFileSystem(hadoop).listStatus(hive.getParent())).of(hive);
    } catch (IOException e) {
      listingFailure = e;
      throw e;
    }
  }

  /** Throws a fault of the storage that the library has only noted and read past. */
  void check() throws IOException {
    IOException failure = remoteFailure();
    if (failure != null) {
      throw failure;
    }
  }

  boolean hasFailed() {
    return remoteFailure() != null;
  }

  private @Nullable IOException remoteFailure() {
    for (HadoopFile file : remote) {
      if (file.failure() != null) {
        return file.failure();
      }
    }
    return listingFailure;
  }

  /** Why reading has failed. */
  enum Fault {
    CORRUPT,
    MISSING,
    UNREACHABLE
  }

  Fault faultOf(Exception thrown) {
    IOException failure = remoteFailure();
    for (Throwable cause = failure != null ? failure : thrown;
        cause != null;
        cause = cause.getCause()) {
      if (cause instanceof NoSuchFileException || cause instanceof FileNotFoundException) {
        return String.valueOf(cause.getMessage()).contains("Permission denied")
            ? Fault.UNREACHABLE
            : Fault.MISSING;
      }
      if (cause instanceof ChecksumException) {
        return Fault.CORRUPT;
      }
      if (cause instanceof AccessDeniedException) {
        return Fault.UNREACHABLE;
      }
    }
    return failure != null ? Fault.UNREACHABLE : Fault.CORRUPT;
  }

  @Override
  public void close() throws IOException {
    for (HadoopFile file : remote) {
      file.close();
    }
  }
}

package io.hivefs.spark;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveHeader;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/**
 * A source from any Hadoop file system. A remote one is copied to local disk, which keeps the heap
 * flat.
 */
final class OpenHive implements Closeable {
  private static final int START_BYTES = 8192;

  private final FileSystem remote;
  private final org.apache.hadoop.fs.Path file;
  private final List<Path> copies = new ArrayList<>();
  private @Nullable HiveFileSystem hive;

  OpenHive(URI uri, Configuration hadoop) throws IOException {
    file = new org.apache.hadoop.fs.Path(uri);
    remote = file.getFileSystem(hadoop);
  }

  /** Null if the file is no registry source. */
  @Nullable HiveFileSystem open(HiveOptions options) throws IOException {
    boolean local = "file".equals(file.toUri().getScheme());
    // Hadoop's checksums of local files cannot cope with a colon in a name.
    try (InputStream in = local ? Files.newInputStream(Path.of(file.toUri())) : remote.open(file)) {
      if (!HiveFileSystems.isSource(in.readNBytes(START_BYTES))) {
        return null;
      }
    }
    if (local) {
      hive = HiveFileSystems.open(Path.of(file.toUri()), options);
      return hive;
    }
    Path copy = fetch(file);
    // Only a dirty hive is worth a listing of its folder, which may hold thousands.
    hive =
        HiveFileSystems.open(
            copy,
            options.withLogs(
                options.logs().isEmpty() && mayNeedLogs(copy) ? fetchLogs() : List.of()));
    return hive;
  }

  private static boolean mayNeedLogs(Path copy) {
    try (HiveFileSystem stored =
        HiveFileSystems.open(copy, HiveOptions.defaults().withLogs(List.of()))) {
      return stored.format().equals("regf")
          && stored.header().map(HiveHeader::isDirty).orElse(true);
    } catch (IOException unreadableWithoutLogs) {
      return true;
    }
  }

  private List<Path> fetchLogs() throws IOException {
    List<Path> logs = new ArrayList<>();
    Pattern names = Pattern.compile(Pattern.quote(Registry.upcase(file.getName())) + "\\.LOG[12]?");
    for (FileStatus log :
        remote.listStatus(
            file.getParent(),
            sibling -> names.matcher(Registry.upcase(sibling.getName())).matches())) {
      if (log.isFile()) {
        logs.add(fetch(log.getPath()));
      }
    }
    return logs;
  }

  private Path fetch(org.apache.hadoop.fs.Path source) throws IOException {
    Path copy = Files.createTempFile("winreg", null);
    copies.add(copy);
    try (InputStream in = remote.open(source);
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    try {
      if (hive != null) {
        hive.close();
      }
    } finally {
      for (Path copy : copies) {
        Files.deleteIfExists(copy);
      }
    }
  }
}

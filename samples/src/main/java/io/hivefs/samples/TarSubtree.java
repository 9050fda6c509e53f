package io.hivefs.samples;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Packs a subtree with Commons Compress: {@code TarSubtree NTUSER.DAT /Software software.tar}. */
public final class TarSubtree {
  private TarSubtree() {}

  public static void main(String[] args) throws IOException {
    try (FileSystem hive = FileSystems.newFileSystem(Path.of(args[0]));
        Stream<Path> paths = Files.walk(hive.getPath(args[1]));
        TarArchiveOutputStream tar =
            new TarArchiveOutputStream(
                new BufferedOutputStream(Files.newOutputStream(Path.of(args[2]))), "UTF-8")) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
      for (Path path : (Iterable<Path>) paths::iterator) {
        tar.putArchiveEntry(new TarArchiveEntry(path, "." + path));
        if (Files.isRegularFile(path)) {
          Files.copy(path, tar);
        }
        tar.closeArchiveEntry();
      }
    }
  }
}

package io.hivefs.samples;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Copies a subtree, as text, into another file system: {@code CopyToJimfs NTUSER.DAT /Environment}.
 */
public final class CopyToJimfs {
  private CopyToJimfs() {}

  public static void main(String[] args) throws IOException {
    try (FileSystem hive = FileSystems.newFileSystem(Path.of(args[0]), Map.of("content", "text"));
        FileSystem memory = Jimfs.newFileSystem(com.google.common.jimfs.Configuration.unix());
        Stream<Path> paths = Files.walk(hive.getPath(args[1]))) {
      for (Path source : paths.toList()) {
        // Paths of different providers meet as text.
        Path copy = memory.getPath("/copy", hive.getPath(args[1]).relativize(source).toString());
        Files.copy(source, copy, COPY_ATTRIBUTES);
        System.out.println(copy + " " + Files.size(copy));
      }
    }
  }
}

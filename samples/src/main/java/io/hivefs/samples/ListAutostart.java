package io.hivefs.samples;

import io.hivefs.Registry;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.stream.Stream;

/** Lists what starts at logon: {@code ListAutostart NTUSER.DAT}. */
public final class ListAutostart {
  private ListAutostart() {}

  public static void main(String[] args) throws IOException {
    try (FileSystem hive = FileSystems.newFileSystem(Path.of(args[0]));
        Stream<Path> paths = Files.walk(hive.getPath("/"))) {
      PathMatcher autostart = hive.getPathMatcher("glob:**/CurrentVersion/{Run,RunOnce}/*");
      for (Path value : paths.filter(autostart::matches).filter(Files::isRegularFile).toList()) {
        System.out.println(
            value.getFileName() + " = " + Registry.value(value).asText().orElse("(binary)"));
      }
    }
  }
}

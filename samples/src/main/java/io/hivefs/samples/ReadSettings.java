package io.hivefs.samples;

import io.hivefs.Registry;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Reads typed values: {@code ReadSettings NTUSER.DAT}. */
public final class ReadSettings {
  private ReadSettings() {}

  public static void main(String[] args) throws IOException {
    try (FileSystem hive = FileSystems.newFileSystem(Path.of(args[0]))) {
      Path temp = hive.getPath("Environment\\TEMP");
      System.out.println(Files.getAttribute(temp, "registry:typeName"));
      System.out.println(
          Registry.readExpandedString(temp, Map.of("UserProfile", "C:\\Users\\Default")));
    }
  }
}

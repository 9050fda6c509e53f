package example;

import io.hivefs.Registry;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;

/**
 * Opens a hive and resolves a URI through the JDK, which works only if the provider is installed.
 */
public final class ReadRunEntry {
  private ReadRunEntry() {}

  public static void main(String[] args) throws IOException {
    try (FileSystem hive = FileSystems.newFileSystem(Path.of(args[0]))) {
      Path entry = hive.getPath("/Software/Microsoft/Windows/CurrentVersion/Run/Updater");
      System.out.println(Registry.readString(Path.of(entry.toUri())));
    }
  }
}

import io.hivefs.testkit.RawHive;
import java.nio.file.*;

/** Writes sample.hive. Run it with the provider's test classes on the class path. */
class MakeSample {
  public static void main(String[] args) throws Exception {
    RawHive raw = new RawHive();
    raw.root.key("Environment").value("TEMP", 2, RawHive.utf16("%USERPROFILE%\\Temp\0"));
    raw.root.key("Software|Microsoft|Windows|CurrentVersion|Run").string("Updater", "C:\\Tools\\updater.exe /quiet");
    raw.time = java.time.Instant.parse("2024-01-31T12:00:00Z");
    Files.write(Path.of(args[0]), raw.build());
  }
}

package io.hivefs.cli.command;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.archive.Archives;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The library's read options as flags. */
public final class ReadOptions {
  @Option(
      names = "--content",
      paramLabel = "raw|text",
      description =
          "Choose how a value is read. With raw, the default, you get its stored bytes."
              + " With text, strings and numbers become lines of UTF-8.")
  public @Nullable String content;

  @Option(
      names = "--on-damage",
      paramLabel = "skip|fail",
      description =
          "Choose what happens at a record that cannot be read. With skip, the default,"
              + " it is left out and reported. With fail, the command stops.")
  @Nullable String onDamage;

  @Option(
      names = "--logs",
      paramLabel = "auto|none|FILE",
      description =
          "Transaction logs are the LOG1 and LOG2 files beside a hive, which hold"
              + " changes that Windows had not yet written into it. They are applied in memory,"
              + " and no file changes. The default, auto, finds them; none ignores them. To"
              + " choose logs yourself, give this flag once for each file.")
  public List<String> logs = new ArrayList<>();

  @Option(
      names = "--log-steps",
      paramLabel = "N",
      description =
          "Apply only the first N entries of the logs, to see an earlier state. The command history"
              + " lists the steps.")
  @Nullable String logSteps;

  @Option(
      names = "--deleted",
      description =
          "Also show deleted keys and values whose records are still in the file. Their"
              + " names end in %%del.")
  public boolean deleted;

  @Option(
      names = "--charset",
      paramLabel = "NAME",
      description =
          "Read Windows 9x files, and .reg files that are not Unicode, in this code page."
              + " The default is windows-1252.")
  @Nullable String charset;

  @Option(
      names = "--user",
      paramLabel = "SID|NAME",
      description =
          "When the source is a Windows volume, show this user's hive as"
              + " HKEY_CURRENT_USER. Give the user's security identifier (SID) or the name of"
              + " the profile folder.")
  public @Nullable String user;

  @Option(
      names = "--base",
      paramLabel = "HIVE",
      description =
          "Merge the source, a layered hive of a Windows container, over this base hive. For"
              + " several layers, give this flag once for each, the nearest first.")
  List<String> bases = new ArrayList<>();

  @Option(
      names = "--layout",
      paramLabel = "auto|files",
      description =
          "Choose how a folder or an archive is shown. With auto, the default, a Windows volume"
              + " becomes one registry. With files, every registry file is shown at its own place.")
  @Nullable String layout;

  @Option(
      names = "--view",
      paramLabel = "native|32",
      description =
          "With 32, show the registry as a 32-bit program on 64-bit Windows sees it. The default"
              + " is native.")
  public @Nullable String view;

  @Option(
      names = "--mapped",
      description =
          "Read files through a memory map. This is the default, except on"
              + " Windows, for a folder, and for commands that keep running, such as shell and mount.")
  boolean mapped;

  @Option(
      names = "--no-mapped",
      description =
          "Read files without a memory map, which gives clearer errors on a failing disk.")
  boolean notMapped;

  @Option(
      names = "--fragments",
      description =
          "Show whatever keys and values the file holds, even if it is no whole hive: one that"
              + " lost its start, or pieces carved from a disk or from memory. Those whose parent"
              + " is missing are under /lost+found%%del.")
  boolean fragments;

  /** Windows cannot replace or delete a file while it is mapped. */
  private boolean mapsByDefault = File.separatorChar == '/';

  private Map<String, Object> inherited = Map.of();

  private Map<String, Object> given() {
    Map<String, Object> env = new HashMap<>(inherited);
    put(env, "charset", charset);
    put(env, "user", user);
    put(env, "layout", layout);
    put(env, "view", view);
    put(env, "logs", logs.isEmpty() ? null : String.join(File.pathSeparator, logs));
    put(env, "logSteps", logSteps);
    put(env, "deleted", deleted ? "true" : null);
    put(env, "content", content);
    put(env, "onDamage", onDamage);
    if (mapped && notMapped) {
      throw new IllegalArgumentException("give --mapped or --no-mapped, not both");
    }
    put(env, "mapped", mapped || notMapped ? String.valueOf(mapped) : null);
    put(env, "fragments", fragments ? "true" : null);
    return env;
  }

  private static void put(Map<String, Object> env, String key, @Nullable Object value) {
    if (value != null) {
      env.put(key, value);
    }
  }

  boolean areDefault() {
    return given().isEmpty() && bases.isEmpty();
  }

  /** Whether a flag was given that has no meaning for an edit. */
  public boolean areForReadingOnly() {
    return deleted
        || mapped
        || fragments
        || content != null
        || onDamage != null
        || charset != null
        || layout != null
        || logSteps != null
        || !bases.isEmpty();
  }

  public HiveOptions toOptions() {
    Map<String, Object> env = given();
    env.putIfAbsent("onDamage", "skip");
    env.putIfAbsent("mapped", String.valueOf(mapsByDefault));
    return LibraryOptions.parse(env);
  }

  /** For a process that runs for long: its files may be shortened or unplugged meanwhile. */
  public void staysOpen() {
    mapsByDefault = false;
  }

  public HiveFileSystem open(String source) throws IOException {
    return open(source, toOptions());
  }

  HiveFileSystem open(String source, HiveOptions options) throws IOException {
    if (bases.isEmpty()) {
      Path file = locate(source);
      // Before JDK 22 nothing unmaps a closed file, so a folder's maps would pile up.
      boolean hasManyFiles = Files.isDirectory(file) && !given().containsKey("mapped");
      return LibraryOptions.open(file, hasManyFiles ? options.withMapped(false) : options);
    }
    List<Path> files = new ArrayList<>();
    for (String base : bases) {
      files.add(locate(base));
    }
    return HiveFileSystems.compose().mountLayered("/", locate(source), files).open(options);
  }

  /**
   * Also takes {@code archive.zip!/inner/path}, where the inner path may lead into another archive.
   * A file that really has such a name comes first. Archives stay open until the process ends.
   */
  public static Path locate(String source) throws IOException {
    FileSystem within = FileSystems.getDefault();
    int start = 0;
    for (int mark = source.indexOf('!'); mark >= 0; mark = source.indexOf('!', mark + 1)) {
      if (source.startsWith("/", mark + 1) || source.startsWith("\\", mark + 1)) {
        Path archive = within.getPath(source.substring(start, mark));
        if (Files.isRegularFile(archive)
            && !Files.exists(within.getPath(source.substring(start)))) {
          within = Archives.open(archive);
          start = mark + 1;
        }
      }
    }
    return within.getPath(source.substring(start));
  }

  /** Takes from the shell whatever this command line does not say. */
  public void inherit(ReadOptions shell) {
    inherited = shell.given();
    bases = bases.isEmpty() ? shell.bases : bases;
    staysOpen();
  }
}

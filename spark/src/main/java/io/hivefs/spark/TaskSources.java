package io.hivefs.spark;

import static java.util.Objects.requireNonNull;

import io.hivefs.Diagnostic;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveHeader;
import io.hivefs.HiveOptions;
import io.hivefs.archive.Archives;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Opens the registry files of one task, one at a time, and counts what it cannot read in full. */
final class TaskSources implements Closeable {
  private static final int START_BYTES = 8192;

  /** An archive can be made to hold itself. */
  private static final int MAX_NESTING = 3;

  private record Archive(String name, FileSystem content, Iterator<Path> members) {}

  private final RowReader.Plan plan;
  private final HiveOptions options;
  private final Iterator<InputFile> inputs;
  private final ArrayDeque<Archive> archives = new ArrayDeque<>();
  private @Nullable Storage storage;
  private @Nullable HiveFileSystem hive;
  private String name = "";
  private InternalRow partition = InternalRow.empty();
  private long corrupt;
  private long missing;
  private long damage;
  private long dirty;
  private long others;

  TaskSources(RowReader.Plan plan, List<InputFile> inputs) {
    this.plan = plan;
    this.inputs = inputs.iterator();
    options = plan.options().hiveOptions();
  }

  /** The file that was opened last. One in an archive is written {@code ARCHIVE!/PATH}. */
  String name() {
    return name;
  }

  InternalRow partition() {
    return partition;
  }

  /** Closes the current source and opens the next. Null at the end. */
  @Nullable HiveFileSystem next() throws IOException {
    closeHive();
    if (storage != null) {
      storage.check();
    }
    while (hive == null) {
      Archive archive = archives.peek();
      if (archive == null) {
        close();
        if (!inputs.hasNext()) {
          return null;
        }
        openInput(inputs.next());
      } else if (archive.members.hasNext()) {
        Path member = archive.members.next();
        name = archive.name + "!" + member;
        open(member);
      } else {
        archives.pop().content.close();
      }
    }
    return hive;
  }

  private void openInput(InputFile input) throws IOException {
    name = new org.apache.hadoop.fs.Path(input.uri()).toString();
    partition = input.partition();
    boolean readsAll = plan.needsWholeHives() && !plan.options().isArchive(name);
    storage = new Storage(input, plan.hadoop().value().value(), readsAll);
    open(storage.file());
  }

  private void open(Path file) throws IOException {
    if (plan.options().isArchive(name)) {
      enter(file);
    } else if (plan.files().acceptsFile(name, partition)) {
      if (isSource(file)) {
        hive = archives.isEmpty() ? openWithLogs(file) : HiveFileSystems.open(file, options);
        requireNonNull(storage).check();
      } else {
        others++;
      }
    }
  }

  private static boolean isSource(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return HiveFileSystems.isSource(in.readNBytes(START_BYTES));
    }
  }

  private void enter(Path zip) throws IOException {
    if (archives.size() == MAX_NESTING) {
      throw new IOException("it lies within " + MAX_NESTING + " archives, which is the limit");
    }
    FileSystem content = Archives.open(zip);
    try (Stream<Path> tree = Files.walk(content.getPath("/"))) {
      // macOS adds a file "._NAME" for the attributes of each file.
      List<Path> members =
          tree.filter(Files::isRegularFile)
              .filter(member -> !String.valueOf(member.getFileName()).startsWith("._"))
              .sorted()
              .toList();
      archives.push(new Archive(name, content, members.iterator()));
    } catch (IOException | RuntimeException e) {
      content.close();
      throw e;
    }
  }

  /** Only a hive that is dirty, or unreadable by itself, is worth a search for its logs. */
  private HiveFileSystem openWithLogs(Path file) throws IOException {
    if (options.logs().isPresent()) {
      return HiveFileSystems.open(file, options);
    }
    try {
      HiveFileSystem stored = HiveFileSystems.open(file, options.withLogs(List.of()));
      if (!stored.format().equals("regf")
          || !stored.header().map(HiveHeader::isDirty).orElse(true)) {
        return stored;
      }
      stored.close();
    } catch (IOException unreadableWithoutLogs) {
      // If the logs do not help, the next attempt fails in the same way.
    }
    List<Path> logs = requireNonNull(storage).logs();
    return HiveFileSystems.open(file, logs == null ? options : options.withLogs(logs));
  }

  /** Gives up the current source if an option allows that, and otherwise fails by its name. */
  void skipOrFail(Exception thrown) throws IOException {
    Storage.Fault fault = storage == null ? Storage.Fault.UNREACHABLE : storage.faultOf(thrown);
    boolean isCorrupt = fault == Storage.Fault.CORRUPT && plan.options().ignoresCorrupt();
    boolean isMissing = fault == Storage.Fault.MISSING && plan.options().ignoresMissing();
    String reason = fault == Storage.Fault.CORRUPT ? thrown.getMessage() : thrown.toString();
    if (!isCorrupt && !isMissing) {
      throw new IOException("cannot read " + name + ": " + reason, thrown);
    }
    LoggerFactory.getLogger(TaskSources.class).warn("Skipped the rest of {}: {}", name, reason);
    corrupt += isCorrupt ? 1 : 0;
    missing += isMissing ? 1 : 0;
    if (hive != null) {
      hive.close();
      hive = null;
    }
    if (archives.isEmpty() || isMissing || requireNonNull(storage).hasFailed()) {
      close();
    }
  }

  CustomTaskMetric[] metrics() {
    return new CustomTaskMetric[] {
      Metrics.count(new Metrics.CorruptFiles(), corrupt),
      Metrics.count(new Metrics.MissingFiles(), missing),
      Metrics.count(new Metrics.SkippedDamage(), damage),
      Metrics.count(new Metrics.DirtyHives(), dirty),
      Metrics.count(new Metrics.OtherFiles(), others)
    };
  }

  private void closeHive() throws IOException {
    try (HiveFileSystem open = hive) {
      hive = null;
      for (Diagnostic found : open == null ? List.<Diagnostic>of() : open.diagnostics()) {
        damage += found.isDamage() ? 1 : 0;
        dirty += found.code() == Diagnostic.Code.DIRTY ? 1 : 0;
      }
    }
  }

  /** Ends the current input file. */
  @Override
  public void close() throws IOException {
    Storage open = storage;
    try (open) {
      closeHive();
      while (!archives.isEmpty()) {
        archives.pop().content.close();
      }
    } finally {
      storage = null;
    }
  }
}

package io.hivefs.internal.source;

import io.hivefs.HiveOptions;
import io.hivefs.internal.compose.ComposedTree;
import io.hivefs.internal.compose.View32;
import io.hivefs.internal.image.ImageTree;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.ChangedFileException;
import io.hivefs.internal.io.Stores;
import io.hivefs.internal.policy.PolicyTree;
import io.hivefs.internal.regf.EditableOpener;
import io.hivefs.internal.regf.RegfOpener;
import io.hivefs.internal.regf.record.BaseBlock;
import io.hivefs.internal.regf.write.HiveHome;
import io.hivefs.internal.regtext.RegTextTree;
import io.hivefs.internal.source.disk.AtomicFile;
import io.hivefs.internal.source.disk.Disk;
import io.hivefs.internal.tree.Tree;
import io.hivefs.internal.tree.edit.WritableTree;
import io.hivefs.internal.volume.RegistryFile;
import io.hivefs.internal.volume.Survey;
import io.hivefs.internal.win9x.CregTree;
import io.hivefs.internal.wine.WineTree;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Recognises a source by its content, and opens it with the format that it needs. */
public final class Sources {
  private static final int ATTEMPTS = 10;

  private Sources() {}

  /** Returns why this path is no registry source, or null if it is one. */
  public static @Nullable FileSystemException whyForeign(Path source) throws IOException {
    if (Files.isDirectory(source)) {
      return Containers.outermost().holdsRegistry(source)
          ? null
          : new ForeignFileException(source.toString(), "a folder with no registry file in it");
    }
    try {
      Format.of(source.toString(), headOf(source));
      return null;
    } catch (ForeignFileException e) {
      return e;
    }
  }

  static byte[] headOf(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new ForeignFileException(
          file.toString(), attributes.isDirectory() ? "a folder" : "a pipe or a device");
    }
    return Stores.head(file, Format.HEAD_SIZE);
  }

  public static Tree open(Path source, HiveOptions options) throws IOException {
    checkCombination(options);
    if (options.fragments()) {
      return inView(Fragments.open(source, options), options);
    }
    if (options.create() && Files.notExists(source)) {
      try {
        return create(source, options);
      } catch (FileAlreadyExistsException madeMeanwhile) {
        // Then it is opened like any other.
      }
    }
    if (Files.isDirectory(source)) {
      return Containers.outermost().openFolder(source, options);
    }
    byte[] head = headOf(source);
    if (!recognises(head) && (Format.isZip(head) || Survey.isNamedZip(source))) {
      return Containers.outermost().openArchive(source, options);
    }
    LogFiles logs = new LogFiles(source, options.logs().orElse(null));
    Tree tree;
    try {
      tree = openFile(Format.of(source.toString(), head), source, logs, false, options, Disk.REAL);
    } catch (FileSystemException refusal) {
      throw Fragments.advising(refusal, head, () -> Files.newInputStream(source));
    }
    return options.view() == HiveOptions.View.NATIVE ? tree : inView(tree, options);
  }

  private static Tree inView(Tree file, HiveOptions options) throws IOException {
    Tree view = View32.ofFile(file, options);
    return writes(options) && view instanceof ComposedTree composed
        ? new ImageTree(composed, ImageTree.Witness.NONE, options)
        : view;
  }

  /** Opens a file of a machine or a collection. */
  static Tree openPart(RegistryFile file, HiveOptions options, Disk disk) throws IOException {
    Path path = file.path();
    LogFiles logs = new LogFiles(path, options.logs().orElse(null), file.logs());
    byte[] head = headOf(path);
    try {
      return openFile(Format.of(path.toString(), head), path, logs, true, options, disk);
    } catch (FileSystemException refusal) {
      throw Fragments.advising(refusal, head, () -> Files.newInputStream(path));
    }
  }

  private static Tree openFile(
      Format format, Path file, LogFiles logs, boolean isPart, HiveOptions options, Disk disk)
      throws IOException {
    Tree tree =
        writes(options) && format == Format.REGF && options.commit() != HiveOptions.Commit.NEVER
            ? HiveFile.open(file, options, disk)
            : openWholeState(format, file, logs, isPart, options);
    if (tree instanceof WritableTree hive) {
      HiveOptions reading = ComposedTree.readOnly(options).withOnDamage(HiveOptions.OnDamage.SKIP);
      hive.setCommitted(() -> openWholeState(format, file, logs, isPart, reading).from(file));
    }
    return format == Format.REGF ? tree.from(file).withLogs(logs) : tree.from(file);
  }

  /** Opens again if a commit got in between. */
  private static Tree openWholeState(
      Format format, Path source, LogFiles logs, boolean isPart, HiveOptions options)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        ByteStore store =
            isPart || (options.onDemand() && !writes(options))
                ? Stores.openInPlace(source, options.mapped())
                : Stores.open(source, options.mapped());
        return open(format, store, source, logs, options);
      } catch (ChangedFileException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(attempt * 1_000_000L);
      }
    }
  }

  /**
   * Logs belong to a hive only while its name leads to the same header: a commit changes the logs
   * of a file that it has replaced, or has made clean.
   */
  private static Tree openRegf(
      ByteStore store, @Nullable Path file, LogFiles logs, HiveOptions options) throws IOException {
    byte[] header = store.head(BaseBlock.SECTOR);
    try {
      return RegfOpener.open(store, logs, options);
    } finally {
      if (file != null
          && new BaseBlock(header).isDirty()
          && !Arrays.equals(header, Stores.head(file, BaseBlock.SECTOR))) {
        throwChanged(file);
      }
    }
  }

  private static void throwChanged(Path file) throws ChangedFileException {
    throw ChangedFileException.whileReading(file.toString());
  }

  /** Makes a new hive, at once, in a file that does not exist or in memory. */
  public static Tree create(@Nullable Path file, HiveOptions given) throws IOException {
    HiveOptions options = given.withCreate(true);
    checkCombination(options);
    if (file != null) {
      AtomicFile.write(file, false, EditableOpener.newHive(options), Disk.REAL);
      return open(file, options);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    EditableOpener.newHive(options).writeTo(bytes);
    return open(bytes.toByteArray(), options);
  }

  private static boolean writes(HiveOptions options) {
    return options.accessMode() == HiveOptions.AccessMode.READ_WRITE;
  }

  public static Tree open(byte[] source, HiveOptions options) throws IOException {
    checkCombination(options);
    ByteStore store = ByteStore.copyOf("the given bytes", source);
    if (options.fragments()) {
      return inView(Fragments.open(store, options), options);
    }
    byte[] head = store.head(Format.HEAD_SIZE);
    LogFiles logs = new LogFiles(null, options.logs().orElse(null));
    try {
      return inView(open(Format.of(store.name(), head), store, null, logs, options), options);
    } catch (FileSystemException refusal) {
      throw Fragments.advising(refusal, head, () -> new ByteArrayInputStream(source));
    }
  }

  private static Tree open(
      Format format, ByteStore store, @Nullable Path file, LogFiles logs, HiveOptions options)
      throws IOException {
    try {
      if (writes(options) && format != Format.REGF) {
        throw new FileSystemException(
            store.name(), null, "only regf hives can be written; save it as one first");
      }
      return switch (format) {
        case REGF ->
            writes(options)
                ? EditableOpener.open(store, logs, logs, HiveHome.NOWHERE, options)
                : openRegf(store, file, logs, options);
        case CREG -> new CregTree(store, options);
        case REG_TEXT -> RegTextTree.open(store, options);
        case POLICY -> PolicyTree.open(store, options);
        case WINE -> WineTree.open(store, options);
      };
    } catch (IOException | RuntimeException e) {
      store.close();
      throw e;
    }
  }

  private static void checkCombination(HiveOptions options) {
    boolean writes = writes(options);
    if (options.create() && !writes) {
      throw new IllegalArgumentException("create=true needs accessMode=readWrite");
    }
    if (options.create() && options.commit() == HiveOptions.Commit.NEVER) {
      throw new IllegalArgumentException("create=true writes a file, so commit cannot be never");
    }
    if (writes && options.content() == HiveOptions.Content.TEXT) {
      throw new IllegalArgumentException(
          "content=text is read-only; use content=raw or accessMode=readOnly");
    }
    if (writes && options.fragments()) {
      throw new IllegalArgumentException(
          "fragments=true is read-only; use fragments=false or accessMode=readOnly");
    }
    if (writes && options.logSteps().isPresent()) {
      throw new IllegalArgumentException(
          "logSteps is read-only; save that state with saveAs, and edit the copy");
    }
    if (writes && options.deleted()) {
      throw new IllegalArgumentException(
          "deleted=true is read-only; use deleted=false or accessMode=readOnly");
    }
  }

  public static boolean recognises(byte[] start) {
    try {
      Format.of("", Arrays.copyOf(start, Math.min(start.length, Format.HEAD_SIZE)));
      return true;
    } catch (ForeignFileException e) {
      return false;
    }
  }
}

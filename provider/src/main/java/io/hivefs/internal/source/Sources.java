package io.hivefs.internal.source;

import static java.util.Objects.requireNonNull;

import io.hivefs.HiveOptions;
import io.hivefs.internal.compose.Machine;
import io.hivefs.internal.compose.Volume;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Stores;
import io.hivefs.internal.regf.EditableOpener;
import io.hivefs.internal.regf.HiveHome;
import io.hivefs.internal.regf.RegfOpener;
import io.hivefs.internal.regtext.RegTextTree;
import io.hivefs.internal.tree.Tree;
import io.hivefs.internal.win9x.CregTree;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Recognises a source by its content, and opens it with the format that it needs. */
public final class Sources {
  private Sources() {}

  /** Returns why this path is no registry source, or null if it is one. */
  public static @Nullable FileSystemException whyForeign(Path source) throws IOException {
    try {
      formatOf(source);
      return null;
    } catch (ForeignFileException e) {
      return e;
    }
  }

  private static Format formatOf(Path source) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(source, BasicFileAttributes.class);
    if (attributes.isDirectory() && Volume.at(source) != null) {
      return Format.VOLUME;
    }
    if (!attributes.isRegularFile()) {
      throw new ForeignFileException(
          source.toString(),
          attributes.isDirectory()
              ? "a folder without Windows/System32/config"
              : "a pipe or a device");
    }
    return Format.of(source.toString(), Stores.head(source, Format.HEAD_SIZE));
  }

  public static Tree open(Path source, HiveOptions options) throws IOException {
    checkCombination(options);
    if (options.create() && Files.notExists(source)) {
      return create(source, options);
    }
    Format format = formatOf(source);
    if (format == Format.VOLUME) {
      return Machine.open(requireNonNull(Volume.at(source)), Sources::openFile, options);
    }
    return (writes(options) && format == Format.REGF
            ? HiveFile.open(source, options, AtomicFile.UNGUARDED)
            : open(format, Stores.open(source), source, options))
        .from(source);
  }

  private static Tree openFile(Path hive, HiveOptions options) throws IOException {
    if (Files.isDirectory(hive)) {
      throw new ForeignFileException(hive.toString(), "a folder");
    }
    return open(hive, options);
  }

  /** Makes a new hive, at once, in a file that does not exist or in memory. */
  public static Tree create(@Nullable Path file, HiveOptions given) throws IOException {
    HiveOptions options = given.withCreate(true);
    checkCombination(options);
    if (file != null) {
      AtomicFile.write(file, false, EditableOpener.newHive(options), AtomicFile.UNGUARDED);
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
    return open(Format.of(store.name(), store.head(Format.HEAD_SIZE)), store, null, options);
  }

  private static Tree open(Format format, ByteStore store, @Nullable Path file, HiveOptions options)
      throws IOException {
    try {
      if (writes(options) && format != Format.REGF) {
        throw new FileSystemException(
            store.name(), null, "only regf hives can be written; save it as one first");
      }
      LogFiles logs = new LogFiles(file, options.logs().orElse(null));
      return switch (format) {
        case REGF ->
            writes(options)
                ? EditableOpener.open(store, logs, logs, HiveHome.NOWHERE, options)
                : RegfOpener.open(store, logs, options);
        case CREG -> new CregTree(store, options);
        case REG_TEXT -> RegTextTree.open(store, options);
        case VOLUME -> throw new IllegalArgumentException("a volume is no single file");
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
    if (writes && options.content() == HiveOptions.Content.TEXT) {
      throw new IllegalArgumentException(
          "content=text is read-only; use content=raw or accessMode=readOnly");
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

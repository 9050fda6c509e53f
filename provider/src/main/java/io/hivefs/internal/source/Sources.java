package io.hivefs.internal.source;

import io.hivefs.HiveOptions;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.regf.EditableOpener;
import io.hivefs.internal.regf.HiveHome;
import io.hivefs.internal.regf.RegfOpener;
import io.hivefs.internal.tree.Tree;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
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
    if (!attributes.isRegularFile()) {
      throw new ForeignFileException(
          source.toString(), attributes.isDirectory() ? "a folder" : "a pipe or a device");
    }
    return Format.of(source.toString(), Stores.head(source, Format.HEAD_SIZE));
  }

  public static Tree open(Path source, HiveOptions options) throws IOException {
    checkCombination(options);
    if (options.create() && Files.notExists(source)) {
      return create(source, options);
    }
    Format format = formatOf(source);
    if (writes(options) && format == Format.REGF) {
      return HiveFile.open(source, options, AtomicFile.UNGUARDED);
    }
    return open(format, Stores.open(source), source, options);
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
}

package io.hivefs;

import io.hivefs.internal.nio.HivePath;
import io.hivefs.internal.nio.Lookup;
import io.hivefs.internal.tree.FileName;
import io.hivefs.internal.tree.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * What {@link Files} cannot say about a path of a {@link HiveFileSystem}: typed values and handles.
 * A path of another provider gives {@link ProviderMismatchException}. Links are followed.
 */
public final class Registry {
  private Registry() {}

  /** Returns the key or the value at this path. */
  public static RegistryEntry entry(Path path, LinkOption... options) throws IOException {
    return Lookup.entry(HivePath.from(path), options);
  }

  /**
   * Returns the key at this path.
   *
   * @throws NotDirectoryException if it is a value
   */
  public static RegistryKey key(Path path) throws IOException {
    return Lookup.key(HivePath.from(path));
  }

  /** Returns the value at this path, also where a subkey beside it has the same name. */
  public static RegistryValue value(Path path) throws IOException {
    return Lookup.valueEvenIfShadowed(HivePath.from(path));
  }

  /** Reads a string, as {@link RegistryValue#asString()} does. */
  public static String readString(Path path) throws IOException {
    return value(path).asString();
  }

  /** Reads and expands a string, as {@link RegistryValue#asExpandedString} does. */
  public static String readExpandedString(Path path, Map<String, String> variables)
      throws IOException {
    return value(path).asExpandedString(variables);
  }

  /** Reads a multi-string, as {@link RegistryValue#asStrings()} does. */
  public static List<String> readStrings(Path path) throws IOException {
    return value(path).asStrings();
  }

  /** Reads a DWORD, as {@link RegistryValue#asInt()} does. */
  public static int readInt(Path path) throws IOException {
    return value(path).asInt();
  }

  /** Reads a DWORD or QWORD, as {@link RegistryValue#asLong()} does. */
  public static long readLong(Path path) throws IOException {
    return value(path).asLong();
  }

  /** Reads a FILETIME, as {@link RegistryValue#asInstant()} does. */
  public static Instant readInstant(Path path) throws IOException {
    return value(path).asInstant();
  }

  /**
   * Returns the file name of a stored name. It is always one name, never {@code .} or {@code ..}.
   */
  public static String toFileName(String storedName) {
    return FileName.escape(storedName);
  }

  /** Returns the stored name that a file name stands for, without any suffix. */
  public static String toStoredName(String fileName) {
    return FileName.parse(fileName).stored();
  }

  /**
   * Returns a name in upper case by Windows' table. Names are the same if these forms are equal.
   */
  public static String upcase(String name) {
    return Names.upcase(name);
  }
}

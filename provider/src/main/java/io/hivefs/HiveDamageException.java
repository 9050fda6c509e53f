package io.hivefs;

import java.nio.file.FileSystemException;

/** A record is not what the format requires. Other records of the source stay readable. */
public final class HiveDamageException extends FileSystemException {
  private static final long serialVersionUID = 1;

  /** The position in the file. */
  private final long offset;

  /** What the format requires. */
  private final String expected;

  /** What the file holds. */
  private final String found;

  /** Describes damage that was met at {@code path}, the text of a path inside the hive. */
  public HiveDamageException(String path, long offset, String expected, String found) {
    super(
        path,
        null,
        "damage at offset 0x"
            + Long.toHexString(offset)
            + ": expected "
            + expected
            + ", found "
            + found);
    this.offset = offset;
    this.expected = expected;
    this.found = found;
  }

  /** Returns the position of the damage, counted from the start of the file. */
  public long offset() {
    return offset;
  }

  /** Returns what the format requires there. */
  public String expected() {
    return expected;
  }

  /** Returns what the file holds there. */
  public String found() {
    return found;
  }
}

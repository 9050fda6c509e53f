package io.hivefs.internal.regf;

import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.tree.BadRecord;
import java.io.IOException;

/** The bins of a hive as cells. Every offset from the file passes through {@link #open}. */
final class Cells {
  /** The offset that refers to nothing. */
  static final int NONE = -1;

  static final int PAGE = 4096;
  static final int BIN_HEADER = 32;

  final ByteStore store;
  final int minorVersion;

  /** The position of the first bin in the file. */
  final int base;

  /** The bytes before a record: its size, and in version 1.1 the offset of the cell before. */
  final int headerSize;

  Cells(ByteStore store, int base, int minorVersion) {
    this.store = store;
    this.base = base;
    this.minorVersion = minorVersion;
    this.headerSize = minorVersion == 1 ? 8 : 4;
  }

  /** The bytes from the first bin to the end of the file, which may be more than is declared. */
  long length() {
    return Math.max(0, store.size() - base);
  }

  long position(int offset) {
    return base + Integer.toUnsignedLong(offset);
  }

  /** Whether a cell with a few bytes of record could lie at this offset. */
  boolean contains(int offset) {
    return offset >= BIN_HEADER && (offset & 3) == 0 && offset + 8L <= length();
  }

  /** Opens the allocated cell that the record at {@code from} refers to as {@code what}. */
  Cell open(int offset, int from, String what) throws IOException, BadRecord {
    if (!contains(offset)) {
      throw outside(offset, from, what);
    }
    long position = position(offset);
    byte[] block = store.blockAt(position);
    int at = (int) position & ByteStore.BLOCK_MASK;
    int size = -Bytes.i32(block, at);
    if (size < 8 || (size & 3) != 0 || position + size > store.size()) {
      throw badSize(position, size, what);
    }
    return new Cell(this, offset, block, at + headerSize, size - headerSize);
  }

  /** Views bytes as a record whatever the cell header says. They must lie within the file. */
  Cell carve(int offset, int recordSize) throws IOException {
    long position = position(offset);
    return new Cell(
        this,
        offset,
        store.blockAt(position),
        ((int) position & ByteStore.BLOCK_MASK) + headerSize,
        recordSize);
  }

  private BadRecord outside(int offset, int from, String what) {
    String why =
        offset < 0 || offset + 8L > length() ? ", outside the file" : ", where no cell can start";
    return new BadRecord(
        from == NONE ? BaseBlock.ROOT : position(from),
        "the offset of " + what,
        Bytes.hex(Integer.toUnsignedLong(offset)) + why);
  }

  private BadRecord badSize(long position, int size, String what) {
    String found =
        size == 0
            ? "zeros"
            : size < 0
                ? "a free cell"
                : "a cell of "
                    + size
                    + " bytes"
                    + (position + size > store.size() ? " that passes the end of the file" : "");
    return new BadRecord(position, what, found);
  }
}

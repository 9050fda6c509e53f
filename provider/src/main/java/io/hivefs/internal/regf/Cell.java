package io.hivefs.internal.regf;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.tree.BadRecord;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * One record, viewed in its cached block without a copy. Fields may be read only within what {@link
 * #need} has granted. It belongs to one thread.
 */
final class Cell {
  final int offset;

  /** The bytes available to the record. */
  final int size;

  private final Cells cells;
  byte[] bytes;
  int start;

  Cell(Cells cells, int offset, byte[] block, int start, int size) {
    this.cells = cells;
    this.offset = offset;
    this.bytes = block;
    this.start = start;
    this.size = size;
  }

  /** The position of the record, after the cell's header. */
  long recordPosition() {
    return cells.position(offset) + cells.headerSize;
  }

  /** Makes the first bytes readable. They are copied only if they span two blocks. */
  Cell need(long length, String what) throws IOException, BadRecord {
    if (length > size) {
      throw tooSmall(length, what);
    }
    if (start + length > bytes.length) {
      bytes = cells.store.read(recordPosition(), (int) length);
      start = 0;
    }
    return this;
  }

  /** Like {@link #need}, and checks the two letters that start the record. */
  Cell expect(String signature, int length, String what) throws IOException, BadRecord {
    need(2, what);
    if (!is(signature)) {
      throw bad(what + " ('" + signature + "')", describeSignature());
    }
    return need(length, what);
  }

  boolean is(String signature) {
    return bytes[start] == signature.charAt(0) && bytes[start + 1] == signature.charAt(1);
  }

  String describeSignature() {
    boolean letters =
        bytes[start] >= 'a'
            && bytes[start] <= 'z'
            && bytes[start + 1] >= 'a'
            && bytes[start + 1] <= 'z';
    return letters
        ? "'" + new String(bytes, start, 2, US_ASCII) + "'"
        : "the bytes " + HexFormat.ofDelimiter(" ").formatHex(bytes, start, start + 2);
  }

  int u16(int field) {
    return Bytes.u16(bytes, start + field);
  }

  int i32(int field) {
    return Bytes.i32(bytes, start + field);
  }

  long i64(int field) {
    return Bytes.i64(bytes, start + field);
  }

  String name(int field, int byteCount, boolean compressed) throws IOException, BadRecord {
    need(field + byteCount, "a record with its name");
    if (compressed) {
      return Bytes.latin1(bytes, start + field, byteCount);
    }
    if (byteCount % 2 != 0) {
      throw bad("a UTF-16 name", "an odd length, " + byteCount);
    }
    return Bytes.utf16(bytes, start + field, byteCount);
  }

  byte[] copy(int field, int length, String what) throws IOException, BadRecord {
    long end = field + Integer.toUnsignedLong(length);
    if (end > size) {
      throw tooSmall(end, what);
    }
    return start + end <= bytes.length
        ? Arrays.copyOfRange(bytes, start + field, start + field + length)
        : cells.store.read(recordPosition() + field, length);
  }

  BadRecord tooSmall(long length, String what) {
    return bad(what + " of " + length + " bytes", "a cell that holds " + size);
  }

  BadRecord bad(String expected, String found) {
    return new BadRecord(cells.position(offset), expected, found);
  }
}

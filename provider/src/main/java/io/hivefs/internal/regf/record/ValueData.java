package io.hivefs.internal.regf.record;

import io.hivefs.internal.io.Block;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.tree.damage.BadRecord;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Finds a value's bytes: in its record, in one cell, or in the segments of a {@code db} record. */
public final class ValueData {
  public static final int SEGMENT = 16_344;
  static final int SEGMENT_COUNT = 2;
  static final int SEGMENT_LIST = 4;
  public static final int BIG_HEADER = 8;

  private static final String WHAT = "value data";

  /** Receives each cell that belongs to the data, with the data bytes in it: 0 for bookkeeping. */
  public interface Visitor {
    void visit(Cell cell, int dataBytes) throws IOException, BadRecord;
  }

  /** Opens a cell that should have room for this many bytes. */
  public interface Opener {
    Cell open(int offset, int from, String what) throws IOException, BadRecord;
  }

  private ValueData() {}

  public static boolean isBig(Cells cells, int size) {
    return cells.minorVersion > 3 && size > SEGMENT;
  }

  public static int segmentsFor(int size) {
    return (size - 1) / SEGMENT + 1;
  }

  public static byte[] read(Cells cells, int value, int sizeField, int dataField)
      throws IOException, BadRecord {
    if (sizeField == (ValueNode.INLINE | Integer.BYTES)) {
      // A constant size makes the commonest value cheap.
      byte[] number = new byte[Integer.BYTES];
      Bytes.put32(number, 0, dataField);
      return number;
    }
    if (sizeField <= 0) {
      byte[] data = new byte[inlineSize(cells, value, sizeField)];
      for (int i = 0; i < data.length; i++) {
        data[i] = (byte) (dataField >> 8 * i);
      }
      return data;
    }
    if (sizeField <= StraySegments.SPLIT_ABOVE) {
      Block block = cells.block(dataField, value, WHAT);
      int start = cells.start(dataField);
      return sizeField <= cells.bytesInBlock(block, dataField, WHAT)
          ? block.copy(start, sizeField)
          : cells.open(dataField, value, WHAT).copy(0, sizeField, WHAT);
    }
    return readLarge(cells, cells::open, value, sizeField, dataField);
  }

  public static byte[] readLarge(Cells cells, Opener opener, int value, int size, int dataField)
      throws IOException, BadRecord {
    // Everything is checked before the size is believed.
    visit(cells, opener, value, size, dataField, (cell, count) -> {});
    ByteStore.checkFitsHeap("a value of " + size + " bytes", size);
    ByteBuffer data = ByteBuffer.allocate(size);
    visit(
        cells,
        opener,
        value,
        size,
        dataField,
        (cell, count) -> {
          cells.store.read(cell.recordPosition(), data.array(), data.position(), count);
          data.position(data.position() + count);
        });
    return data.array();
  }

  private static int inlineSize(Cells cells, int value, int sizeField) throws BadRecord {
    int size = sizeField & ~ValueNode.INLINE;
    if (size > Integer.BYTES) {
      throw new BadRecord(
          cells.position(value), "at most 4 bytes of data in the record", String.valueOf(size));
    }
    return size;
  }

  /** Checks that the data can be read, without reading it. */
  public static void check(Cells cells, int value, int sizeField, int dataField)
      throws IOException, BadRecord {
    if (sizeField > 0 && sizeField <= StraySegments.SPLIT_ABOVE) {
      if (cells.recordSize(cells.block(dataField, value, WHAT), dataField, WHAT) < sizeField) {
        throw cells.open(dataField, value, WHAT).tooSmall(sizeField, WHAT);
      }
    } else if (sizeField > 0) {
      visit(cells, value, sizeField, dataField, (cell, count) -> {});
    } else {
      inlineSize(cells, value, sizeField);
    }
  }

  public static void visit(Cells cells, int value, int sizeField, int dataField, Visitor visitor)
      throws IOException, BadRecord {
    visit(cells, cells::open, value, sizeField, dataField, visitor);
  }

  public static void visit(
      Cells cells, Opener opener, int value, int size, int dataField, Visitor visitor)
      throws IOException, BadRecord {
    if (size <= 0) {
      inlineSize(cells, value, size);
      return;
    }
    Cell first = firstCell(cells, opener, value, size, dataField);
    Cell list = segmentList(cells, opener, first, size);
    if (list == null) {
      visitor.visit(holding(first, size), size);
      return;
    }
    visitor.visit(first, 0);
    visitor.visit(list, 0);
    for (int i = 0; i < segmentsFor(size); i++) {
      visitor.visit(segment(opener, list, i, size), Math.min(SEGMENT, size - i * SEGMENT));
    }
  }

  /** Opens only the segments that hold these bytes. The size must be positive. */
  public static byte[] readPart(Cells cells, int value, int size, int dataField, int from, int most)
      throws IOException, BadRecord {
    Cell first = firstCell(cells, cells::open, value, size, dataField);
    Cell list = segmentList(cells, cells::open, first, size);
    int length = Math.min(most, size - from);
    if (length <= 0) {
      return new byte[0];
    }
    ByteStore.checkFitsHeap("a value of " + size + " bytes", length);
    if (list == null) {
      return cells.store.read(holding(first, size).recordPosition() + from, length);
    }
    byte[] part = new byte[length];
    for (int done = 0; done < length; ) {
      int inSegment = (from + done) % SEGMENT;
      int count = Math.min(length - done, SEGMENT - inSegment);
      Cell segment = segment(cells::open, list, (from + done) / SEGMENT, size);
      cells.store.read(segment.recordPosition() + inSegment, part, done, count);
      done += count;
    }
    return part;
  }

  private static Cell firstCell(Cells cells, Opener opener, int value, int size, int dataField)
      throws IOException, BadRecord {
    if (size > cells.length()) {
      throw new BadRecord(cells.position(value), "data that fits in the file", "a size of " + size);
    }
    return opener.open(dataField, value, WHAT);
  }

  /** Null if the first cell holds the data itself. */
  private static @Nullable Cell segmentList(Cells cells, Opener opener, Cell first, int size)
      throws IOException, BadRecord {
    if (!isSegmented(cells, first, size) && !StraySegments.startAt(cells, first, size)) {
      return null;
    }
    int count = segmentsFor(size);
    if (first.u16(SEGMENT_COUNT) < count) {
      throw first.bad(count + " segments", String.valueOf(first.u16(SEGMENT_COUNT)));
    }
    return opener
        .open(first.i32(SEGMENT_LIST), first.offset, "a segment list")
        .need(4L * count, "a segment list");
  }

  private static Cell segment(Opener opener, Cell list, int index, int size)
      throws IOException, BadRecord {
    return holding(
        opener.open(list.i32(4 * index), list.offset, "a data segment"),
        Math.min(SEGMENT, size - index * SEGMENT));
  }

  /** hivex writes large data into one cell whatever the version, so the cell has the last word. */
  private static boolean isSegmented(Cells cells, Cell first, int size)
      throws IOException, BadRecord {
    return isBig(cells, size)
        && first.size >= BIG_HEADER
        && first.need(BIG_HEADER, WHAT).is("db")
        && (first.size < size || first.u16(SEGMENT_COUNT) == segmentsFor(size));
  }

  private static Cell holding(Cell cell, int size) throws BadRecord {
    if (cell.size < size) {
      throw cell.tooSmall(size, WHAT);
    }
    return cell;
  }
}

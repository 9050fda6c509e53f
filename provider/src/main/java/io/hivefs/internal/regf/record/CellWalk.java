package io.hivefs.internal.regf.record;

import io.hivefs.internal.io.Block;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Bytes;
import java.io.IOException;

/** Goes through the bins and their cells in file order, taking up again after any bad header. */
public final class CellWalk {
  public interface Visitor {
    default void bin(int offset, int size) throws IOException {}

    void cell(int offset, int size, boolean allocated) throws IOException;

    /** This many bytes cannot be divided into cells. */
    default void unreadable(int offset, int size, String why) {}
  }

  private final Cells cells;
  private final Visitor visitor;
  private final byte[] block;
  private long blockStart = -1;

  private CellWalk(Cells cells, Visitor visitor, int blockSize) {
    this.cells = cells;
    this.visitor = visitor;
    block = new byte[blockSize];
  }

  public static void run(Cells cells, long end, Visitor visitor) throws IOException {
    run(cells, 0, end, end, visitor);
  }

  /** Goes through the bins from one at which a whole walk arrives, until one starts at a limit. */
  public static void run(Cells cells, long first, long limit, long end, Visitor visitor)
      throws IOException {
    new CellWalk(cells, visitor, ByteStore.BLOCK_SIZE).walkBins(first, Math.min(limit, end), end);
  }

  /** Makes the block with this offset the current one, and returns the place in it. */
  private int reach(long offset) throws IOException {
    long position = cells.base + offset;
    long start = position & -block.length;
    if (start != blockStart) {
      if (block.length == ByteStore.BLOCK_SIZE) {
        cells.store.copyBlock(start, block);
      } else {
        cells.store.read(start, block, 0, (int) Math.min(block.length, cells.store.size() - start));
      }
      blockStart = start;
    }
    return (int) (position - start);
  }

  private int binSize(long bin) throws IOException {
    if (bin + Cells.BIN_HEADER > cells.length()) {
      return 0;
    }
    int at = reach(bin);
    return Bins.size(Block.of(block), at, bin);
  }

  private void walkBins(long first, long limit, long end) throws IOException {
    for (long bin = first; bin < limit; ) {
      int size = binSize(bin);
      long binEnd = size == 0 || bin + size > end ? Bins.next(cells, bin, end) : bin + size;
      if (bin + size == binEnd) {
        visitor.bin((int) bin, size);
      } else {
        visitor.unreadable(
            (int) bin,
            (int) Math.min(Cells.BIN_HEADER, binEnd - bin),
            size == 0
                ? "no valid bin header"
                : "a bin of " + size + " bytes passes the end of the bins");
      }
      walkCells(bin + Cells.BIN_HEADER, binEnd, size != 0);
      bin = binEnd;
    }
  }

  /** The cells of one bin whose header is sound. */
  public static void cellsOf(Cells cells, int bin, int size, Visitor visitor) throws IOException {
    new CellWalk(cells, visitor, Cells.PAGE)
        .walkCells((long) bin + Cells.BIN_HEADER, (long) bin + size, true);
  }

  private void walkCells(long first, long end, boolean complain) throws IOException {
    for (long cell = first; cell + 4 <= end; ) {
      int at = reach(cell);
      int signed = Bytes.i32(block, at);
      long size = Math.abs((long) signed);
      if (size == 0 || size % 8 != 0 || cell + size > end) {
        if (complain) {
          visitor.unreadable(
              (int) cell, (int) (end - cell), "a cell size of " + size + " does not fit its bin");
        }
        return;
      }
      visitor.cell((int) cell, (int) size, signed < 0);
      cell += size;
    }
  }
}

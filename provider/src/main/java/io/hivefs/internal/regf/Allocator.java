package io.hivefs.internal.regf;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.hivefs.internal.io.Bytes;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** Hands out cells, the best fit first. No two free cells are ever neighbours. */
final class Allocator {
  private final Image image;
  private final Cells cells;
  private final int unit;
  private final TreeMap<Integer, Integer> sizeByOffset = new TreeMap<>();

  /** The size in the high half, the offset in the low half. */
  private final TreeSet<Long> bySize = new TreeSet<>();

  private final BitSet binStarts = new BitSet();

  Allocator(Image image) throws IOException {
    this.image = image;
    cells = image.cells;
    unit = cells.minorVersion == 1 ? 16 : 8;
    CellWalk.run(
        cells,
        cells.length(),
        new CellWalk.Visitor() {
          @Override
          public void bin(int offset, int size) {
            binStarts.set(offset / Cells.PAGE);
          }

          @Override
          public void cell(int offset, int size, boolean allocated) {
            if (!allocated) {
              remember(offset, size);
            }
          }
        });
  }

  /** A zeroed cell with room for a record of this size. */
  int allocate(int recordSize) throws IOException {
    int size = (recordSize + cells.headerSize + unit - 1) / unit * unit;
    Long fit = bySize.ceiling((long) size << 32);
    int cell = fit != null ? fit.intValue() : addBin(size);
    int rest = forget(cell) - size;
    if (rest >= unit) {
      markFree(cell + size, rest);
    } else {
      size += rest;
    }
    setSize(cell, -size);
    image.put(cell, 0, new byte[size - cells.headerSize]);
    return cell;
  }

  int store(byte[] record) throws IOException {
    return replace(Cells.NONE, record, record.length);
  }

  /** Rewrites a record in its cell, or moves it to one with this much room. Returns its cell. */
  int replace(int cell, byte[] record, int room) throws IOException {
    int target = cell;
    if (cell == Cells.NONE || image.capacity(cell) < record.length) {
      if (cell != Cells.NONE) {
        free(cell);
      }
      target = allocate(Math.max(room, record.length));
    }
    image.put(target, 0, record);
    return target;
  }

  void free(int cell) throws IOException {
    int start = cell;
    int end = cell + cells.headerSize + image.capacity(cell);
    // Also when it is merged, so that the remnant never looks allocated.
    image.putRaw(cell, Image.bytesOf(end - cell));
    while (sizeByOffset.containsKey(end)) {
      end += forget(end);
    }
    for (Map.Entry<Integer, Integer> before;
        (before = sizeByOffset.lowerEntry(start)) != null
            && before.getKey() + before.getValue() == start; ) {
      start -= forget(before.getKey());
    }
    markFree(start, end - start);
  }

  private int addBin(int cellSize) throws IOException {
    long bin = cells.length();
    int size = (cellSize + Cells.BIN_HEADER + Cells.PAGE - 1) / Cells.PAGE * Cells.PAGE;
    if (bin + size > Integer.MAX_VALUE) {
      throw new FileSystemException(
          cells.store.name(), null, "the hive would pass Windows' limit of 2 GiB");
    }
    image.resize(bin + size);
    byte[] fresh = Arrays.copyOf("hbin".getBytes(US_ASCII), size);
    Bytes.put32(fresh, Bins.OFFSET, (int) bin);
    Bytes.put32(fresh, Bins.SIZE, size);
    Bytes.put32(fresh, Cells.BIN_HEADER + 4, cells.minorVersion == 1 ? Cells.NONE : 0);
    image.putRaw((int) bin, fresh);
    binStarts.set((int) bin / Cells.PAGE);
    markFree((int) bin + Cells.BIN_HEADER, size - Cells.BIN_HEADER);
    return (int) bin + Cells.BIN_HEADER;
  }

  /** Drops empty bins from the end, which a value that grows in one cell would pile up. */
  void trim() throws IOException {
    for (int bin;
        (bin = (binStarts.length() - 1) * Cells.PAGE) > 0
            && bin + Cells.BIN_HEADER + sizeByOffset.getOrDefault(bin + Cells.BIN_HEADER, 0)
                == cells.length(); ) {
      forget(bin + Cells.BIN_HEADER);
      binStarts.clear(bin / Cells.PAGE);
      image.resize(bin);
    }
  }

  private void markFree(int cell, int size) throws IOException {
    setSize(cell, size);
    remember(cell, size);
  }

  private void setSize(int cell, int signedSize) throws IOException {
    image.putRaw(cell, Image.bytesOf(signedSize));
    int next = cell + Math.abs(signedSize);
    // In version 1.1 each cell also knows where in the bin the one before it starts.
    if (cells.minorVersion == 1
        && next < cells.length()
        && !(next % Cells.PAGE == 0 && binStarts.get(next / Cells.PAGE))) {
      image.putRaw(
          next + 4, Image.bytesOf(cell - binStarts.previousSetBit(cell / Cells.PAGE) * Cells.PAGE));
    }
  }

  private void remember(int cell, int size) {
    sizeByOffset.put(cell, size);
    bySize.add((long) size << 32 | cell);
  }

  private int forget(int cell) {
    int size = requireNonNull(sizeByOffset.remove(cell));
    bySize.remove((long) size << 32 | cell);
    return size;
  }
}

package io.hivefs.internal.regf.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.regf.record.Cell;
import io.hivefs.internal.regf.record.CellWalk;
import io.hivefs.internal.regf.record.Cells;
import io.hivefs.internal.tree.damage.BadRecord;
import io.hivefs.internal.tree.damage.Inspection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** What each allocated cell is used as, and what was found wrong along the way. */
final class CellLedger implements Inspection {
  /** What a cell holds. */
  enum Use {
    NO_CELL,
    UNREFERENCED,
    KEY,
    SUBKEY_LIST,
    VALUE_LIST,
    VALUE,
    DATA,
    BIG_DATA,
    SEGMENT_LIST,
    CLASS_NAME,
    SECURITY
  }

  private static final Use[] USES = Use.values();
  private static final int MAX_FLAWS = 20_000;

  final Repairs repairs = new Repairs();

  private final Cells cells;
  private final long end;
  private final byte[] uses;
  private final List<Flaw> flaws = new ArrayList<>();
  private final Map<Severity, Integer> dropped = new EnumMap<>(Severity.class);
  private final BitSet binStarts = new BitSet();
  private int unreferenced;

  CellLedger(Cells cells, long end) throws IOException {
    this.cells = cells;
    this.end = end;
    ByteStore.checkFitsHeap(cells.store.name(), end / 16);
    uses = new byte[(int) (end / 16) + 1];
  }

  void report(Severity severity, long position, String message) {
    if (flaws.size() < MAX_FLAWS) {
      flaws.add(new Flaw(severity, position, message));
    } else {
      dropped.merge(severity, 1, Integer::sum);
    }
  }

  /** Reports a fault that opening for writing mends. */
  void mendable(Repairs.Kind kind, long position, String message, Repairs.Step step) {
    report(Severity.IRREGULAR, position, message);
    repairs.plan(kind, position, message, step);
  }

  void noteBin(int offset) {
    binStarts.set(offset / Cells.PAGE);
  }

  void noteAllocated(int offset) {
    mark(offset, Use.UNREFERENCED);
    unreferenced++;
  }

  boolean hasUnreferenced() {
    return unreferenced > 0;
  }

  @SuppressWarnings("EnumOrdinal") // Four bits for each cell keep large hives in small heaps.
  private void mark(int offset, Use use) {
    int shift = (offset & 8) >> 1;
    uses[offset >> 4] = (byte) (uses[offset >> 4] & ~(0xF << shift) | use.ordinal() << shift);
  }

  Use useOf(int offset) {
    return offset < 0 || offset >= end || (offset & 7) != 0
        ? Use.NO_CELL
        : USES[uses[offset >> 4] >> ((offset & 8) >> 1) & 0xF];
  }

  /** Takes a cell for its one owner. */
  Cell claim(Cell cell, Use use) throws BadRecord {
    Use before = useOf(cell.offset);
    if (before != Use.UNREFERENCED) {
      throw cell.bad(
          "a cell of its own for the " + label(use),
          before == Use.NO_CELL ? "no start of a cell in a bin" : "one in use as " + label(before));
    }
    mark(cell.offset, use);
    unreferenced--;
    return cell;
  }

  private static String label(Use use) {
    return use.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public List<Flaw> flaws() {
    List<Flaw> all = new ArrayList<>(flaws);
    dropped.forEach(
        (severity, count) ->
            all.add(new Flaw(severity, 0, count + " more findings of this weight are not shown")));
    return all;
  }

  @Override
  public void forEachRegion(long from, long until, Consumer<Region> wanted) throws IOException {
    Consumer<Region> action =
        region -> {
          if (region.offset() < until && region.offset() + region.size() > from) {
            wanted.accept(region);
          }
        };
    int page = (int) (Math.min(Math.max(from, cells.base) - cells.base, end) / Cells.PAGE);
    CellWalk.run(
        cells,
        (long) Math.max(0, binStarts.previousSetBit(page)) * Cells.PAGE,
        Math.max(until, 0) - cells.base,
        end,
        new CellWalk.Visitor() {
          @Override
          public void bin(int offset, int size) {
            action.accept(new Region(cells.position(offset), size, "bin", "used"));
          }

          @Override
          public void cell(int offset, int size, boolean allocated) throws IOException {
            boolean used = allocated && useOf(offset) != Use.UNREFERENCED;
            action.accept(
                new Region(
                    cells.position(offset),
                    size,
                    used ? label(useOf(offset)) : guess(offset, size),
                    used ? "used" : allocated ? "unreferenced" : "free"));
          }

          @Override
          public void unreadable(int offset, int size, String why) {
            action.accept(new Region(cells.position(offset), size, "unknown", "damaged"));
          }
        });
  }

  private String guess(int offset, int size) throws IOException {
    return switch (size <= cells.headerSize
        ? ""
        : new String(read(cells.position(offset) + cells.headerSize, 2), ISO_8859_1)) {
      case "nk" -> label(Use.KEY);
      case "vk" -> label(Use.VALUE);
      case "sk" -> label(Use.SECURITY);
      case "db" -> label(Use.BIG_DATA);
      case "li", "lf", "lh", "ri" -> label(Use.SUBKEY_LIST);
      default -> "unknown";
    };
  }

  @Override
  public byte[] read(long offset, int size) throws IOException {
    return cells.store.read(offset, size);
  }
}

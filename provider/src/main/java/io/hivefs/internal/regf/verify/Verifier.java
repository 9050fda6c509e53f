package io.hivefs.internal.regf.verify;

import io.hivefs.Diagnostic;
import io.hivefs.internal.regf.read.RegfTree;
import io.hivefs.internal.regf.record.BaseBlock;
import io.hivefs.internal.regf.record.Cell;
import io.hivefs.internal.regf.record.CellWalk;
import io.hivefs.internal.regf.record.Cells;
import io.hivefs.internal.regf.record.Descriptors;
import io.hivefs.internal.regf.record.Limits;
import io.hivefs.internal.regf.record.SecurityNode;
import io.hivefs.internal.tree.damage.BadRecord;
import io.hivefs.internal.tree.damage.Inspection;
import io.hivefs.security.SecurityDescriptor;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Checks a whole hive strictly. It shares only the record layouts with the lenient reader. */
public final class Verifier {
  private final RegfTree hive;
  private final Cells cells;
  private final CellLedger ledger;
  private final KeyVerifier keys;
  private final Map<Integer, byte[]> realigned = new HashMap<>();
  private boolean hasOversizedCell;

  public Verifier(RegfTree hive) throws IOException {
    this.hive = hive;
    cells = hive.cells;
    ledger = new CellLedger(cells, hive.binsEnd());
    keys = new KeyVerifier(hive, ledger);
  }

  /** Finds all damage and all repairs. The onlooker sees each bin and cell, to spare it a pass. */
  public Inspection checkRecords(CellWalk.Visitor onlooker) throws IOException {
    checkHeader();
    CellWalk.run(
        cells,
        hive.binsEnd(),
        new CellWalk.Visitor() {
          @Override
          public void bin(int offset, int size) throws IOException {
            ledger.noteBin(offset);
            onlooker.bin(offset, size);
          }

          @Override
          public void cell(int offset, int size, boolean allocated) throws IOException {
            if (allocated) {
              ledger.noteAllocated(offset);
              hasOversizedCell |= size > Limits.CELL;
            }
            onlooker.cell(offset, size, allocated);
          }

          @Override
          public void unreadable(int offset, int size, String why) {
            ledger.report(Inspection.Severity.DAMAGE, cells.position(offset), why);
          }
        });
    keys.checkAll();
    checkSecurity(keys.securityUses);
    return ledger;
  }

  /** Also reports unreferenced and oversized cells, which keep nobody from editing. */
  public Inspection run() throws IOException {
    checkRecords((offset, size, allocated) -> {});
    if (hasOversizedCell || ledger.hasUnreferenced()) {
      reportStrayCells();
    }
    return ledger;
  }

  private void reportStrayCells() throws IOException {
    CellWalk.run(
        cells,
        hive.binsEnd(),
        (offset, size, allocated) -> {
          if (ledger.useOf(offset) == CellLedger.Use.UNREFERENCED) {
            ledger.report(
                Inspection.Severity.LEFTOVER,
                cells.position(offset),
                "nothing refers to this allocated cell of " + size + " bytes");
          } else if (allocated && size > Limits.CELL) {
            ledger.report(
                Inspection.Severity.IRREGULAR,
                cells.position(offset),
                "a cell has " + size + " bytes, where Windows allows 1 MiB");
          }
        });
  }

  /** What can be mended without loss. Known after {@link #run}. */
  public Repairs repairs() {
    return ledger.repairs;
  }

  private void checkHeader() {
    for (Diagnostic diagnostic : hive.diagnostics().list()) {
      switch (diagnostic.code()) {
        case BAD_CHECKSUM, BAD_HEADER, TRUNCATED ->
            ledger.report(Inspection.Severity.DAMAGE, 0, diagnostic.message());
        case DIRTY -> ledger.report(Inspection.Severity.LEFTOVER, 0, diagnostic.message());
        default -> {}
      }
    }
    if (!hive.base.hasSignature()) {
      return;
    }
    if (hive.base.rootCellOffset() != hive.rootCell) {
      ledger.report(Inspection.Severity.DAMAGE, BaseBlock.ROOT, "the root offset is wrong");
    }
  }

  private void checkSecurity(Map<Integer, int[]> uses) throws IOException {
    if (uses.isEmpty()) {
      return;
    }
    int first = uses.keySet().iterator().next();
    Set<Integer> outside = new LinkedHashSet<>(uses.keySet());
    try {
      int offset = first;
      do {
        Cell node = SecurityNode.open(cells, offset, offset);
        outside.remove(offset);
        checkDescriptor(node, uses.getOrDefault(offset, new int[1])[0]);
        int next = node.i32(SecurityNode.NEXT);
        if (SecurityNode.open(cells, next, offset).i32(SecurityNode.PREVIOUS) != offset) {
          throw node.bad("a next security record that links back", "a broken ring");
        }
        offset = next;
      } while (offset != first);
    } catch (BadRecord bad) {
      ledger.report(Inspection.Severity.DAMAGE, bad.offset(), bad.getMessage());
    }
    for (int offset : outside) {
      ledger.report(
          Inspection.Severity.DAMAGE,
          cells.position(offset),
          "this security record is not in the ring");
    }
  }

  private void checkDescriptor(Cell node, int keyCount) throws IOException, BadRecord {
    ledger.claim(node, CellLedger.Use.SECURITY);
    SecurityNode.descriptor(node);
    try {
      checkAlignment(node.offset, SecurityNode.parse(node));
    } catch (BadRecord malformed) {
      // It must stay possible to replace it.
      ledger.report(Inspection.Severity.IRREGULAR, malformed.offset(), malformed.getMessage());
    }
    long references = Integer.toUnsignedLong(node.i32(SecurityNode.REFERENCES));
    if (references != keyCount) {
      int record = node.offset;
      ledger.mendable(
          Repairs.Kind.REFERENCE_COUNT,
          cells.position(record),
          "the security record counts "
              + references
              + " references, but "
              + keyCount
              + " keys use it",
          mender -> mender.setReferenceCount(record, keyCount));
    }
  }

  private void checkAlignment(int record, SecurityDescriptor descriptor) {
    if (Descriptors.isAligned(descriptor)) {
      return;
    }
    String fault =
        "a part of the security descriptor is not aligned to 4 bytes, as Windows demands";
    realigned.put(record, Descriptors.storable(descriptor));
    if (realigned.size() > 1) {
      ledger.report(Inspection.Severity.IRREGULAR, cells.position(record), fault);
    } else {
      // One pass over the keys serves all such records.
      Map<Integer, byte[]> all = realigned;
      ledger.mendable(
          Repairs.Kind.DESCRIPTOR_LAYOUT,
          cells.position(record),
          fault,
          mender -> mender.replaceDescriptors(all));
    }
  }
}

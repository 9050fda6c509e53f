package io.hivefs.internal.regf;

import io.hivefs.Diagnostic;
import io.hivefs.internal.tree.BadRecord;
import io.hivefs.internal.tree.Inspection;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Checks a whole hive strictly. It shares only the record layouts with the lenient reader. */
final class Verifier {
  private final RegfTree hive;
  private final Cells cells;
  private final CellLedger ledger;
  private final KeyVerifier keys;

  Verifier(RegfTree hive) throws IOException {
    this.hive = hive;
    cells = hive.cells;
    ledger = new CellLedger(cells, hive.binsEnd());
    keys = new KeyVerifier(hive, ledger);
  }

  Inspection run() throws IOException {
    checkHeader();
    CellWalk.run(
        cells,
        hive.binsEnd(),
        new CellWalk.Visitor() {
          @Override
          public void cell(int offset, int size, boolean allocated) {
            if (allocated) {
              ledger.mark(offset, CellLedger.Use.UNREFERENCED);
            }
          }

          @Override
          public void unreadable(int offset, int size, String why) {
            ledger.report(Inspection.Severity.DAMAGE, cells.position(offset), why);
          }
        });
    keys.checkAll();
    checkSecurity(keys.securityUses);
    CellWalk.run(
        cells,
        hive.binsEnd(),
        (offset, size, allocated) -> {
          if (ledger.useOf(offset) == CellLedger.Use.UNREFERENCED) {
            ledger.report(
                Inspection.Severity.LEFTOVER,
                cells.position(offset),
                "nothing refers to this allocated cell of " + size + " bytes");
          }
        });
    return ledger;
  }

  /**
   * The keys whose subkey lists are out of order or have wrong hashes. Known after {@link #run}.
   */
  Set<Integer> keysWithIrregularLists() {
    return keys.irregularLists;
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

  private void checkSecurity(Map<Integer, Integer> uses) throws IOException {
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
        checkDescriptor(node, uses.getOrDefault(offset, 0));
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
      SecurityNode.parse(node);
    } catch (BadRecord malformed) {
      // It must stay possible to replace it.
      ledger.report(Inspection.Severity.IRREGULAR, malformed.offset(), malformed.getMessage());
    }
    long references = Integer.toUnsignedLong(node.i32(SecurityNode.REFERENCES));
    if (references != keyCount) {
      // With too low a count, deleting a key would free a descriptor that others use.
      ledger.report(
          references < keyCount ? Inspection.Severity.DAMAGE : Inspection.Severity.IRREGULAR,
          cells.position(node.offset),
          "the security record counts "
              + references
              + " references, but "
              + keyCount
              + " keys use it");
    }
  }
}

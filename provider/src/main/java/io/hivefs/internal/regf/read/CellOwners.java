package io.hivefs.internal.regf.read;

import io.hivefs.internal.regf.record.Cell;
import io.hivefs.internal.regf.record.Cells;
import io.hivefs.internal.regf.record.KeyNode;
import io.hivefs.internal.regf.record.SubkeyList;
import io.hivefs.internal.regf.record.ValueData;
import io.hivefs.internal.tree.Entry;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Value;
import io.hivefs.internal.tree.damage.BadRecord;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the entry that a cell belongs to. Only keys name their owner, so this takes a walk. */
public final class CellOwners {
  private final Cells cells;
  private final long start;
  private final long end;
  private boolean found;

  /** Looks for cells that start among these bytes, since free cells merge. */
  public CellOwners(Cells cells, long position, int size) {
    this.cells = cells;
    start = position;
    end = position + size;
  }

  public @Nullable Entry under(Key root) throws IOException {
    ArrayDeque<Key> pending = new ArrayDeque<>(List.of(root));
    for (Key key; (key = pending.poll()) != null; ) {
      if (key instanceof RegfKey stored && owns(stored)) {
        return key;
      }
      for (Value value : key.listValues()) {
        if (value instanceof RegfValue stored && owns(stored)) {
          return value;
        }
      }
      List<Key> subkeys = key.listSubkeys();
      for (int i = subkeys.size() - 1; i >= 0; i--) {
        pending.push(subkeys.get(i));
      }
    }
    return null;
  }

  private void see(int offset) {
    found |= offset >= 0 && cells.position(offset) >= start && cells.position(offset) < end;
  }

  private boolean owns(RegfKey key) throws IOException {
    see(key.cell);
    // What a deleted record refers to may belong to another by now.
    if (key.isDeleted()) {
      return found;
    }
    try {
      Cell node = KeyNode.open(cells, key.cell, key.cell);
      see(node.i32(KeyNode.SECURITY));
      see(node.u16(KeyNode.CLASS_LENGTH) == 0 ? Cells.NONE : node.i32(KeyNode.CLASS_NAME));
      see(key.storedValues == 0 ? Cells.NONE : key.valueList);
      if (key.storedSubkeys != 0) {
        see(key.subkeyList);
        Cell top = SubkeyList.open(cells, key.subkeyList, key.cell);
        for (int i = 0; i < SubkeyList.leafCount(top); i++) {
          see(SubkeyList.leafOffset(top, i));
        }
      }
    } catch (BadRecord reportedByTheReader) {
      // The cells before the damage still count.
    }
    return found;
  }

  private boolean owns(RegfValue value) throws IOException {
    see(value.cell);
    if (value.sizeField <= 0 || value.isDataLost()) {
      return found;
    }
    see(value.dataField);
    try {
      if (!value.isDeleted()) {
        ValueData.visit(
            cells, value.cell, value.sizeField, value.dataField, (cell, bytes) -> see(cell.offset));
      }
    } catch (BadRecord reportedByTheReader) {
      // As above.
    }
    return found;
  }
}

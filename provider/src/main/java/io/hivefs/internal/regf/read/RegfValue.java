package io.hivefs.internal.regf.read;

import io.hivefs.ValueType;
import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.regf.record.Cell;
import io.hivefs.internal.regf.record.Cells;
import io.hivefs.internal.regf.record.ValueData;
import io.hivefs.internal.regf.record.ValueNode;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Value;
import io.hivefs.internal.tree.damage.BadRecord;
import java.io.IOException;

/** A value as its {@code vk} record stood when it was listed. */
public class RegfValue extends Value {
  protected final RegfTree hive;
  public final int cell;
  public final int sizeField;
  public final int dataField;

  private final int type;
  private final int flags;

  public RegfValue(RegfTree hive, Key key, Cell node) throws IOException, BadRecord {
    this(hive, key, ValueNode.name(hive.cells, node), node.offset, node.head(ValueNode.NAME), 0);
  }

  private RegfValue(RegfTree hive, Key key, String name, int cell, byte[] record, int start) {
    super(key, name);
    this.hive = hive;
    this.cell = cell;
    sizeField = Bytes.i32(record, start + ValueNode.DATA_SIZE);
    dataField = Bytes.i32(record, start + ValueNode.DATA);
    type = Bytes.i32(record, start + ValueNode.TYPE);
    flags = ValueNode.flags(hive.cells, record, start);
  }

  /** Reads the value that a list refers to. */
  static RegfValue read(RegfTree hive, Key key, int offset, int list, byte[] buffer)
      throws IOException, BadRecord {
    Cells cells = hive.cells;
    String name = ValueNode.readPlain(cells, offset, buffer);
    return name != null
        ? new RegfValue(hive, key, name, offset, buffer, cells.headerSize)
        : new RegfValue(hive, key, ValueNode.open(cells, offset, list));
  }

  @Override
  public final long position() {
    return hive.cells.position(cell);
  }

  @Override
  public final int flags() {
    return flags;
  }

  @Override
  public final boolean isTombstone() {
    return hive.layered && (flags & ValueNode.TOMBSTONE) != 0;
  }

  @Override
  public final ValueType type() {
    return ValueType.of(type);
  }

  @Override
  public int size() {
    return sizeField & ~ValueNode.INLINE;
  }

  @Override
  public byte[] data() throws IOException {
    hive.checkOpen();
    try {
      return ValueData.read(hive.cells, cell, sizeField, dataField);
    } catch (BadRecord damage) {
      throw damaged(damage);
    }
  }

  @Override
  public final byte[] data(int from, int length) throws IOException {
    checkRange(from, length);
    if (sizeField <= ValueData.SEGMENT || (from == 0 && length >= sizeField) || isDeleted()) {
      return super.data(from, length);
    }
    hive.checkOpen();
    try {
      return ValueData.readPart(hive.cells, cell, sizeField, dataField, from, length);
    } catch (BadRecord damage) {
      throw damaged(damage);
    }
  }
}

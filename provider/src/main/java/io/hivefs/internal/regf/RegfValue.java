package io.hivefs.internal.regf;

import io.hivefs.ValueType;
import io.hivefs.internal.tree.BadRecord;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Value;
import java.io.IOException;

/** A value as its {@code vk} record stood when it was listed. */
class RegfValue extends Value {
  final RegfTree hive;
  final int cell;
  final int sizeField;
  final int dataField;

  private final int type;
  private final int flags;

  RegfValue(RegfTree hive, Key key, Cell node) throws IOException, BadRecord {
    super(key, ValueNode.name(hive.cells, node));
    this.hive = hive;
    cell = node.offset;
    sizeField = node.i32(ValueNode.DATA_SIZE);
    dataField = node.i32(ValueNode.DATA);
    type = node.i32(ValueNode.TYPE);
    flags = ValueNode.flags(hive.cells, node);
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
}

package io.hivefs.internal.regf;

import io.hivefs.internal.tree.BadRecord;
import java.io.IOException;

/** The layout of a {@code vk} record. */
final class ValueNode {
  static final int NAME_LENGTH = 2;
  static final int DATA_SIZE = 4;
  static final int DATA = 8;
  static final int TYPE = 12;
  static final int FLAGS = 16;
  static final int NAME = 20;

  static final int COMPRESSED_NAME = 1;
  static final int TOMBSTONE = 2;

  /** Set in the size if the data stands in place of its offset. */
  static final int INLINE = 0x8000_0000;

  private ValueNode() {}

  static Cell open(Cells cells, int offset, int from) throws IOException, BadRecord {
    return cells.open(offset, from, "a value").expect("vk", NAME, "a value");
  }

  static int flags(Cells cells, Cell node) {
    return cells.minorVersion > 1 ? node.u16(FLAGS) : 0;
  }

  static String name(Cells cells, Cell node) throws IOException, BadRecord {
    int length = node.u16(NAME_LENGTH);
    return length == 0 ? "" : node.name(NAME, length, (flags(cells, node) & COMPRESSED_NAME) != 0);
  }
}

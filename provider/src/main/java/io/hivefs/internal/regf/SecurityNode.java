package io.hivefs.internal.regf;

import io.hivefs.internal.tree.BadRecord;
import io.hivefs.security.SecurityDescriptor;
import io.hivefs.security.SecurityFormatException;
import java.io.IOException;

/** The layout of an {@code sk} record. All of a hive's form a ring. */
final class SecurityNode {
  static final int NEXT = 4;
  static final int PREVIOUS = 8;
  static final int REFERENCES = 12;
  static final int DESCRIPTOR_SIZE = 16;
  static final int DESCRIPTOR = 20;

  private static final String WHAT = "a security record";

  private SecurityNode() {}

  static Cell open(Cells cells, int offset, int from) throws IOException, BadRecord {
    return cells.open(offset, from, WHAT).expect("sk", DESCRIPTOR, WHAT);
  }

  static byte[] descriptor(Cell node) throws IOException, BadRecord {
    return node.copy(DESCRIPTOR, node.i32(DESCRIPTOR_SIZE), WHAT);
  }

  static SecurityDescriptor parse(Cell node) throws IOException, BadRecord {
    try {
      return SecurityDescriptor.fromBytes(descriptor(node));
    } catch (SecurityFormatException e) {
      throw new BadRecord(
          node.recordPosition() + DESCRIPTOR + e.position(),
          "a security descriptor",
          "a " + e.getMessage());
    }
  }
}

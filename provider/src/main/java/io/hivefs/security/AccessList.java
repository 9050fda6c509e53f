package io.hivefs.security;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An access control list. An empty one grants nothing, whereas an absent one grants everything. */
public final class AccessList {
  private static final int HEADER = 8;

  private final List<AccessEntry> entries;

  private AccessList(List<AccessEntry> entries) {
    this.entries = List.copyOf(entries);
  }

  /**
   * Makes a list of these entries, in this order.
   *
   * @throws IllegalArgumentException if they take 64 KB or more
   */
  public static AccessList of(List<AccessEntry> entries) {
    AccessList list = new AccessList(entries);
    if (!fits(list.entries)) {
      throw new IllegalArgumentException("an access list must be smaller than 64 KB");
    }
    return list;
  }

  static boolean fits(List<AccessEntry> entries) {
    return HEADER + entries.stream().mapToLong(AccessEntry::size).sum() <= 0xFFFF;
  }

  static AccessList read(Fields in) {
    int start = in.at;
    int revision = in.u16("an access list") & 0xFF;
    if (revision < 2 || revision > 4) {
      throw Fields.error(start, "an access list of revision 2 to 4");
    }
    Fields body = in.from(start).slice(in.u16("an access list"), "an access list");
    body.take(4, "an access list");
    List<AccessEntry> entries = new ArrayList<>();
    for (int left = body.i32("an access list") & 0xFFFF; left > 0; left--) {
      entries.add(new AccessEntry(body));
    }
    return new AccessList(entries);
  }

  byte[] toBytes() {
    int size = HEADER + entries.stream().mapToInt(AccessEntry::size).sum();
    int revision = entries.stream().anyMatch(entry -> entry.type().isObject()) ? 4 : 2;
    ByteBuffer out =
        ByteBuffer.allocate(size)
            .order(LITTLE_ENDIAN)
            .putShort((short) revision)
            .putShort((short) size)
            .putInt(entries.size());
    entries.forEach(entry -> out.put(entry.toBytes()));
    return out.array();
  }

  /** Returns the entries in order, as an unmodifiable list. */
  public List<AccessEntry> entries() {
    return entries;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AccessList list && entries.equals(list.entries);
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }

  /** Returns the entries in SDDL. */
  @Override
  public String toString() {
    return entries.stream().map(AccessEntry::toString).collect(Collectors.joining());
  }
}

package io.hivefs.security;

import io.hivefs.internal.io.Bytes;
import java.util.Arrays;

/** Reads fields from a range of bytes, and fails with the position of any that lies outside it. */
final class Fields {
  private final byte[] bytes;
  private final int end;
  int at;

  Fields(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  private Fields(byte[] bytes, int at, int end) {
    this.bytes = bytes;
    this.at = at;
    this.end = end;
  }

  static SecurityFormatException error(int position, String expected) {
    return new SecurityFormatException("security descriptor", position, expected);
  }

  int remaining() {
    return end - at;
  }

  private int advance(int length, String what) {
    if (length < 0 || length > remaining()) {
      throw error(at, what + " within its " + end + " bytes");
    }
    at += length;
    return at - length;
  }

  int u8(String what) {
    return bytes[advance(1, what)] & 0xFF;
  }

  int u16(String what) {
    return Bytes.u16(bytes, advance(2, what));
  }

  int i32(String what) {
    return Bytes.i32(bytes, advance(4, what));
  }

  long i64(String what) {
    return Bytes.i64(bytes, advance(8, what));
  }

  byte[] take(int length, String what) {
    return Arrays.copyOfRange(bytes, advance(length, what), at);
  }

  /** The next bytes, as a range of their own. */
  Fields slice(int length, String what) {
    return new Fields(bytes, advance(length, what), at);
  }

  Fields from(int offset) {
    return new Fields(bytes, offset, end);
  }
}

package io.hivefs.internal.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.UUID;

/** Little-endian numbers and counted strings in byte arrays. */
public final class Bytes {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, LITTLE_ENDIAN);

  private Bytes() {}

  public static int u16(byte[] bytes, int at) {
    return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
  }

  public static int i32(byte[] bytes, int at) {
    return (int) INT.get(bytes, at);
  }

  public static long u32(byte[] bytes, int at) {
    return Integer.toUnsignedLong(i32(bytes, at));
  }

  public static long i64(byte[] bytes, int at) {
    return u32(bytes, at) | (long) i32(bytes, at + 4) << 32;
  }

  public static void put16(byte[] bytes, int at, int number) {
    bytes[at] = (byte) number;
    bytes[at + 1] = (byte) (number >> 8);
  }

  public static void put32(byte[] bytes, int at, int number) {
    INT.set(bytes, at, number);
  }

  public static void put64(byte[] bytes, int at, long number) {
    put32(bytes, at, (int) number);
    put32(bytes, at + 4, (int) (number >> 32));
  }

  /** UTF-16 units as they are: a charset would replace unpaired surrogates. */
  public static String utf16(byte[] bytes, int at, int byteCount) {
    char[] units = new char[byteCount / 2];
    for (int i = 0; i < units.length; i++) {
      units[i] = (char) u16(bytes, at + 2 * i);
    }
    return new String(units);
  }

  public static byte[] utf16(String text) {
    byte[] bytes = new byte[text.length() * 2];
    for (int i = 0; i < text.length(); i++) {
      put16(bytes, 2 * i, text.charAt(i));
    }
    return bytes;
  }

  public static boolean hasSignature(byte[] bytes, int at, String signature) {
    for (int i = 0; i < signature.length(); i++) {
      if (at + i >= bytes.length || bytes[at + i] != signature.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** An offset as messages show it. */
  public static String hex(long number) {
    return "0x" + Long.toHexString(number);
  }

  /** A GUID as Windows stores it: its first three fields are little-endian. */
  public static UUID guid(byte[] bytes, int at) {
    return new UUID(
        u32(bytes, at) << 32 | (long) u16(bytes, at + 4) << 16 | u16(bytes, at + 6),
        Long.reverseBytes(i64(bytes, at + 8)));
  }

  public static byte[] guid(UUID guid) {
    byte[] bytes = new byte[16];
    put32(bytes, 0, (int) (guid.getMostSignificantBits() >> 32));
    put32(bytes, 4, Integer.rotateLeft((int) guid.getMostSignificantBits(), 16));
    put64(bytes, 8, Long.reverseBytes(guid.getLeastSignificantBits()));
    return bytes;
  }

  @SuppressWarnings(
      "deprecation") // Exact for Latin-1, and the constructor with a charset is too large to be
  // inlined.
  public static String latin1(byte[] bytes, int at, int count) {
    return new String(bytes, 0, at, count);
  }
}

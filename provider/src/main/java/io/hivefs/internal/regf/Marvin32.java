package io.hivefs.internal.regf;

import io.hivefs.internal.io.ByteStore;
import java.io.IOException;

/** The hash that guards the entries of a transaction log. */
final class Marvin32 {
  private static final long SEED = 0x82EF4D887A4E55C5L;

  private int low = (int) SEED;
  private int high = (int) (SEED >>> 32);

  private Marvin32() {}

  /** Position and length are multiples of four, as all parts of a log are. */
  static long of(ByteStore store, long position, long length) throws IOException {
    Marvin32 hash = new Marvin32();
    for (long at = position; at < position + length; at += 4) {
      hash.mix(store.i32(at));
    }
    hash.mix(0x80);
    hash.mix(0);
    return (long) hash.high << 32 | Integer.toUnsignedLong(hash.low);
  }

  private void mix(int word) {
    low += word;
    high ^= low;
    low = Integer.rotateLeft(low, 20) + high;
    high = Integer.rotateLeft(high, 9) ^ low;
    low = Integer.rotateLeft(low, 27) + high;
    high = Integer.rotateLeft(high, 19);
  }
}

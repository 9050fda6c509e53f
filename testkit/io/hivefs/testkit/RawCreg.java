package io.hivefs.testkit;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;

/** A Windows 9x file of two keys, named 0xC6 and a digit, each with a string value {@code v}. */
public final class RawCreg {
  private RawCreg() {}

  /** The position of a node in the file; 0 is the root. */
  public static int node(int number) {
    return 64 + 28 * number;
  }

  public static byte[] build() {
    ByteBuffer file = ByteBuffer.allocate(node(3) + 32 + 72).order(LITTLE_ENDIAN);
    file.put("CREG".getBytes(US_ASCII)).putInt(0x10000).putInt(node(3)).putInt(0).putInt(1);
    file.position(32).put("RGKN".getBytes(US_ASCII)).putInt(node(3) - 32).putInt(node(0) - 32);
    file.position(node(0) + 12).putInt(-1).putInt(node(1) - 32).putInt(-1).putInt(-1);
    file.position(node(1) + 12).putInt(node(0) - 32).putInt(-1).putInt(node(2) - 32).putInt(1);
    file.position(node(2) + 12).putInt(node(0) - 32).putInt(-1).putInt(-1).putInt(2);
    file.put("RGDB".getBytes(US_ASCII)).putInt(32 + 72).position(node(3) + 32);
    for (int id = 1; id <= 2; id++) {
      file.putInt(36)
          .putInt(id)
          .putInt(36)
          .putShort((short) 2)
          .putShort((short) 1)
          .putInt(0)
          .put((byte) 0xC6)
          .put((byte) ('0' + id));
      file.putInt(1)
          .putInt(0)
          .putShort((short) 1)
          .putShort((short) 1)
          .put((byte) 'v')
          .put((byte) 0xC6);
    }
    return file.array();
  }
}

package io.hivefs.internal.tree;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/** Decodes text in a legacy code page without losing a byte. */
public final class Ansi {
  private Ansi() {}

  /**
   * A byte that the charset does not define becomes the character of the same number, as Windows
   * does for windows-1252. U+FFFD would make different names equal.
   */
  public static String decode(byte[] bytes, Charset charset) {
    String plain = new String(bytes, charset);
    if (plain.indexOf('\uFFFD') < 0) {
      return plain;
    }
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out =
        CharBuffer.allocate((int) (bytes.length * Math.max(1.0, decoder.maxCharsPerByte())) + 1);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (in.get() & 0xFF));
    }
    decoder.flush(out);
    return out.flip().toString();
  }
}

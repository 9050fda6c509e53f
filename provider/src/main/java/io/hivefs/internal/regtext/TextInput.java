package io.hivefs.internal.regtext;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hivefs.HiveOptions;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.tree.Tree;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/** The characters of a .reg file, in whatever encoding it was saved, with a count of lines. */
final class TextInput {
  static final int END = -1;

  private final ByteStore store;
  private final Charset charset;
  private final boolean wide;
  private final boolean strict;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(8192).flip();
  private final CharBuffer characters = CharBuffer.allocate(16_384).flip();
  private long position;
  private int previous;
  private int line = 1;

  private TextInput(ByteStore store, Charset charset, boolean strict) {
    this.store = store;
    this.charset = charset;
    this.strict = strict;
    wide = charset.equals(UTF_16LE) || charset.equals(UTF_16BE);
    decoder = charset.newDecoder();
  }

  /** Without a mark or a chosen charset, text that is valid UTF-8 is taken as such. */
  static TextInput of(ByteStore store, HiveOptions options) throws IOException {
    Charset marked = markedCharset(store.head(3));
    if (marked != null) {
      return new TextInput(store, marked, true);
    }
    return new TextInput(
        store,
        options.charset().isEmpty() && isUtf8(store) ? UTF_8 : Tree.ansiCharset(options),
        false);
  }

  /** A file starts with ASCII, so a zero byte gives UTF-16 away even without a mark. */
  static @Nullable Charset markedCharset(byte[] head) {
    int start = head.length < 3 ? 0 : Bytes.u16(head, 0);
    if (start == 0xFEFF || (start > 0 && start < 0x80)) {
      return UTF_16LE;
    }
    if (start == 0xFFFE || (start > 0 && (start & 0x80FF) == 0)) {
      return UTF_16BE;
    }
    return start == 0xBBEF && head[2] == (byte) 0xBF ? UTF_8 : null;
  }

  private static boolean isUtf8(ByteStore store) throws IOException {
    TextInput trial = new TextInput(store, UTF_8, true);
    while (trial.bytes.hasRemaining() || trial.position < store.size()) {
      if (!trial.decodeMore()) {
        return false;
      }
    }
    return true;
  }

  /** Returns false if the next bytes are no character. */
  private boolean decodeMore() throws IOException {
    int count = (int) Math.min(bytes.compact().remaining(), store.size() - position);
    store.read(position, bytes.array(), bytes.position(), count);
    position += count;
    bytes.position(bytes.position() + count).flip();
    characters.clear();
    boolean bad;
    if (wide) {
      // A decoder would refuse unpaired surrogates, which names may hold.
      bytes.order(charset.equals(UTF_16LE) ? LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
      bad = bytes.remaining() == 1;
      while (bytes.remaining() >= 2) {
        characters.put(bytes.getChar());
      }
    } else {
      bad =
          decoder.decode(bytes, characters, position == store.size()).isError()
              && characters.position() == 0;
    }
    // As in Windows, a byte that a code page leaves undefined stands for itself.
    if (bad && !strict) {
      characters.put((char) (bytes.get() & 0xFF));
    }
    characters.flip();
    return !bad || !strict;
  }

  int peek() throws IOException {
    while (!characters.hasRemaining()) {
      if (!bytes.hasRemaining() && position == store.size()) {
        return END;
      }
      if (!decodeMore()) {
        throw error("bytes that are not " + charset);
      }
    }
    return characters.get(characters.position());
  }

  int next() throws IOException {
    int next = peek();
    if (next != END) {
      characters.get();
    }
    if (next == '\r' || (next == '\n' && previous != '\r')) {
      line++;
    }
    previous = next;
    return next;
  }

  int line() {
    return line;
  }

  FileSystemException error(String problem) {
    return error(line, problem);
  }

  FileSystemException error(int atLine, String problem) {
    return new FileSystemException(store.name(), null, "line " + atLine + ": " + problem);
  }
}

package io.hivefs.cli.mount;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.hivefs.RegistryValue;
import io.hivefs.ValueType;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a value's data appears as a file's content, and how such content becomes data again. */
record ContentForm(boolean isText) {
  private static final Set<ValueType> STRINGS =
      Set.of(ValueType.REG_SZ, ValueType.REG_EXPAND_SZ, ValueType.REG_LINK);
  private static final Set<ValueType> NUMBERS =
      Set.of(ValueType.REG_DWORD, ValueType.REG_DWORD_BIG_ENDIAN, ValueType.REG_QWORD);
  private static final int LONGEST_NUMBER = 100;

  boolean isParsed(ValueType type) {
    return isText
        && (STRINGS.contains(type)
            || NUMBERS.contains(type)
            || type.equals(ValueType.REG_MULTI_SZ));
  }

  /** The same as the option content gives, which a writable source does not take. */
  byte[] contentOf(RegistryValue value) throws IOException {
    String text = isText ? value.asText().orElse(null) : null;
    if (text == null || !UTF_8.newEncoder().canEncode(text)) {
      return value.data();
    }
    return value.asObject().equals(List.of()) ? new byte[0] : (text + "\n").getBytes(UTF_8);
  }

  /** The type for a new value of which nothing else is known. */
  ValueType guessType(byte[] content) {
    return isText && textOf(ByteBuffer.wrap(content), true) != null
        ? ValueType.REG_SZ
        : ValueType.REG_BINARY;
  }

  /** Returns what {@link Registry#write} takes, or throws IllegalArgumentException. */
  Object parse(ValueType type, byte[] content) {
    if (!isParsed(type)) {
      return content;
    }
    String text = requireText(type, ByteBuffer.wrap(content), true);
    if (NUMBERS.contains(type)) {
      return number(type, text.strip());
    }
    String lines = text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    if (STRINGS.contains(type)) {
      return lines;
    }
    return text.isEmpty() ? List.of() : Splitter.on('\n').splitToList(lines);
  }

  /**
   * Refuses content that no later write can make fit, since many programs look at the result of a
   * write but not at that of closing. Only the bytes from {@code start} to {@code end} are new.
   */
  void checkUnfinished(ValueType type, byte[] content, int start, int end, int size) {
    if (!isParsed(type)) {
      return;
    }
    if (NUMBERS.contains(type)) {
      String text =
          requireText(type, ByteBuffer.wrap(content, 0, Math.min(size, LONGEST_NUMBER + 1)), true);
      if (size > LONGEST_NUMBER || !text.matches("[ \\t]*(0[xX])?")) {
        number(type, size > LONGEST_NUMBER ? "..." : text.strip());
      }
      return;
    }
    int from = start;
    while (from > 0 && from > start - 3 && (content[from] & 0xC0) == 0x80) {
      from--;
    }
    requireText(type, ByteBuffer.wrap(content, from, end - from), false);
  }

  /** Lines could not tell such a string from two. */
  void checkEditable(RegistryValue value) throws IOException {
    if (isText
        && value.asObject() instanceof List<?> strings
        && strings.stream().anyMatch(string -> string.toString().contains("\n"))) {
      throw new IllegalArgumentException(
          "one of its strings holds a line break, so it cannot be edited as lines");
    }
  }

  private static String requireText(ValueType type, ByteBuffer bytes, boolean isWhole) {
    String text = textOf(bytes, isWhole);
    if (text == null) {
      throw new IllegalArgumentException("a " + type + " takes UTF-8 text without NUL bytes");
    }
    return text;
  }

  private static @Nullable String textOf(ByteBuffer bytes, boolean isWhole) {
    CharBuffer decoded = CharBuffer.allocate(bytes.remaining());
    boolean isBad = UTF_8.newDecoder().decode(bytes, decoded, isWhole).isError();
    String text = decoded.flip().toString();
    return isBad || text.indexOf('\0') >= 0 ? null : text;
  }

  private static long number(ValueType type, String text) {
    int bits = type.equals(ValueType.REG_QWORD) ? Long.SIZE : Integer.SIZE;
    BigInteger number =
        text.length() > LONGEST_NUMBER
            ? null
            : text.matches("0[xX]\\p{XDigit}+")
                ? new BigInteger(text.substring(2), 16)
                : text.matches("[0-9]+") ? new BigInteger(text) : null;
    if (number == null || number.bitLength() > bits) {
      throw new IllegalArgumentException(
          "a " + type + " takes one decimal or 0x number of up to " + bits + " bits");
    }
    return number.longValue();
  }
}

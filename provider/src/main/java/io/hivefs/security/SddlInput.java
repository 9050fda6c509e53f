package io.hivefs.security;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/** SDDL text with a position. Keywords match in any letter case. */
final class SddlInput {
  final String text;
  int at;

  SddlInput(String text) {
    this.text = text;
  }

  SecurityFormatException error(String expected) {
    return new SecurityFormatException(
        "SDDL",
        at,
        expected
            + ", found "
            + (atEnd()
                ? "the end"
                : "'" + text.substring(at, Math.min(text.length(), at + 12)) + "'"));
  }

  boolean atEnd() {
    return at == text.length();
  }

  boolean sees(String token) {
    return ahead(token.length()).equals(upcase(token));
  }

  boolean skip(String token) {
    boolean there = sees(token);
    at += there ? token.length() : 0;
    return there;
  }

  void expect(String token) {
    if (!skip(token)) {
      throw error("'" + token + "'");
    }
  }

  void expectEnd() {
    if (!atEnd()) {
      throw error("the end");
    }
  }

  /** The next characters in upper case, or fewer at the end. */
  String ahead(int count) {
    return upcase(text.substring(at, Math.min(text.length(), at + count)));
  }

  /** The words of SDDL are ASCII, and no other letter may pass for one of theirs. */
  private static String upcase(String word) {
    char[] units = word.toCharArray();
    for (int i = 0; i < units.length; i++) {
      units[i] = units[i] < 0x80 ? Character.toUpperCase(units[i]) : units[i];
    }
    return new String(units);
  }

  String takeWhile(IntPredicate test) {
    int start = at;
    while (!atEnd() && test.test(text.charAt(at))) {
      at++;
    }
    return text.substring(start, at);
  }

  void skipSpace() {
    takeWhile(Character::isWhitespace);
  }

  /** An unsigned number that is at most {@code max}, itself unsigned. */
  long digits(int radix, int maxDigits, long max) {
    int start = at;
    String digits =
        takeWhile(
            unit -> unit < 0x80 && Character.digit(unit, radix) >= 0 && at < start + maxDigits);
    BigInteger number = digits.isEmpty() ? null : new BigInteger(digits, radix);
    if (number == null
        || number.bitLength() > Long.SIZE
        || Long.compareUnsigned(number.longValue(), max) > 0) {
      at = start;
      throw error("a number up to " + Long.toUnsignedString(max));
    }
    return number.longValue();
  }

  int radix() {
    return skip("0x")
        ? 16
        : sees("0") && at + 1 < text.length() && Character.isDigit(text.charAt(at + 1)) ? 8 : 10;
  }

  /** Hex after {@code 0x}, octal after {@code 0}, else decimal. */
  long number(long max) {
    return digits(radix(), 24, max);
  }

  byte[] hexBytes() {
    String digits = takeWhile(HexFormat::isHexDigit);
    if (digits.length() % 2 != 0) {
      throw error("a second hex digit");
    }
    return HexFormat.of().parseHex(digits);
  }
}

package io.hivefs.security;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.hivefs.internal.io.Bytes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;

/** Compiles the text of a conditional expression. */
final class ConditionReader {
  private final SddlInput in;
  private ByteArrayOutputStream out = new ByteArrayOutputStream();
  private int nesting;

  ConditionReader(SddlInput in) {
    this.in = in;
  }

  byte[] compile() {
    out.writeBytes(ConditionTokens.SIGNATURE.getBytes(US_ASCII));
    if (!in.sees("(")) {
      throw in.error("a condition in parentheses");
    }
    term();
    return Arrays.copyOf(out.toByteArray(), (out.size() + 3) & ~3);
  }

  private boolean skip(String token) {
    in.skipSpace();
    return in.skip(token);
  }

  private void expect(String token) {
    in.skipSpace();
    in.expect(token);
  }

  private void disjunction() {
    for (conjunction(); skip("||"); out.write(ConditionTokens.OR)) {
      conjunction();
    }
  }

  private void conjunction() {
    for (term(); skip("&&"); out.write(ConditionTokens.AND)) {
      term();
    }
  }

  private void term() {
    if (++nesting > ConditionTokens.MAX_NESTING) {
      throw in.error("a condition with less nesting");
    }
    if (skip("!")) {
      term();
      out.write(ConditionTokens.NOT);
    } else if (skip("(")) {
      disjunction();
      expect(")");
    } else {
      int operator = operator(ConditionTokens.UNARY);
      operand();
      if (operator < 0 && (operator = operator(ConditionTokens.BINARY)) >= 0) {
        operand();
      }
      if (operator >= 0) {
        out.write(operator);
      }
    }
    nesting--;
  }

  private int operator(Map<String, Integer> table) {
    in.skipSpace();
    for (Map.Entry<String, Integer> word : table.entrySet()) {
      int end = in.at + word.getKey().length();
      boolean partOfName =
          Character.isLetter(word.getKey().charAt(0))
              && end < in.text.length()
              && ConditionTokens.isNameCharacter(in.text.charAt(end));
      if (!partOfName && in.skip(word.getKey())) {
        return word.getValue();
      }
    }
    return -1;
  }

  private void operand() {
    if (skip("{")) {
      ByteArrayOutputStream outer = out;
      out = new ByteArrayOutputStream();
      do {
        if (!literal()) {
          throw in.error("a number, a string, #octets or SID(...)");
        }
      } while (skip(","));
      expect("}");
      byte[] elements = out.toByteArray();
      out = outer;
      counted(ConditionTokens.COMPOSITE, elements);
    } else if (!literal()) {
      attribute();
    }
  }

  private void attribute() {
    int scope =
        ConditionTokens.SCOPES.entrySet().stream()
            .filter(word -> in.sees(word.getKey()))
            .findAny()
            .filter(word -> in.skip(word.getKey()))
            .map(Map.Entry::getValue)
            .orElse(ConditionTokens.LOCAL_ATTRIBUTE);
    StringBuilder name = new StringBuilder(in.takeWhile(ConditionTokens::isNameCharacter));
    while (in.skip("%")) {
      name.append((char) in.digits(16, 4, 0xFFFF))
          .append(in.takeWhile(ConditionTokens::isNameCharacter));
    }
    if (name.isEmpty()) {
      throw in.error("an attribute or a literal");
    }
    counted(scope, Bytes.utf16(name.toString()));
  }

  private boolean literal() {
    if (skip("\"")) {
      counted(ConditionTokens.STRING, Bytes.utf16(in.takeWhile(unit -> unit != '"')));
      in.expect("\"");
    } else if (in.skip("#")) {
      counted(ConditionTokens.OCTETS, in.hexBytes());
    } else if (in.skip("SID(")) {
      counted(ConditionTokens.SID, Sid.read(in).toBytes());
      expect(")");
    } else if (in.ahead(1).matches("[-+\\d]")) {
      String sign = in.skip("-") ? "-" : in.skip("+") ? "+" : "";
      int radix = in.radix();
      long magnitude = in.digits(radix, 24, sign.equals("-") ? Long.MIN_VALUE : Long.MAX_VALUE);
      out.writeBytes(
          ByteBuffer.allocate(11)
              .order(LITTLE_ENDIAN)
              .put((byte) ConditionTokens.INTEGER)
              .putLong(sign.equals("-") ? -magnitude : magnitude)
              .put((byte) (ConditionTokens.SIGNS.indexOf(sign) + 1))
              .put((byte) (ConditionTokens.RADIXES.indexOf(radix) + 1))
              .array());
    } else {
      return false;
    }
    return true;
  }

  private void counted(int token, byte[] content) {
    out.writeBytes(
        ByteBuffer.allocate(5 + content.length)
            .order(LITTLE_ENDIAN)
            .put((byte) token)
            .putInt(content.length)
            .put(content)
            .array());
  }
}

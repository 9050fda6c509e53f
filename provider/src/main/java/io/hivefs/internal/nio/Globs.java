package io.hivefs.internal.nio;

import io.hivefs.internal.tree.Names;
import java.nio.file.PathMatcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Path matchers. A glob becomes a regular expression over text in Windows' upper case. */
final class Globs {
  private final String glob;
  private final StringBuilder regex = new StringBuilder();
  private int at;

  private Globs(String glob) {
    this.glob = glob;
  }

  static PathMatcher matcher(String syntaxAndPattern) {
    int colon = syntaxAndPattern.indexOf(':');
    if (colon <= 0) {
      throw new IllegalArgumentException(
          "expected glob:PATTERN or regex:PATTERN, found " + syntaxAndPattern);
    }
    String syntax = syntaxAndPattern.substring(0, colon);
    String source = syntaxAndPattern.substring(colon + 1);
    if (syntax.equalsIgnoreCase("glob")) {
      Pattern pattern = Pattern.compile(new Globs(source).translate(), Pattern.DOTALL);
      return path -> pattern.matcher(Names.upcase(path.toString())).matches();
    }
    if (syntax.equalsIgnoreCase("regex")) {
      Pattern pattern =
          Pattern.compile(source, Pattern.DOTALL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
      return path -> pattern.matcher(path.toString()).matches();
    }
    throw new UnsupportedOperationException("no syntax '" + syntax + "'; use glob or regex");
  }

  private String translate() {
    boolean inGroup = false;
    while (at < glob.length()) {
      int next = take("a character");
      if (next == '*') {
        regex.append(skip('*') ? ".*" : "[^/]*");
      } else if (next == '?') {
        regex.append("[^/]");
      } else if (next == '[') {
        bracket();
      } else if (next == '{') {
        if (inGroup) {
          throw error("groups cannot nest");
        }
        inGroup = true;
        regex.append("(?:");
      } else if (inGroup && (next == ',' || next == '}')) {
        inGroup = next == ',';
        regex.append(inGroup ? '|' : ')');
      } else {
        literal(upcase(next == '\\' ? take("a character to escape") : next));
      }
    }
    if (inGroup) {
      throw error("missing '}'");
    }
    return regex.toString();
  }

  private void bracket() {
    regex.append(skip('!') ? "(?!/)[^" : "(?!/)[");
    if (skip(']')) {
      throw error("empty brackets");
    }
    while (!skip(']')) {
      int first = take("']'");
      int last = !glob.startsWith("-]", at) && skip('-') ? take("']'") : first;
      if (first == '/' || last < first) {
        throw error(first == '/' ? "a separator in brackets" : "a reversed range");
      }
      literal(first);
      regex.append('-');
      literal(last);
      for (int unit = first; unit <= Math.min(last, Character.MAX_VALUE); unit++) {
        if (upcase(unit) != unit) {
          literal(upcase(unit));
        }
      }
    }
    regex.append(']');
  }

  private static int upcase(int codePoint) {
    return Character.isBmpCodePoint(codePoint) ? Names.upcase((char) codePoint) : codePoint;
  }

  private void literal(int codePoint) {
    regex.append("\\x{").append(Integer.toHexString(codePoint)).append('}');
  }

  private boolean skip(char expected) {
    boolean there = at < glob.length() && glob.charAt(at) == expected;
    at += there ? 1 : 0;
    return there;
  }

  private int take(String expected) {
    if (at == glob.length()) {
      throw error("missing " + expected);
    }
    int codePoint = glob.codePointAt(at);
    at += Character.charCount(codePoint);
    return codePoint;
  }

  private PatternSyntaxException error(String problem) {
    return new PatternSyntaxException(problem, glob, at - 1);
  }
}

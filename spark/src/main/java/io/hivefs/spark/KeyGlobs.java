package io.hivefs.spark;

import io.hivefs.HiveFileSystem;
import io.hivefs.RegistryKey;
import java.io.IOException;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The option {@code keys}, for one hive. The plain names that start a glob are looked up, not
 * scanned for.
 */
final class KeyGlobs {
  private record Glob(String start, @Nullable PathMatcher rest) {}

  private final HiveFileSystem hive;
  private final List<Glob> globs = new ArrayList<>();

  KeyGlobs(HiveFileSystem hive, List<String> patterns) throws IOException {
    this.hive = hive;
    for (String given : patterns) {
      String pattern = given.startsWith("/") ? given : "/" + given;
      Matcher special = Pattern.compile("[*?\\[{\\\\]").matcher(pattern);
      int cut = special.find() ? pattern.lastIndexOf('/', special.start()) : pattern.length();
      PathMatcher rest =
          cut == pattern.length()
              ? null
              : hive.getPathMatcher("glob:" + pattern.substring(given.startsWith("**") ? 1 : cut));
      RegistryKey start = PathFilter.keyAt(hive, pattern.substring(0, Math.max(1, cut)));
      if (start != null) {
        globs.add(new Glob(start.path(), rest));
      }
    }
  }

  /** At least the keys that match. */
  PathFilter bounds() {
    return new PathFilter(
        globs.stream()
            .filter(glob -> glob.rest == null)
            .map(Glob::start)
            .collect(Collectors.toSet()),
        globs.stream()
            .filter(glob -> glob.rest != null)
            .map(Glob::start)
            .collect(Collectors.toSet()));
  }

  boolean matches(RegistryKey key) {
    for (Glob glob : globs) {
      String above = glob.start.equals("/") ? "" : glob.start;
      if (glob.rest == null
          ? key.path().equals(glob.start)
          : key.path().startsWith(above + "/")
              && glob.rest.matches(hive.getPath(key.path().substring(above.length())))) {
        return true;
      }
    }
    return false;
  }
}

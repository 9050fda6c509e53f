package io.hivefs.spark;

import io.hivefs.HiveFileSystem;
import io.hivefs.RegistryKey;
import io.hivefs.analysis.Glob;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The option {@code keys}, for one hive. The plain names that start a glob are looked up, not
 * scanned for.
 */
final class KeyGlobs {
  private final List<Glob> globs = new ArrayList<>();
  private final Set<String> exact = new HashSet<>();
  private final Set<String> prefixes = new HashSet<>();
  private int deepest;

  KeyGlobs(HiveFileSystem hive, List<String> patterns) throws IOException {
    for (String pattern : patterns) {
      Glob glob = Glob.whole(hive, pattern);
      globs.add(glob);
      for (String path : glob.exactPaths()) {
        exact.add(path);
        deepest = Math.max(deepest, depthOf(path));
      }
      for (String start : glob.subtrees()) {
        exact.add(start);
        prefixes.add(start.equals("/") ? start : start + "/");
        deepest =
            Math.max(
                deepest,
                pattern.contains("**") ? Integer.MAX_VALUE : depthOf(start) + wildNames(pattern));
      }
    }
  }

  static int depthOf(String path) {
    return path.equals("/") ? 0 : (int) path.chars().filter(each -> each == '/').count();
  }

  /** At least the number of names from the first wildcard or escape on. */
  private static int wildNames(String pattern) {
    return pattern.replaceFirst("^[^*?\\[\\]{},]*", "").split("[/\\\\]", -1).length;
  }

  /** At least the keys that match. */
  PathFilter bounds() {
    return new PathFilter(exact, prefixes);
  }

  /** No match lies more levels beneath the root than this. */
  int deepest() {
    return deepest;
  }

  boolean matches(RegistryKey key) throws IOException {
    for (Glob glob : globs) {
      if (glob.matches(key)) {
        return true;
      }
    }
    return false;
  }
}

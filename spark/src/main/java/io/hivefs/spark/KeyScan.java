package io.hivefs.spark;

import io.hivefs.HiveFileSystem;
import io.hivefs.RegistryKey;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the keys of one hive that a query may need, and reads as little else as it can. */
final class KeyScan {
  private final @Nullable KeyGlobs globs;
  private final ArrayDeque<RegistryKey> singleKeys = new ArrayDeque<>();
  private final ArrayDeque<RegistryKey> subtrees = new ArrayDeque<>();

  /** Listed only when the scan goes on, so that a key's rows come before damage beneath it. */
  private @Nullable RegistryKey unlisted;

  KeyScan(HiveFileSystem hive, PathFilter paths, List<String> patterns) throws IOException {
    globs = patterns.isEmpty() ? null : new KeyGlobs(hive, patterns);
    (globs != null && !paths.isNarrowerThan(globs.bounds()) ? globs.bounds() : paths)
        .lookUp(hive, singleKeys, subtrees);
  }

  /** Null at the end. */
  @Nullable RegistryKey next() throws IOException {
    RegistryKey key;
    do {
      key = singleKeys.isEmpty() ? nextInSubtrees() : singleKeys.remove();
    } while (key != null && globs != null && !globs.matches(key));
    return key;
  }

  private @Nullable RegistryKey nextInSubtrees() throws IOException {
    if (unlisted != null
        && (globs == null || KeyGlobs.depthOf(unlisted.path()) < globs.deepest())) {
      List<RegistryKey> subkeys = unlisted.subkeys();
      for (int i = subkeys.size() - 1; i >= 0; i--) {
        subtrees.push(subkeys.get(i));
      }
    }
    unlisted = subtrees.poll();
    return unlisted;
  }
}

package io.hivefs.internal.source;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import io.hivefs.internal.io.Content;
import io.hivefs.internal.regf.TreeCopier;
import io.hivefs.internal.tree.Editor;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Tree;
import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Saves trees as hive files of their own. */
public final class Saving {
  private Saving() {}

  /** The source may be null. It is never the target: only a commit changes it. */
  public static void saveAs(Tree tree, @Nullable Path source, Path target, CopyOption... options)
      throws IOException {
    tree.checkOpen();
    write(
        source,
        target,
        out -> {
          if (!tree.writeImage(out)) {
            TreeCopier.writeHive(tree.root(), out);
          }
        },
        options);
  }

  public static void saveSubtree(Key key, @Nullable Path source, Path target, CopyOption... options)
      throws IOException {
    Editor editor = key.tree().editor();
    synchronized (editor != null ? editor.lock() : key) {
      write(source, target, out -> TreeCopier.writeHive(key, out), options);
    }
  }

  private static void write(
      @Nullable Path source, Path target, Content content, CopyOption... options)
      throws IOException {
    for (CopyOption option : options) {
      if (requireNonNull(option) != REPLACE_EXISTING) {
        throw new UnsupportedOperationException(option + " is not supported");
      }
    }
    if (source != null
        && Files.exists(source)
        && Files.exists(target)
        && Files.isSameFile(source, target)) {
      throw new FileAlreadyExistsException(target.toString(), null, "it is the source itself");
    }
    AtomicFile.write(target, options.length > 0, content, AtomicFile.UNGUARDED);
  }
}

package io.hivefs.internal.source;

import static java.nio.file.StandardOpenOption.WRITE;

import io.hivefs.HiveOptions;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Content;
import io.hivefs.internal.io.Stores;
import io.hivefs.internal.regf.EditableOpener;
import io.hivefs.internal.regf.HiveHome;
import io.hivefs.internal.tree.Tree;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The file of an editable hive. It refuses a second writer, and never replaces content that it has
 * not read. The lock between processes is a courtesy, since POSIX drops it when this process closes
 * any handle of the file; comparing the content is what makes sure that nothing is lost.
 */
final class HiveFile implements HiveHome {
  /** Past any content, since a lock on Windows also stops readers. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  private static final Set<Path> WRITTEN_HERE = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final AtomicFile.Guard guard;
  private @Nullable FileChannel lock;
  private long fingerprint;
  private boolean closed;

  private HiveFile(Path file, AtomicFile.Guard guard) {
    this.file = file;
    this.guard = guard;
  }

  /** Opens a hive for editing. */
  static Tree open(Path source, HiveOptions options, AtomicFile.Guard guard) throws IOException {
    Path real = source.toRealPath();
    if (!Files.isWritable(real)) {
      throw new AccessDeniedException(source.toString(), null, "the file is not writable");
    }
    if (!WRITTEN_HERE.add(real)) {
      throw busy(source);
    }
    HiveFile home = new HiveFile(real, guard);
    try {
      home.fingerprint = fingerprint(out -> Files.copy(real, out));
      Tree tree;
      try (ByteStore store = Stores.open(source)) {
        tree =
            EditableOpener.open(
                store,
                new LogFiles(source, options.logs().orElse(null)),
                new LogFiles(source, null),
                home,
                options);
      }
      if (!home.tryLock()) {
        throw busy(source);
      }
      return tree;
    } catch (IOException | RuntimeException | Error e) {
      home.close();
      throw e;
    }
  }

  private static FileSystemException busy(Path file) {
    return new FileSystemException(file.toString(), null, "another writer has it open");
  }

  private boolean tryLock() throws IOException {
    unlock();
    if (!Stores.isLocal(file)) {
      return true;
    }
    lock = FileChannel.open(file, WRITE);
    try {
      return lock.tryLock(LOCKED_BYTE, 1, false) != null;
    } catch (OverlappingFileLockException heldHere) {
      return false;
    } catch (IOException locksUnsupported) {
      return true;
    }
  }

  private void unlock() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }

  private static long fingerprint(Content content) throws IOException {

    CheckedOutputStream sum =
        new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32C());
    content.writeTo(sum);
    return sum.getChecksum().getValue();
  }

  @Override
  public void replace(Content content) throws IOException {
    CRC32C written = new CRC32C();
    checkUnchanged();
    try {
      AtomicFile.write(
          file,
          true,
          out -> content.writeTo(new CheckedOutputStream(out, written)),
          step -> {
            guard.before(step);
            if (step == AtomicFile.Step.RENAME) {
              checkUnchanged();
              // Windows replaces no file that is open.
              unlock();
            }
          });
      fingerprint = written.getValue();
    } finally {
      relock();
    }
  }

  private void relock() {
    try {
      tryLock();
    } catch (IOException e) {
      // The outcome of the commit stands, and the next one compares the content again.
    }
  }

  private void checkUnchanged() throws IOException {
    if (!Files.exists(file) || fingerprint(out -> Files.copy(file, out)) != fingerprint) {
      throw new FileSystemException(
          file.toString(),
          null,
          "someone else changed it since it was opened; saveAs can keep this version");
    }
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      try {
        unlock();
      } finally {
        WRITTEN_HERE.remove(file);
      }
    }
  }
}

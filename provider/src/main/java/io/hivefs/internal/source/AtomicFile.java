package io.hivefs.internal.source;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a file so that its name shows the whole old content or the whole new one, whatever fails.
 */
final class AtomicFile {

  /** The steps of a write, in order. */
  enum Step {
    CREATE,
    WRITE,
    FORCE,
    COPY_ATTRIBUTES,
    RENAME
  }

  /** Is called before each step, and may refuse it. */
  interface Guard {
    void before(Step step) throws IOException;
  }

  static final Guard UNGUARDED = step -> {};

  private AtomicFile() {}

  static void write(Path target, boolean replace, Content content, Guard guard) throws IOException {
    if (!replace && Files.exists(target, NOFOLLOW_LINKS)) {
      throw new FileAlreadyExistsException(target.toString());
    }
    boolean exists = Files.exists(target);
    Path real = exists ? target.toRealPath() : target.toAbsolutePath();
    Path folder = real.getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new NoSuchFileException(target.toString(), null, "its folder does not exist");
    }
    if (exists && !Files.isRegularFile(real)) {
      throw new FileSystemException(target.toString(), null, "not a regular file");
    }
    Path temporary =
        real.resolveSibling(
            ".hivefs-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      guard.before(Step.CREATE);
      // Only a copy gets a POSIX access list and the attributes outside the user namespace.
      if (exists) {
        Files.copy(real, temporary, StandardCopyOption.COPY_ATTRIBUTES);
      } else {
        Files.createFile(temporary);
      }
      try (SeekableByteChannel channel =
          Files.newByteChannel(temporary, StandardOpenOption.WRITE, TRUNCATE_EXISTING)) {
        guard.before(Step.WRITE);
        OutputStream out =
            new BufferedOutputStream(Channels.newOutputStream(channel), ByteStore.BLOCK_SIZE);
        content.writeTo(out);
        out.flush();
        guard.before(Step.FORCE);
        if (channel instanceof FileChannel file) {
          file.force(true);
        }
      }
      guard.before(Step.COPY_ATTRIBUTES);
      if (exists) {
        FileMetadata.copy(real, temporary);
      }
      guard.before(Step.RENAME);
      if (replace) {
        Files.move(temporary, real, ATOMIC_MOVE, REPLACE_EXISTING);
      } else {
        Files.move(temporary, real);
      }
    } catch (IOException | RuntimeException | Error failure) {
      try {
        Files.deleteIfExists(temporary);
      } catch (IOException e) {
        failure.addSuppressed(e);
      }
      throw failure;
    }
    forceFolder(folder);
  }

  private static void forceFolder(Path folder) {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException | UnsupportedOperationException e) {
      // Only Unix can, and the rename has been done either way.
    }
  }
}

package io.hivefs.internal.nio;

import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.util.ArrayList;
import java.util.List;

/**
 * The locks of one file system. They guard only against each other, since no other process can see
 * it.
 */
final class FileLocks {
  private final List<Held> held = new ArrayList<>();

  synchronized FileLock acquire(
      FileChannel channel, HivePath path, long position, long size, boolean shared) {
    Held wanted = new Held(channel, path.toAbsolutePath().normalize(), position, size, shared);
    held.removeIf(lock -> !lock.channel().isOpen());
    if (held.stream()
        .anyMatch(lock -> lock.path.equals(wanted.path) && lock.overlaps(position, size))) {
      throw new OverlappingFileLockException();
    }
    held.add(wanted);
    return wanted;
  }

  private final class Held extends FileLock {
    final HivePath path;

    Held(FileChannel channel, HivePath path, long position, long size, boolean shared) {
      super(channel, position, size, shared);
      this.path = path;
    }

    private boolean isChannelOpen() {
      return channel().isOpen() && path.fileSystem.isOpen();
    }

    @Override
    public boolean isValid() {
      synchronized (FileLocks.this) {
        return isChannelOpen() && held.contains(this);
      }
    }

    @Override
    public void release() throws ClosedChannelException {
      if (!isChannelOpen()) {
        throw new ClosedChannelException();
      }
      synchronized (FileLocks.this) {
        held.remove(this);
      }
    }
  }
}

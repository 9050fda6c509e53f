package io.hivefs.internal.nio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A channel that may change its value. */
final class WritableValueChannel extends ValueChannel {
  private final OpenValue value;
  private final OpenMode mode;
  private final Object lock;
  private boolean released;

  WritableValueChannel(OpenValue value, OpenMode mode) {
    super(value.table.fileSystem.tree, new byte[0]);
    this.value = value;
    this.mode = mode;
    lock = value.table.editor.lock();
  }

  @Override
  boolean isReadable() {
    return mode.read();
  }

  @Override
  boolean isWritable() {
    return mode.write();
  }

  @Override
  int readAt(ByteBuffer target, long from) throws IOException {
    synchronized (lock) {
      checkOpen();
      if (!mode.read()) {
        throw new NonReadableChannelException();
      }
      return copy(value.content, value.size, from, target);
    }
  }

  @Override
  int writeAt(ByteBuffer source, long at) throws IOException {
    synchronized (lock) {
      checkWritable();
      int count = source.remaining();
      if (count > 0) {
        value.write(source, mode.append() ? value.size : at);
      }
      return count;
    }
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    return readAndAdvance(target);
  }

  private void checkWritable() throws IOException {
    checkOpen();
    if (!mode.write()) {
      throw new NonWritableChannelException();
    }
  }

  @Override
  public synchronized long position() throws IOException {
    return mode.append() ? size() : super.position();
  }

  @Override
  public long size() throws IOException {
    synchronized (lock) {
      checkOpen();
      return value.size;
    }
  }

  @Override
  public synchronized SeekableByteChannel truncate(long size) throws IOException {
    synchronized (lock) {
      checkOpen();
      checkNotNegative(size);
      checkWritable();
      if (size < value.size) {
        value.truncate((int) size);
      }
    }
    return position(Math.min(position(), size));
  }

  @Override
  public void close() throws IOException {
    synchronized (lock) {
      super.close();
      if (!released) {
        released = true;
        value.close(mode.deleteOnClose());
      }
    }
  }
}

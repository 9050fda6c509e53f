package io.hivefs.internal.nio;

import io.hivefs.internal.tree.Tree;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/**
 * Reads a value's content as it stood at opening. It is not a FileChannel, which costs more to make
 * than most values cost to read, and which one interrupt would close.
 */
class ValueChannel implements SeekableByteChannel {
  private final Tree tree;
  private final byte[] content;
  private long position;
  private boolean closed;

  ValueChannel(Tree tree, byte[] content) {
    this.tree = tree;
    this.content = content;
  }

  final void checkOpen() throws ClosedChannelException {
    if (!isOpen()) {
      throw new ClosedChannelException();
    }
  }

  boolean isReadable() {
    return true;
  }

  boolean isWritable() {
    return false;
  }

  int readAt(ByteBuffer target, long from) throws IOException {
    checkOpen();
    return copy(content, content.length, from, target);
  }

  static int copy(byte[] content, int size, long from, ByteBuffer target) {
    if (target.isReadOnly()) {
      throw new IllegalArgumentException("the buffer is read-only");
    }
    if (!target.hasRemaining()) {
      return 0;
    }
    if (from >= size) {
      return -1;
    }
    int count = (int) Math.min(target.remaining(), size - from);
    target.put(content, (int) from, count);
    return count;
  }

  int writeAt(ByteBuffer source, long at) throws IOException {
    checkOpen();
    throw new NonWritableChannelException();
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    // Every Files.readAllBytes ends with a read at the end, which moves nothing and needs no lock.
    long from = position;
    return from >= content.length ? readAt(target, from) : readAndAdvance(target);
  }

  final synchronized int readAndAdvance(ByteBuffer target) throws IOException {
    int count = readAt(target, position);
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public synchronized int write(ByteBuffer source) throws IOException {
    long at = position();
    int count = writeAt(source, at);
    position = at + count;
    return count;
  }

  @Override
  public synchronized long position() throws IOException {
    checkOpen();
    return position;
  }

  @Override
  public final synchronized SeekableByteChannel position(long newPosition) throws IOException {
    checkOpen();
    position = checkNotNegative(newPosition);
    return this;
  }

  static long checkNotNegative(long number) {
    if (number < 0) {
      throw new IllegalArgumentException("negative position or size: " + number);
    }
    return number;
  }

  @Override
  public long size() throws IOException {
    checkOpen();
    return content.length;
  }

  @Override
  public SeekableByteChannel truncate(long size) throws IOException {
    checkOpen();
    checkNotNegative(size);
    throw new NonWritableChannelException();
  }

  @Override
  public final boolean isOpen() {
    return !closed && tree.isOpen();
  }

  @Override
  public void close() throws IOException {
    closed = true;
  }
}

package io.hivefs.internal.nio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Objects;

/** A {@link ValueChannel} for callers that ask for a FileChannel. */
final class ValueFileChannel extends FileChannel {
  private static final int CHUNK = 1 << 16;

  private final ValueChannel channel;
  private final HivePath path;

  ValueFileChannel(HivePath path, ValueChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    return channel.read(target);
  }

  @Override
  public long read(ByteBuffer[] targets, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, targets.length);
    channel.checkOpen();
    long total = 0;
    for (int i = offset; i < offset + length; i++) {
      int count = channel.read(targets[i]);
      if (count < 0) {
        return total == 0 ? -1 : total;
      }
      total += count;
    }
    return total;
  }

  @Override
  public int read(ByteBuffer target, long position) throws IOException {
    return channel.readAt(target, ValueChannel.checkNotNegative(position));
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    return channel.write(source);
  }

  @Override
  public long write(ByteBuffer[] sources, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, sources.length);
    checkMode(false);
    long total = 0;
    for (int i = offset; i < offset + length; i++) {
      total += channel.write(sources[i]);
    }
    return total;
  }

  @Override
  public int write(ByteBuffer source, long position) throws IOException {
    return channel.writeAt(source, ValueChannel.checkNotNegative(position));
  }

  @Override
  public long position() throws IOException {
    return channel.position();
  }

  @Override
  public FileChannel position(long position) throws IOException {
    channel.position(position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return channel.size();
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    channel.truncate(size);
    return this;
  }

  /** Only a commit makes changes durable. */
  @Override
  public void force(boolean metaData) throws IOException {
    channel.checkOpen();
  }

  @Override
  public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
    checkMode(true);
    ByteBuffer buffer =
        ByteBuffer.allocate(
            (int)
                Math.max(
                    0,
                    Math.min(
                        ValueChannel.checkNotNegative(count),
                        size() - ValueChannel.checkNotNegative(position))));
    channel.readAt(buffer, position);
    buffer.flip();
    while (buffer.hasRemaining()) {
      if (target.write(buffer) == 0) {
        break;
      }
    }
    return buffer.position();
  }

  @Override
  public long transferFrom(ReadableByteChannel source, long position, long count)
      throws IOException {
    checkMode(false);
    ValueChannel.checkNotNegative(count);
    if (ValueChannel.checkNotNegative(position) > size()) {
      return 0;
    }
    ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(count, CHUNK));
    long done = 0;
    while (done < count
        && source.read(buffer.clear().limit((int) Math.min(count - done, CHUNK))) > 0) {
      done += channel.writeAt(buffer.flip(), position + done);
    }
    return done;
  }

  /** A direct buffer is a MappedByteBuffer, so a copy serves for reading. */
  @Override
  public MappedByteBuffer map(MapMode mode, long position, long size) throws IOException {
    checkMode(true);
    if (!mode.equals(MapMode.READ_ONLY)) {
      checkMode(false);
      throw new UnsupportedOperationException("a value can be mapped only for reading");
    }
    if (ValueChannel.checkNotNegative(size) > size() - ValueChannel.checkNotNegative(position)) {
      throw new IOException("the region passes the end of the value");
    }
    ByteBuffer copy = ByteBuffer.allocateDirect((int) size);
    channel.readAt(copy, position);
    return (MappedByteBuffer) copy.flip().asReadOnlyBuffer();
  }

  private void checkMode(boolean reading) throws IOException {
    channel.checkOpen();
    if (reading && !channel.isReadable()) {
      throw new NonReadableChannelException();
    }
    if (!reading && !channel.isWritable()) {
      throw new NonWritableChannelException();
    }
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) throws IOException {
    return tryLock(position, size, shared);
  }

  @Override
  public FileLock tryLock(long position, long size, boolean shared) throws IOException {
    checkMode(shared);
    return path.fileSystem.locks.acquire(this, path, position, size, shared);
  }

  @Override
  protected void implCloseChannel() throws IOException {
    channel.close();
  }
}

package io.hivefs.internal.io;

import java.io.Closeable;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a source, in large blocks that are read on demand. Writes stay in memory.
 *
 * <p>A file is read through RandomAccessFile: a memory map cannot be closed safely and returns
 * garbage after truncation, and one interrupt closes a FileChannel for every thread.
 *
 * <p>Any number of threads may read. A writer must exclude all other use.
 */
public final class ByteStore implements Closeable {
  public static final int BLOCK_BITS = 16;
  public static final int BLOCK_SIZE = 1 << BLOCK_BITS;
  public static final int BLOCK_MASK = BLOCK_SIZE - 1;

  /** Windows' limit for a hive: 2 GiB of bins after the base block. */
  public static final long MAX_SIZE = (1L << 31) + 4096;

  private final String name;
  private final @Nullable RandomAccessFile file;
  private final long fileSize;
  private long size;
  private AtomicReferenceArray<byte @Nullable []> blocks;

  /** Blocks that exist only in memory, and so must survive the cache. */
  private byte[] @Nullable [] pinned;

  private final BitSet touched = new BitSet();
  private boolean closed;

  /** Where the file stands, or -1 if that is unknown. It spares a sequential read its seek. */
  private long filePosition;

  private ByteStore(String name, @Nullable RandomAccessFile file, long size) {
    this.name = name;
    this.file = file;
    this.fileSize = size;
    this.size = size;
    this.blocks = new AtomicReferenceArray<>(blocksFor(size));
    this.pinned = new byte[blocksFor(size)][];
  }

  public static ByteStore empty(String name) {
    return new ByteStore(name, null, 0);
  }

  public static ByteStore copyOf(String name, byte[] bytes) throws IOException {
    ByteStore store = empty(name);
    store.resize(bytes.length);
    store.write(0, bytes, 0, bytes.length);
    return store;
  }

  /** Reads a stream to its end, into memory. */
  public static ByteStore readFully(String name, InputStream in) throws IOException {
    ByteStore store = empty(name);
    byte[] buffer = new byte[BLOCK_SIZE];
    for (int count; (count = in.readNBytes(buffer, 0, BLOCK_SIZE)) > 0; ) {
      long end = store.size;
      checkFitsHeap(name, end + count);
      store.resize(end + count);
      store.write(end, buffer, 0, count);
    }
    return store;
  }

  public static ByteStore open(File source) throws IOException {
    RandomAccessFile file = new RandomAccessFile(source, "r");
    try {
      long size = file.length();
      checkSize(source.toString(), size);
      return new ByteStore(source.toString(), file, size);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  public static void checkSize(String name, long size) throws IOException {
    if (size > MAX_SIZE) {
      throw new FileSystemException(name, null, "larger than 2 GiB, the limit for a registry file");
    }
  }

  /** Refuses early what would end in an OutOfMemoryError. */
  public static void checkFitsHeap(String name, long size) throws IOException {
    if (size > Runtime.getRuntime().maxMemory() / 4 * 3) {
      throw new FileSystemException(
          name, null, "must be held in memory, and does not fit the Java heap; raise -Xmx");
    }
  }

  private static int blocksFor(long size) {
    return (int) ((size + BLOCK_MASK) >>> BLOCK_BITS);
  }

  /** What messages call the source. */
  public String name() {
    return name;
  }

  public long size() {
    return size;
  }

  /** The block that holds a position below {@link #size()}. It always has the full length. */
  public byte[] blockAt(long position) throws IOException {
    int index = (int) (position >>> BLOCK_BITS);
    byte[] block = blocks.get(index);
    return block != null ? block : load(index);
  }

  private byte[] load(int index) throws IOException {
    // Cleared outside the lock, which keeps a second reader waiting only for the read itself.
    byte[] fresh = new byte[BLOCK_SIZE];
    synchronized (this) {
      checkOpen();
      touched.set(index);
      byte[] known = pinned[index] != null ? pinned[index] : blocks.get(index);
      if (known != null) {
        blocks.set(index, known);
        return known;
      }
      readFile((long) index << BLOCK_BITS, fresh);
      if (file != null) {
        BlockCache.put(blocks, index, fresh);
      }
      return fresh;
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new ClosedFileSystemException();
    }
  }

  private void readFile(long position, byte[] target) throws IOException {
    if (file != null && position < fileSize) {
      try {
        if (position != filePosition) {
          file.seek(position);
        }
        int count = (int) Math.min(target.length, fileSize - position);
        filePosition = -1;
        file.readFully(target, 0, count);
        filePosition = position + count;
      } catch (EOFException e) {
        throw (IOException)
            new FileSystemException(name, null, "the file was truncated while it was open")
                .initCause(e);
      }
    }
  }

  /** Reads a few bytes that lie within one block, without filling the cache. */
  public byte[] peek(long position, int length) throws IOException {
    byte[] block = blocks.get((int) (position >>> BLOCK_BITS));
    int at = (int) position & BLOCK_MASK;
    return block != null
        ? Arrays.copyOfRange(block, at, at + length)
        : peekUncached(position, length);
  }

  private synchronized byte[] peekUncached(long position, int length) throws IOException {
    checkOpen();
    if (pinned[(int) (position >>> BLOCK_BITS)] != null) {
      return read(position, length);
    }
    byte[] bytes = new byte[length];
    readFile(position, bytes);
    return bytes;
  }

  /** The numbers of the blocks that have been in memory. */
  public synchronized BitSet touchedBlocks() {
    return (BitSet) touched.clone();
  }

  public byte[] read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    read(position, bytes, 0, length);
    return bytes;
  }

  public void read(long position, byte[] target, int at, int length) throws IOException {
    Objects.checkFromIndexSize(position, length, size);
    for (int done = 0; done < length; ) {
      int inBlock = (int) (position + done) & BLOCK_MASK;
      int count = Math.min(length - done, BLOCK_SIZE - inBlock);
      System.arraycopy(blockAt(position + done), inBlock, target, at + done, count);
      done += count;
    }
  }

  public int i32(long position) throws IOException {
    int inBlock = (int) position & BLOCK_MASK;
    return inBlock <= BLOCK_SIZE - Integer.BYTES
        ? Bytes.i32(blockAt(position), inBlock)
        : Bytes.i32(read(position, Integer.BYTES), 0);
  }

  /** Up to this many bytes from the start. */
  public byte[] head(int length) throws IOException {
    return read(0, (int) Math.min(length, size));
  }

  public void copyTo(OutputStream out, long position, long length) throws IOException {
    for (long at = position, end = position + length; at < end; ) {
      int inBlock = (int) at & BLOCK_MASK;
      int count = (int) Math.min(end - at, BLOCK_SIZE - inBlock);
      out.write(blockAt(at), inBlock, count);
      at += count;
    }
  }

  public void write(long position, byte[] source, int at, int length) throws IOException {
    Objects.checkFromIndexSize(position, length, size);
    for (int done = 0; done < length; ) {
      int index = (int) ((position + done) >>> BLOCK_BITS);
      int inBlock = (int) (position + done) & BLOCK_MASK;
      int count = Math.min(length - done, BLOCK_SIZE - inBlock);
      byte[] block = pinned[index];
      if (block == null) {
        block = blockAt(position + done);
        pinned[index] = block;
        blocks.set(index, block);
      }
      System.arraycopy(source, at + done, block, inBlock, count);
      done += count;
    }
  }

  /** Bytes that were never written read as zero. */
  public void resize(long newSize) throws IOException {
    checkSize(name, newSize);
    if (blocksFor(newSize) > pinned.length) {
      BlockCache.forget(blocks);
      pinned = Arrays.copyOf(pinned, Math.max(blocksFor(newSize), pinned.length * 2));
      blocks = new AtomicReferenceArray<>(pinned);
    }
    size = newSize;
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    if (file != null) {
      BlockCache.forget(blocks);
    }
    Arrays.fill(pinned, null);
    for (int i = 0; i < blocks.length(); i++) {
      blocks.set(i, null);
    }
    if (file != null) {
      file.close();
    }
  }
}

package io.hivefs.spark.hadoop;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The bytes of a remote file, fetched when they are first needed. For one thread. */
public final class HadoopFile implements Closeable {
  /** The library looks at the start of a file many times. */
  private static final int HEAD_BYTES = 8192;

  final Path name;
  private final Configuration hadoop;
  private final boolean readsAll;
  private @Nullable FileStatus status;
  private @Nullable FSDataInputStream stream;
  private byte @Nullable [] head;
  private @Nullable FileChannel copy;
  private @Nullable IOException failure;

  /**
   * If {@code readsAll}, a read past the start copies the file to local disk, since one long
   * request is much faster than hundreds of short ones.
   */
  public HadoopFile(Path name, Configuration hadoop, boolean readsAll) {
    this.name = name;
    this.hadoop = hadoop;
    this.readsAll = readsAll;
  }

  /** Returns a path that the library can open. */
  public java.nio.file.Path path() {
    return new FilePath(new OneFileSystem(this), name.toString());
  }

  /** Returns the first fault of the storage, which the library may have caught. */
  public @Nullable IOException failure() {
    return failure;
  }

  private IOException noted(IOException e) {
    failure = failure == null ? e : failure;
    return e;
  }

  FileStatus status() throws IOException {
    try {
      if (status == null) {
        status = name.getFileSystem(hadoop).getFileStatus(name);
      }
      return status;
    } catch (IOException e) {
      throw noted(e);
    }
  }

  FSDataInputStream stream() throws IOException {
    try {
      if (stream == null) {
        stream = name.getFileSystem(hadoop).open(name);
      }
      return stream;
    } catch (IOException e) {
      throw noted(e);
    }
  }

  /** Fills the target, which must not reach past the end of the file. */
  void read(long position, ByteBuffer target) throws IOException {
    try {
      if (head == null) {
        head = fetch(0, (int) Math.min(HEAD_BYTES, status().getLen()));
      }
      if (position + target.remaining() <= head.length) {
        target.put(head, (int) position, target.remaining());
      } else if (readsAll) {
        readCopy(position, target);
      } else {
        target.put(fetch(position, target.remaining()));
      }
    } catch (IOException e) {
      throw noted(e);
    }
  }

  private byte[] fetch(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    stream().readFully(position, bytes);
    return bytes;
  }

  private void readCopy(long position, ByteBuffer target) throws IOException {
    if (copy == null) {
      copy = FileChannel.open(Files.createTempFile("winreg", null), READ, WRITE, DELETE_ON_CLOSE);
      stream().transferTo(Channels.newOutputStream(copy));
    }
    for (long at = position; target.hasRemaining(); ) {
      int count = copy.read(target, at);
      if (count < 0) {
        throw new EOFException(name + " has become shorter while it was read");
      }
      at += count;
    }
  }

  @Override
  public void close() throws IOException {
    FileChannel local = copy;
    FSDataInputStream remote = stream;
    try (local;
        remote) {
      copy = null;
      stream = null;
    }
  }
}

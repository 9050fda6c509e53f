package io.hivefs.internal.nio;

import io.hivefs.ValueType;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.tree.Change;
import io.hivefs.internal.tree.FileName;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Names;
import io.hivefs.internal.tree.Value;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The content that all writing channels of one value share. As with an open file, it follows a
 * move, and outlives a deletion without bringing the value back.
 */
final class OpenValue {
  /** While a watcher listens, a value up to this size is stored at every write. */
  private static final int PROMPT_SIZE = 1 << 20;

  final OpenValues table;
  int channels;
  byte[] content;
  int size;

  private Key key;
  private String name;
  private ValueType type;
  private boolean dirty;
  private boolean deleted;
  private @Nullable IOException failure;

  OpenValue(OpenValues table, Key key, String name, ValueType type, byte[] content) {
    this.table = table;
    this.key = key;
    this.name = name;
    this.type = type;
    this.content = content;
    size = content.length;
  }

  boolean isAt(String keyPath, String valueName) {
    return !deleted && Names.equal(name, valueName) && Names.equal(key.path(), keyPath);
  }

  void write(ByteBuffer source, long at) throws IOException {
    throwFailure();
    long end = Math.min(at, Integer.MAX_VALUE) + source.remaining();
    try {
      table.editor.checkValue(key, name, end);
      ByteStore.checkFitsHeap(name, 3 * end);
    } catch (IOException tooLarge) {
      // What has not reached the hive yet never will, so that a refused Files.write changes
      // nothing.
      dirty = false;
      failure = tooLarge;
      throw tooLarge;
    }
    if (end > content.length) {
      content = Arrays.copyOf(content, (int) Math.max(end, content.length * 3L / 2));
    }
    source.get(content, (int) at, source.remaining());
    size = Math.max(size, (int) end);
    changed();
  }

  void truncate(int newSize) {
    Arrays.fill(content, newSize, size, (byte) 0);
    size = newSize;
    changed();
  }

  private void changed() {
    dirty = true;
    if (size <= PROMPT_SIZE && table.fileSystem.watchers.areListening()) {
      table.flush();
    } else {
      table.flushSoon();
    }
  }

  /** A failure belongs to the writer, not to whoever happened to cause the flush. */
  void store() {
    try {
      if (dirty && !deleted) {
        table.editor.setValue(key, name, type, Arrays.copyOf(content, size));
      }
    } catch (IOException e) {
      failure = e;
    }
    dirty = false;
  }

  private void throwFailure() throws IOException {
    if (failure != null) {
      throw (IOException)
          new FileSystemException(
                  key.childPath(FileName.escape(name)),
                  null,
                  "not written: " + failure.getMessage())
              .initCause(failure);
    }
  }

  void close(boolean delete) throws IOException {
    try {
      if (table.fileSystem.isOpen()) {
        table.flush();
        Value value = delete && !deleted ? key.findValue(FileName.of(name)) : null;
        if (value != null) {
          table.editor.deleteValue(value);
        }
      }
      throwFailure();
    } finally {
      if (--channels == 0) {
        table.forget(this);
      }
    }
  }

  void follow(Change change) {
    Change.Place at = change.at();
    boolean itself = !at.isKey() && isAt(at.keyPath(), at.name());
    if (deleted || !(itself || at.encloses(key.path()))) {
      return;
    }
    try {
      if (change.kind() == Change.Kind.DELETED) {
        deleted = true;
      } else if (change.kind() == Change.Kind.MOVED) {
        key =
            Lookup.key(
                table.fileSystem.getPath(
                    itself
                        ? change.to().keyPath()
                        : change.to().path() + key.path().substring(at.path().length())));
        name = itself ? change.to().name() : name;
      } else if (itself || change.kind() == Change.Kind.ROLLED_BACK) {
        reload();
      }
    } catch (IOException gone) {
      deleted = true;
    }
  }

  private void reload() throws IOException {
    Value value = key.findValue(FileName.of(name));
    deleted = value == null;
    if (value != null) {
      type = value.type();
      content = value.data();
      size = content.length;
    }
  }
}

package io.hivefs.internal.nio;

import io.hivefs.ValueType;
import io.hivefs.internal.tree.Change;
import io.hivefs.internal.tree.Editor;
import io.hivefs.internal.tree.Entry;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Value;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.attribute.FileAttribute;
import java.util.ArrayList;
import java.util.List;

/**
 * The values that channels have open for writing. Writes gather in a buffer, and enter the hive
 * just before anything else looks at it: they are visible at once, yet a large value is stored only
 * once. Everything here needs the editor's lock.
 */
final class OpenValues {
  final TreeFileSystem fileSystem;
  final Editor editor;

  private final List<OpenValue> open = new ArrayList<>();
  private boolean flushing;

  OpenValues(TreeFileSystem fileSystem, Editor editor) {
    this.fileSystem = fileSystem;
    this.editor = editor;
    editor.addListener(this::changed);
  }

  ValueChannel open(HivePath path, OpenMode mode, FileAttribute<?>... attributes)
      throws IOException {
    AttributeWriter.checkInitial(false, attributes);
    synchronized (editor.lock()) {
      Entry entry =
          mode.create() || mode.createNew() ? Lookup.entryIfExists(path) : Lookup.entry(path);
      if (entry != null && mode.createNew()) {
        throw new FileAlreadyExistsException(path.toString());
      }
      if (entry instanceof Key) {
        throw Lookup.isDirectory(path);
      }
      OpenValue value =
          entry instanceof Value existing
              ? share(existing, mode.truncate())
              : create(path, attributes);
      value.channels++;
      if (entry == null || mode.truncate()) {
        value.truncate(0);
      }
      return new WritableValueChannel(value, mode);
    }
  }

  private OpenValue create(HivePath path, FileAttribute<?>... attributes) throws IOException {
    Key key = Lookup.parent(path);
    String name = Edits.newName(path, false);
    editor.checkValue(key, name, 0);
    ValueType type =
        attributes.length == 0
            ? ValueType.REG_BINARY
            : AttributeWriter.type(attributes[attributes.length - 1].value());
    return add(new OpenValue(this, key, name, type, new byte[0]));
  }

  private OpenValue share(Value value, boolean truncate) throws IOException {
    for (OpenValue other : open) {
      if (other.isAt(value.key().path(), value.name())) {
        return other;
      }
    }
    return add(
        new OpenValue(
            this, value.key(), value.name(), value.type(), truncate ? new byte[0] : value.data()));
  }

  private OpenValue add(OpenValue value) {
    open.add(value);
    return value;
  }

  void forget(OpenValue value) {
    open.remove(value);
  }

  void flushSoon() {
    editor.beforeNextAccess(this::flush);
  }

  void flush() {
    if (!flushing) {
      flushing = true;
      try {
        open.forEach(OpenValue::store);
      } finally {
        flushing = false;
      }
    }
  }

  private void changed(Change change) {
    if (!flushing) {
      open.forEach(value -> value.follow(change));
    }
  }
}

package io.hivefs.internal.regf;

import io.hivefs.ValueType;
import io.hivefs.internal.tree.BadRecord;
import io.hivefs.internal.tree.FileName;
import io.hivefs.internal.tree.Value;
import java.io.IOException;
import java.nio.file.NoSuchFileException;

/** A value of an editable hive. Like {@link EditableKey}, it finds its record by name. */
final class EditableValue extends Value {
  private final EditableTree hive;
  private RegfValue record;
  private long generation;

  private EditableValue(EditableTree hive, EditableKey key, RegfValue record) {
    super(key, record.name());
    this.hive = hive;
    this.record = record;
    generation = hive.generation;
  }

  static EditableValue at(EditableTree hive, EditableKey key, int cell)
      throws IOException, BadRecord {
    return new EditableValue(
        hive,
        key,
        new RegfValue(hive.records, key, ValueNode.open(hive.records.cells, cell, cell)));
  }

  /** Only with the lock held. */
  RegfValue current() throws IOException {
    if (generation != hive.generation) {
      if (!(key().findValue(FileName.of(name())) instanceof EditableValue found)) {
        throw new NoSuchFileException(path(), null, "the value was deleted or moved");
      }
      record = found.record;
      generation = hive.generation;
    }
    return record;
  }

  private RegfValue lastSeen() {
    synchronized (hive) {
      try {
        return hive.isOpen() ? hive.read(this::current) : record;
      } catch (IOException gone) {
        return record;
      }
    }
  }

  @Override
  public long position() {
    return lastSeen().position();
  }

  @Override
  public int flags() {
    return lastSeen().flags();
  }

  @Override
  public boolean isTombstone() {
    return lastSeen().isTombstone();
  }

  @Override
  public ValueType type() {
    return lastSeen().type();
  }

  @Override
  public int size() {
    return lastSeen().size();
  }

  @Override
  public byte[] data() throws IOException {
    return hive.read(() -> current().data());
  }
}

package io.hivefs.internal.regf;

import io.hivefs.internal.tree.BadRecord;
import io.hivefs.internal.tree.FileName;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Listing;
import io.hivefs.internal.tree.Value;
import io.hivefs.security.SecurityDescriptor;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A key of an editable hive. Cells move and are reused, so it finds its record by name after every
 * change. Once the key is gone, reading fails, and its time and flags are the last that were seen.
 */
final class EditableKey extends Key {
  private final EditableTree hive;
  private RegfKey record;
  private long generation;

  EditableKey(EditableTree hive, @Nullable EditableKey parent, RegfKey record) {
    super(hive, parent, record.name());
    this.hive = hive;
    this.record = record;
    generation = hive.generation;
  }

  /** Only with the lock held. */
  RegfKey current() throws IOException, BadRecord {
    if (generation != hive.generation) {
      int cell =
          parent() instanceof EditableKey above
              ? hive.cells.subkeys.find(above.current().cell, name())
              : hive.cells.image.root();
      if (cell == Cells.NONE) {
        throw new NoSuchFileException(path(), null, "the key was deleted or moved");
      }
      record = recordAt(parent(), cell);
      generation = hive.generation;
    }
    return record;
  }

  private RegfKey recordAt(@Nullable Key parent, int cell) throws IOException, BadRecord {
    return new RegfKey(hive.records, parent, KeyNode.open(hive.records.cells, cell, cell));
  }

  EditableKey subkeyAt(int cell) throws IOException, BadRecord {
    return new EditableKey(hive, this, recordAt(this, cell));
  }

  private RegfKey lastSeen() {
    synchronized (hive) {
      try {
        return hive.isOpen() ? stored() : record;
      } catch (IOException gone) {
        return record;
      }
    }
  }

  @Override
  public RegfKey stored() throws IOException {
    return hive.read(this::current);
  }

  @Override
  public long position() {
    return lastSeen().position();
  }

  @Override
  public long fileTime() {
    return lastSeen().fileTime();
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
  public Optional<String> className() throws IOException {
    return hive.read(() -> current().className());
  }

  @Override
  public byte @Nullable [] descriptor() throws IOException {
    return hive.read(() -> Optional.ofNullable(current().descriptor())).orElse(null);
  }

  @Override
  public Optional<SecurityDescriptor> securityDescriptor() throws IOException {
    return hive.read(
        () -> {
          // A security record's cell may have been reused.
          hive.records.descriptors.clear();
          return current().securityDescriptor();
        });
  }

  @Override
  public Listing<Key> listSubkeys() throws IOException {
    return hive.read(
        () -> {
          Listing<Key> listing = new Listing<>(0);
          for (int cell : hive.cells.subkeys.all(current().cell)) {
            listing.append(subkeyAt(cell));
          }
          return listing;
        });
  }

  @Override
  public Listing<Value> listValues() throws IOException {
    return hive.read(
        () -> {
          Listing<Value> listing = new Listing<>(0);
          for (int cell : hive.cells.values.all(current().cell)) {
            listing.append(EditableValue.at(hive, this, cell));
          }
          return listing;
        });
  }

  @Override
  public @Nullable Key findSubkey(FileName name) throws IOException {
    return hive.read(
            () -> {
              int cell =
                  name.deleted() || name.ordinal() > 1
                      ? Cells.NONE
                      : hive.cells.subkeys.find(current().cell, name.stored());
              return cell == Cells.NONE ? Optional.<Key>empty() : Optional.<Key>of(subkeyAt(cell));
            })
        .orElse(null);
  }

  @Override
  public @Nullable Value findValue(FileName name) throws IOException {
    return hive.read(
            () -> {
              int cell =
                  name.deleted() || name.ordinal() > 1
                      ? Cells.NONE
                      : hive.cells.values.find(current().cell, name.stored());
              return cell == Cells.NONE
                  ? Optional.<Value>empty()
                  : Optional.<Value>of(EditableValue.at(hive, this, cell));
            })
        .orElse(null);
  }

  @Override
  protected boolean shadows(Value value) throws IOException {
    try {
      return findSubkey(FileName.of(value.name())) != null;
    } catch (NoSuchFileException gone) {
      return false;
    }
  }
}

package io.hivefs.internal.compose;

import io.hivefs.HiveDamageException;
import io.hivefs.RegistryEntry;
import io.hivefs.ValueType;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Value;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The winning version of a value, which knows the others. */
final class ComposedValue extends Value {
  private final Value first;
  private final List<RegistryEntry> versions = new ArrayList<>(1);

  ComposedValue(Key key, Value first) {
    super(key, first.name());
    this.first = first;
    setOrdinal(first.ordinal());
  }

  /** Only while its listing is being made. */
  void addVersion(Value version) {
    versions.addAll(version.versions());
  }

  static HiveDamageException moved(HiveDamageException damage, String path) {
    return (HiveDamageException)
        new HiveDamageException(path, damage.offset(), damage.expected(), damage.found())
            .initCause(damage);
  }

  @Override
  public List<RegistryEntry> versions() {
    return List.copyOf(versions);
  }

  @Override
  public Optional<Path> source() {
    return first.source();
  }

  @Override
  public Object fileKey() {
    return List.of(key().fileKey(), first.fileKey());
  }

  @Override
  public long position() {
    return first.position();
  }

  @Override
  public int flags() {
    return first.flags();
  }

  @Override
  public boolean isDeleted() {
    return first.isDeleted();
  }

  @Override
  public boolean isTombstone() {
    return first.isTombstone();
  }

  @Override
  public boolean isDataLost() {
    return first.isDataLost();
  }

  @Override
  public @Nullable Charset ansi() {
    return first.ansi();
  }

  @Override
  public ValueType type() {
    return first.type();
  }

  @Override
  public int size() {
    return first.size();
  }

  @Override
  public byte[] data() throws IOException {
    try {
      return first.data();
    } catch (HiveDamageException damage) {
      throw moved(damage, path());
    }
  }
}

package io.hivefs.internal.tree;

import io.hivefs.HiveDamageException;
import io.hivefs.ValueType;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A value of another tree, as a view shows it under a key of its own. */
public abstract class ShownValue extends Value {
  protected final Value shown;

  protected ShownValue(Key key, Value shown) {
    super(key, shown.name());
    this.shown = shown;
    setOrdinal(shown.ordinal());
  }

  protected abstract byte[] readData(int from, int length) throws IOException;

  @Override
  public final byte[] data() throws IOException {
    return data(0, Integer.MAX_VALUE);
  }

  @Override
  public final byte[] data(int from, int length) throws IOException {
    try {
      return readData(from, length);
    } catch (HiveDamageException damage) {
      throw moved(damage, path());
    }
  }

  @Override
  public final Optional<Path> source() {
    return shown.source();
  }

  @Override
  public final long position() {
    return shown.position();
  }

  @Override
  public final int flags() {
    return shown.flags();
  }

  @Override
  public final boolean isDeleted() {
    return shown.isDeleted();
  }

  @Override
  public final boolean isTombstone() {
    return shown.isTombstone();
  }

  @Override
  public final boolean isDataLost() {
    return shown.isDataLost();
  }

  @Override
  public final @Nullable Charset ansi() {
    return shown.ansi();
  }

  @Override
  public ValueType type() {
    return shown.type();
  }

  @Override
  public int size() {
    return shown.size();
  }
}

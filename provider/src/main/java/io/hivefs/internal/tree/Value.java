package io.hivefs.internal.tree;

import io.hivefs.RegistryValue;
import io.hivefs.ValueType;
import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.tree.name.FileName;
import io.hivefs.internal.tree.typed.TypedData;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A value. A format supplies type and bytes; the typed reads are shared. */
public abstract class Value extends Entry implements RegistryValue {
  /** The name of a tombstone that stands for deleting all values that its key had before. */
  public static final String ALL_VALUES = "**delvals.";

  private final Key key;

  protected Value(Key key, String name) {
    super(name);
    this.key = key;
  }

  public static void checkRange(int from, int length) {
    if (from < 0 || length < 0) {
      throw new IllegalArgumentException("cannot read " + length + " bytes from position " + from);
    }
  }

  /** The charset of string data, or null for UTF-16. */
  public @Nullable Charset ansi() {
    return null;
  }

  @Override
  public final Key key() {
    return key;
  }

  @Override
  public final Tree tree() {
    return key.tree();
  }

  @Override
  public boolean isDataLost() {
    return false;
  }

  public final String fileName(boolean shadowed) {
    return FileName.format(name(), isDeleted(), shadowed, ordinal());
  }

  @Override
  public final String path() {
    try {
      return key.childPath(fileName(key.shadows(this)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** This value with a type and data that belong together, and that no later write changes. */
  public Value snapshot() throws IOException {
    return this;
  }

  /** The data as a regf hive would store it: ANSI strings become UTF-16. */
  public final byte[] unicodeData() throws IOException {
    Charset ansi = ansi();
    return ansi == null ? data() : ValueCodec.widen(type(), data(), ansi);
  }

  @Override
  public final Object asObject() throws IOException {
    Value one = snapshot();
    return ValueCodec.decode(one.type(), one.data(), ansi());
  }

  @Override
  public final Optional<String> asText() throws IOException {
    Value one = snapshot();
    return ValueCodec.isDecoded(one.type())
        ? Optional.ofNullable(ValueCodec.text(one.asObject()))
        : Optional.empty();
  }

  @Override
  public final Optional<Object> decoded() throws IOException {
    // A search asks every value, and a snapshot may copy the data.
    return TypedData.covers(type()) ? TypedData.decode(snapshot()) : Optional.empty();
  }

  @Override
  public final String asString() throws IOException {
    Value one = snapshot();
    if (ValueCodec.decode(one.type(), ValueCodec.wholeUnits(one.data(), ansi()), ansi())
        instanceof String string) {
      return string;
    }
    throw one.mismatch("a string");
  }

  @Override
  public final String asExpandedString(Map<String, String> variables) throws IOException {
    return ValueCodec.expand(asString(), variables);
  }

  @Override
  public final List<String> asStrings() throws IOException {
    Value one = snapshot();
    List<String> strings =
        one.type().equals(ValueType.REG_MULTI_SZ)
            ? ValueCodec.strings(ValueCodec.wholeUnits(one.data(), ansi()), ansi())
            : null;
    if (strings == null) {
      throw one.mismatch("a list of strings");
    }
    return strings;
  }

  @Override
  public final int asInt() throws IOException {
    Value one = snapshot();
    if (!one.type().equals(ValueType.REG_QWORD) && one.asObject() instanceof Long number) {
      return number.intValue();
    }
    throw one.mismatch("a 32-bit number");
  }

  @Override
  public final long asLong() throws IOException {
    Value one = snapshot();
    if (one.asObject() instanceof Long number) {
      return number;
    }
    throw one.mismatch("a number");
  }

  @Override
  public final Instant asInstant() throws IOException {
    Value one = snapshot();
    byte[] data = one.data();
    if (data.length != Long.BYTES || ValueCodec.isText(one.type())) {
      throw one.mismatch("a FILETIME");
    }
    return FileTimes.toInstant(Bytes.i64(data, 0));
  }

  private FileSystemException mismatch(String wanted) {
    return new FileSystemException(
        path(), null, "a " + type() + " of " + size() + " bytes cannot be read as " + wanted);
  }
}

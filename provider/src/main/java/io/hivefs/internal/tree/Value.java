package io.hivefs.internal.tree;

import io.hivefs.RegistryValue;
import io.hivefs.ValueType;
import io.hivefs.internal.io.Bytes;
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
  private final Key key;

  protected Value(Key key, String name) {
    super(name);
    this.key = key;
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

  /** The data as a regf hive would store it: ANSI strings become UTF-16. */
  public final byte[] unicodeData() throws IOException {
    Charset ansi = ansi();
    return ansi == null ? data() : ValueCodec.widen(type(), data(), ansi);
  }

  @Override
  public final Object asObject() throws IOException {
    return ValueCodec.decode(type(), data(), ansi());
  }

  @Override
  public final Optional<String> asText() throws IOException {
    return ValueCodec.isDecoded(type())
        ? Optional.ofNullable(ValueCodec.text(asObject()))
        : Optional.empty();
  }

  @Override
  public final String asString() throws IOException {
    if (asObject() instanceof String string) {
      return string;
    }
    throw mismatch("a string");
  }

  @Override
  public final String asExpandedString(Map<String, String> variables) throws IOException {
    return ValueCodec.expand(asString(), variables);
  }

  @Override
  public final List<String> asStrings() throws IOException {
    List<String> strings =
        type().equals(ValueType.REG_MULTI_SZ) ? ValueCodec.strings(data(), ansi()) : null;
    if (strings == null) {
      throw mismatch("a list of strings");
    }
    return strings;
  }

  @Override
  public final int asInt() throws IOException {
    if (!type().equals(ValueType.REG_QWORD) && asObject() instanceof Long number) {
      return number.intValue();
    }
    throw mismatch("a 32-bit number");
  }

  @Override
  public final long asLong() throws IOException {
    if (asObject() instanceof Long number) {
      return number;
    }
    throw mismatch("a number");
  }

  @Override
  public final Instant asInstant() throws IOException {
    byte[] data = data();
    if (data.length != Long.BYTES || ValueCodec.isText(type())) {
      throw mismatch("a FILETIME");
    }
    return FileTimes.toInstant(Bytes.i64(data, 0));
  }

  private FileSystemException mismatch(String wanted) {
    return new FileSystemException(
        path(), null, "a " + type() + " of " + size() + " bytes cannot be read as " + wanted);
  }
}

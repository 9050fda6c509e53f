package io.hivefs;

import io.hivefs.internal.tree.Value;
import io.hivefs.internal.tree.typed.TypedData;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A value. A typed getter throws a {@link FileSystemException} that names the type and size if the
 * value has another type, or data that does not fit its type.
 */
public interface RegistryValue extends RegistryEntry {
  /** Returns the key that holds this value. */
  RegistryKey key();

  /** Returns the stored type. */
  ValueType type();

  /** Returns the length of {@link #data()} without reading it. */
  int size();

  /** Returns a new array with the stored bytes, exactly. */
  byte[] data() throws IOException;

  /**
   * Returns a new array with up to {@code length} of the stored bytes, starting at {@code from}. In
   * a read-only hive, the rest of a large value is not read.
   *
   * @throws IllegalArgumentException if a number is negative
   */
  default byte[] data(int from, int length) throws IOException {
    Value.checkRange(from, length);
    byte[] all = data();
    return from == 0 && length >= all.length
        ? all
        : Arrays.copyOfRange(
            all, Math.min(from, all.length), (int) Math.min((long) from + length, all.length));
  }

  /** Returns whether this is a recovered value whose data is gone. It then reads as empty. */
  boolean isDataLost();

  /**
   * Reads a REG_SZ, REG_EXPAND_SZ or REG_LINK, up to its first NUL. An odd last byte is left out.
   */
  String asString() throws IOException;

  /**
   * Reads a string and replaces each {@code %NAME%} that the map holds, ignoring case. Unknown
   * names stay as they are, as in Windows.
   */
  String asExpandedString(Map<String, String> variables) throws IOException;

  /** Reads a REG_MULTI_SZ, with its inner empty strings. An odd last byte is left out. */
  List<String> asStrings() throws IOException;

  /** Reads a REG_DWORD or REG_DWORD_BIG_ENDIAN, with all 32 bits. */
  int asInt() throws IOException;

  /** Reads a DWORD of either byte order as an unsigned number, or a REG_QWORD with all 64 bits. */
  long asLong() throws IOException;

  /** Reads eight bytes of any type but the string types as a FILETIME. */
  Instant asInstant() throws IOException;

  /**
   * Returns the data as what its type suggests: a {@code String}, a {@code List<String>} or a
   * {@code Long}. Other types, and data that does not fit its type, give {@code byte[]}.
   */
  Object asObject() throws IOException;

  /**
   * Returns a string as it is, a multi-string with {@code \n} between its strings, or a number as
   * an unsigned decimal. It is empty where {@link #asObject()} gives bytes.
   */
  Optional<String> asText() throws IOException;

  /**
   * Decodes a device property, whose type is {@code 0xFFFF0000} plus a DEVPROP type, or a value of
   * one of the three resource types.
   *
   * <p>An integer is a {@code Long}, or a {@code BigInteger} if its type has 64 bits and no sign.
   * The other results are {@code String}, {@code Boolean}, {@code Float}, {@code Double}, {@code
   * BigDecimal}, {@code UUID}, {@link io.hivefs.security.SecurityDescriptor}, {@code Instant} for a
   * FILETIME and {@code LocalDateTime} for a DATE. An array is a {@code List}, and a structure is a
   * {@code Map} from names to fields, in a fixed order. Neither can be changed.
   *
   * @return empty for other types, for a binary property, and for data that is absent, does not fit
   *     its type or is larger than 1 MiB
   */
  default Optional<Object> decoded() throws IOException {
    return TypedData.decode(this);
  }
}

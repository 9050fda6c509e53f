package io.hivefs;

import java.nio.file.attribute.FileAttribute;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The type of a value. Any 32 bits are a type, so this is not an enum: SAM, for one, keeps account
 * ids here.
 */
public final class ValueType {
  private static final List<String> NAMES =
      List.of(
          "REG_NONE",
          "REG_SZ",
          "REG_EXPAND_SZ",
          "REG_BINARY",
          "REG_DWORD",
          "REG_DWORD_BIG_ENDIAN",
          "REG_LINK",
          "REG_MULTI_SZ",
          "REG_RESOURCE_LIST",
          "REG_FULL_RESOURCE_DESCRIPTOR",
          "REG_RESOURCE_REQUIREMENTS_LIST",
          "REG_QWORD");
  private static final ValueType[] STANDARD = standardTypes();

  /** No declared type (0). */
  public static final ValueType REG_NONE = of(0);

  /** A string (1). */
  public static final ValueType REG_SZ = of(1);

  /** A string that may hold {@code %VARIABLES%} (2). */
  public static final ValueType REG_EXPAND_SZ = of(2);

  /** Bytes (3). */
  public static final ValueType REG_BINARY = of(3);

  /** A 32-bit number, little-endian (4). */
  public static final ValueType REG_DWORD = of(4);

  /** A 32-bit number, big-endian (5). */
  public static final ValueType REG_DWORD_BIG_ENDIAN = of(5);

  /** The target of a link key, a string with no terminator (6). */
  public static final ValueType REG_LINK = of(6);

  /** A list of strings (7). */
  public static final ValueType REG_MULTI_SZ = of(7);

  /** A driver's resource list, read as bytes (8). */
  public static final ValueType REG_RESOURCE_LIST = of(8);

  /** A device's resource descriptor, read as bytes (9). */
  public static final ValueType REG_FULL_RESOURCE_DESCRIPTOR = of(9);

  /** A driver's resource requirements, read as bytes (10). */
  public static final ValueType REG_RESOURCE_REQUIREMENTS_LIST = of(10);

  /** A 64-bit number, little-endian (11). */
  public static final ValueType REG_QWORD = of(11);

  private final int code;

  private ValueType(int code) {
    this.code = code;
  }

  private static ValueType[] standardTypes() {
    ValueType[] types = new ValueType[NAMES.size()];
    for (int code = 0; code < types.length; code++) {
      types[code] = new ValueType(code);
    }
    return types;
  }

  /** Returns the type with this code, standard or not. */
  public static ValueType of(int code) {
    return code >= 0 && code < STANDARD.length ? STANDARD[code] : new ValueType(code);
  }

  /**
   * Reads a name in any case, with or without {@code REG_}, or a decimal or {@code 0x} number.
   *
   * @throws IllegalArgumentException if the text is neither
   */
  public static ValueType parse(String text) {
    String upper = text.toUpperCase(Locale.ROOT);
    int standard = NAMES.indexOf(upper.startsWith("REG_") ? upper : "REG_" + upper);
    if (standard >= 0) {
      return of(standard);
    }
    try {
      return of(
          upper.startsWith("0X")
              ? Integer.parseUnsignedInt(upper.substring(2), 16)
              : Integer.parseUnsignedInt(upper));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is no value type; use a number or one of " + String.join(", ", NAMES), e);
    }
  }

  /** Returns all 32 stored bits. */
  public int code() {
    return code;
  }

  /** Returns a name like {@code REG_SZ}, or {@code 0x000003E9} for a type that has none. */
  public String name() {
    return code >= 0 && code < STANDARD.length
        ? NAMES.get(code)
        : "0x" + HexFormat.of().withUpperCase().toHexDigits(code);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueType type && type.code == code;
  }

  @Override
  public int hashCode() {
    return code;
  }

  @Override
  public String toString() {
    return name();
  }

  /**
   * Returns the attribute {@code registry:type}, which gives a value this type as it is created.
   */
  public FileAttribute<Integer> asFileAttribute() {
    return new FileAttribute<>() {
      @Override
      public String name() {
        return "registry:type";
      }

      @Override
      public Integer value() {
        return code;
      }
    };
  }
}

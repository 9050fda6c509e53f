package io.hivefs.spark;

import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.analysis.Export;
import java.io.IOException;
import java.time.Instant;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The columns. Each is decoded only if a query uses it. */
enum Column {
  FILE,
  PATH,
  NAME,
  TYPE,
  TYPE_NAME,
  SIZE,
  DATA,
  TEXT,
  LAST_WRITTEN,
  DELETED,
  DECODED;

  static StructType schema() {
    return new StructType(
        Stream.of(values())
            .map(
                column ->
                    DataTypes.createStructField(
                        column.name().toLowerCase(Locale.ROOT),
                        column.type(),
                        !Set.of(FILE, PATH, DELETED).contains(column)))
            .toArray(StructField[]::new));
  }

  private DataType type() {
    return switch (this) {
      case TYPE, SIZE -> DataTypes.LongType;
      case DATA -> DataTypes.BinaryType;
      case LAST_WRITTEN -> DataTypes.TimestampType;
      case DELETED -> DataTypes.BooleanType;
      case FILE, PATH, NAME, TYPE_NAME, TEXT, DECODED -> DataTypes.StringType;
    };
  }

  /** The cell in Spark's internal form. The value is null in a key's own row. */
  @Nullable Object read(UTF8String file, RegistryKey key, @Nullable RegistryValue value)
      throws IOException {
    return switch (this) {
      case FILE -> file;
      case PATH -> UTF8String.fromString(key.path());
      case NAME -> value == null ? null : UTF8String.fromString(value.name());
      case TYPE -> value == null ? null : Integer.toUnsignedLong(value.type().code());
      case TYPE_NAME -> value == null ? null : UTF8String.fromString(value.type().name());
      case SIZE -> value == null ? null : (long) value.size();
      case DATA -> value == null || value.isDataLost() ? null : value.data();
      case TEXT ->
          value == null || value.isDataLost()
              ? null
              : value.asText().map(UTF8String::fromString).orElse(null);
      case LAST_WRITTEN -> micros(key.lastWritten());
      case DELETED -> (value == null ? key : value).isDeleted();
      case DECODED ->
          value == null || value.isDataLost()
              ? null
              : Export.decodedText(value).map(UTF8String::fromString).orElse(null);
    };
  }

  /** The epoch stands for a format without times. */
  private static @Nullable Long micros(Instant time) {
    return time.equals(Instant.EPOCH)
        ? null
        : time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
  }
}

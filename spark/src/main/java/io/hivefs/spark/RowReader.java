package io.hivefs.spark;

import io.hivefs.HiveFileSystem;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Gives the rows of one task's files. */
final class RowReader implements PartitionReader<InternalRow> {
  /** What the driver tells every task. */
  record Plan(
      Broadcast<SerializableConfiguration> hadoop,
      ScanOptions options,
      StructType columns,
      StructType partitionColumns,
      PathFilter paths,
      FileFilter files)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      return new RowReader(this, ((InputFiles) partition).files());
    }

    boolean needsWholeHives() {
      return paths.prefixes().stream().anyMatch("/"::startsWith)
          && (options.keys().isEmpty()
              || options.keys().stream().anyMatch(glob -> glob.matches("[/\\\\]?\\*\\*.*")));
    }
  }

  private interface Cell {
    @Nullable Object read(RegistryKey key, @Nullable RegistryValue value) throws IOException;
  }

  private final Plan plan;
  private final TaskSources sources;
  private final List<Cell> cells = new ArrayList<>();
  private UTF8String file = UTF8String.EMPTY_UTF8;
  private @Nullable KeyScan keys;
  private Iterator<RegistryValue> values = Collections.emptyIterator();
  private InternalRow row = InternalRow.empty();

  private RowReader(Plan plan, List<InputFile> files) {
    this.plan = plan;
    sources = new TaskSources(plan, files);
    List<String> folders = List.of(plan.partitionColumns.fieldNames());
    for (StructField field : plan.columns.fields()) {
      int folder = folders.indexOf(field.name());
      if (folder >= 0) {
        cells.add((key, value) -> sources.partition().get(folder, field.dataType()));
      } else {
        Column column = Column.valueOf(field.name().toUpperCase(Locale.ROOT));
        cells.add((key, value) -> column.read(file, key, value));
      }
    }
  }

  @Override
  public boolean next() throws IOException {
    while (true) {
      try {
        if (nextInFile()) {
          return true;
        }
        keys = null;
        HiveFileSystem hive = sources.next();
        if (hive == null) {
          return false;
        }
        file = UTF8String.fromString(sources.name());
        // For input_file_name(). Spark asks for a length too, and takes -1 for an unknown one.
        InputFileBlockHolder.set(sources.name(), 0, -1);
        keys = new KeyScan(hive, plan.paths, plan.options.keys());
      } catch (IOException | UncheckedIOException e) {
        keys = null;
        values = Collections.emptyIterator();
        sources.skipOrFail(e);
      }
    }
  }

  private boolean nextInFile() throws IOException {
    if (values.hasNext()) {
      RegistryValue value = values.next();
      fill(value.key(), value);
      return true;
    }
    RegistryKey key = keys == null ? null : keys.next();
    if (key != null) {
      values = key.values().iterator();
      fill(key, null);
    }
    return key != null;
  }

  private void fill(RegistryKey key, @Nullable RegistryValue value) throws IOException {
    @Nullable Object[] read = new Object[cells.size()];
    for (int i = 0; i < read.length; i++) {
      read[i] = cells.get(i).read(key, value);
    }
    row = new GenericInternalRow(read);
  }

  @Override
  public InternalRow get() {
    return row;
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return sources.metrics();
  }

  @Override
  public void close() throws IOException {
    InputFileBlockHolder.unset();
    sources.close();
  }
}

package io.hivefs.spark;

import io.hivefs.Diagnostic;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveOptions;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Gives the rows of one task's files, with one source open at a time. */
final class RowReader implements PartitionReader<InternalRow> {
  /** What the driver tells every task. */
  record Plan(
      Broadcast<SerializableConfiguration> hadoop,
      Map<String, String> hiveOptions,
      boolean ignoresCorrupt,
      List<Column> columns,
      PathFilter paths,
      List<String> globs)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      return new RowReader(this, ((InputFiles) partition).files().iterator());
    }
  }

  private final Plan plan;
  private final Iterator<URI> files;
  private UTF8String file = UTF8String.EMPTY_UTF8;
  private @Nullable OpenHive source;
  private @Nullable HiveFileSystem hive;
  private Predicate<RegistryKey> selected = key -> true;
  private final ArrayDeque<RegistryKey> singleKeys = new ArrayDeque<>();
  private final ArrayDeque<RegistryKey> subtrees = new ArrayDeque<>();
  private Iterator<RegistryKey> keys = Collections.emptyIterator();
  private Iterator<RegistryValue> values = Collections.emptyIterator();
  private InternalRow row = InternalRow.empty();
  private long corrupt;
  private long damage;
  private long dirty;
  private long others;

  private RowReader(Plan plan, Iterator<URI> files) {
    this.plan = plan;
    this.files = files;
  }

  @Override
  public boolean next() throws IOException {
    while (true) {
      try {
        if (nextInFile()) {
          return true;
        }
        close();
        if (!files.hasNext()) {
          return false;
        }
        open(files.next());
      } catch (IOException | UncheckedIOException e) {
        if (!plan.ignoresCorrupt) {
          throw new IOException("cannot read " + file + ": " + e.getMessage(), e);
        }
        LoggerFactory.getLogger(RowReader.class)
            .warn("Skipped the rest of {}: {}", file, e.getMessage());
        corrupt++;
        hive = null;
        close();
      }
    }
  }

  private void open(URI uri) throws IOException {
    file = UTF8String.fromString(new org.apache.hadoop.fs.Path(uri).toString());
    source = new OpenHive(uri, plan.hadoop.value().value());
    hive = source.open(HiveOptions.from(plan.hiveOptions));
    if (hive == null) {
      others++;
      return;
    }
    PathFilter paths = plan.paths;
    if (!plan.globs.isEmpty()) {
      KeyGlobs globs = new KeyGlobs(hive, plan.globs);
      selected = globs::matches;
      paths = globs.bounds().isNarrowerThan(paths) ? globs.bounds() : paths;
    }
    paths.lookUp(hive, singleKeys, subtrees);
  }

  private boolean nextInFile() throws IOException {
    if (values.hasNext()) {
      RegistryValue value = values.next();
      return fill(value.key(), value);
    }
    while (!singleKeys.isEmpty() || keys.hasNext() || !subtrees.isEmpty()) {
      if (singleKeys.isEmpty() && !keys.hasNext()) {
        keys = subtrees.remove().walk().iterator();
      }
      RegistryKey key = singleKeys.isEmpty() ? keys.next() : singleKeys.remove();
      if (selected.test(key)) {
        values = key.values().iterator();
        return fill(key, null);
      }
    }
    return false;
  }

  private boolean fill(RegistryKey key, @Nullable RegistryValue value) throws IOException {
    @Nullable Object[] cells = new Object[plan.columns.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = plan.columns.get(i).read(file, key, value);
    }
    row = new GenericInternalRow(cells);
    return true;
  }

  @Override
  public InternalRow get() {
    return row;
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return new CustomTaskMetric[] {
      Metrics.count(new Metrics.CorruptFiles(), corrupt),
      Metrics.count(new Metrics.SkippedDamage(), damage),
      Metrics.count(new Metrics.DirtyHives(), dirty),
      Metrics.count(new Metrics.OtherFiles(), others)
    };
  }

  /** Ends the current file. */
  @Override
  public void close() throws IOException {
    for (Diagnostic found : hive == null ? List.<Diagnostic>of() : hive.diagnostics()) {
      damage += found.isDamage() ? 1 : 0;
      dirty += found.code() == Diagnostic.Code.DIRTY ? 1 : 0;
    }
    hive = null;
    singleKeys.clear();
    subtrees.clear();
    keys = Collections.emptyIterator();
    values = Collections.emptyIterator();
    OpenHive open = source;
    source = null;
    if (open != null) {
      open.close();
    }
  }
}

package io.hivefs.spark;

import io.hivefs.HiveOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Plans one scan, on the driver. */
final class WinregScan implements Scan, Batch {
  private final SparkSession spark = SparkSession.active();
  private final SQLConf settings = spark.sessionState().conf();
  private final CaseInsensitiveStringMap options;
  private final StructType schema;
  private final PathFilter paths;
  private final Map<String, String> hiveOptions = new HashMap<>();
  private final Configuration hadoop = spark.sessionState().newHadoopConf();
  private InputPartition @Nullable [] partitions;

  WinregScan(CaseInsensitiveStringMap options, StructType schema, PathFilter paths) {
    this.options = options;
    this.schema = schema;
    this.paths = paths;
    options.asCaseSensitiveMap().forEach(hadoop::set);
    // Only these, so that no option can open evidence for writing.
    Stream.of("logs", "onDamage", "deleted", "charset")
        .filter(options::containsKey)
        .forEach(key -> hiveOptions.put(key, options.get(key)));
    if (!HiveOptions.from(hiveOptions).logs().orElse(List.of()).isEmpty()) {
      throw new IllegalArgumentException(
          "option logs must be auto or none, since it applies to many hives");
    }
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    return "winreg " + paths;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return new CustomMetric[] {
      new Metrics.CorruptFiles(),
      new Metrics.SkippedDamage(),
      new Metrics.DirtyHives(),
      new Metrics.OtherFiles()
    };
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    try {
      if (partitions == null) {
        partitions =
            InputFiles.pack(
                InputFiles.list(options, hadoop),
                settings.filesMaxPartitionBytes(),
                settings.filesOpenCostInBytes(),
                spark.sparkContext().defaultParallelism());
      }
      return partitions;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    Broadcast<SerializableConfiguration> shared =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new SerializableConfiguration(hadoop));
    List<Column> columns =
        Stream.of(schema.fieldNames())
            .map(name -> Column.valueOf(name.toUpperCase(Locale.ROOT)))
            .toList();
    List<String> globs =
        Stream.of(options.getOrDefault("keys", "").split(";"))
            .map(String::strip)
            .filter(glob -> !glob.isEmpty())
            .toList();
    return new RowReader.Plan(
        shared,
        hiveOptions,
        options.getBoolean("ignoreCorruptFiles", settings.ignoreCorruptFiles()),
        columns,
        paths,
        globs);
  }
}

package io.hivefs.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalLong;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Plans one scan, on the driver. */
final class WinregScan implements SupportsReportStatistics, Batch {
  /** About how much smaller a hive is in a ZIP archive. */
  private static final int ZIP_RATIO = 6;

  private record Size(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  private final SparkSession spark = SparkSession.active();
  private final Listing listing;
  private final ScanOptions options;
  private final StructType schema;
  private final PathFilter paths;
  private final FileFilter files;
  private final List<FileStatus> selected;
  private InputPartition @Nullable [] partitions;

  WinregScan(
      Listing listing,
      CaseInsensitiveStringMap given,
      StructType schema,
      PathFilter paths,
      FileFilter files) {
    this.listing = listing;
    this.schema = schema;
    this.paths = paths;
    this.files = files;
    options = ScanOptions.of(given, spark.sessionState().conf());
    selected = listing.files().stream().filter(this::mayGiveRows).toList();
  }

  private boolean mayGiveRows(FileStatus file) {
    String name = file.getPath().toString();
    InternalRow partition = listing.partitionOf(file.getPath());
    return files.acceptsPartition(partition)
        && (options.isArchive(name) || files.acceptsFile(name, partition));
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    return "winreg " + selected.size() + " of " + listing.files().size() + " files, " + paths;
  }

  @Override
  public Statistics estimateStatistics() {
    long bytes =
        selected.stream()
            .mapToLong(
                file ->
                    file.getLen() * (options.isArchive(file.getPath().getName()) ? ZIP_RATIO : 1))
            .sum();
    double factor = spark.sessionState().conf().fileCompressionFactor();
    return new Size(OptionalLong.of((long) (bytes * factor)), OptionalLong.empty());
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return new CustomMetric[] {
      new Metrics.CorruptFiles(),
      new Metrics.MissingFiles(),
      new Metrics.SkippedDamage(),
      new Metrics.DirtyHives(),
      new Metrics.OtherFiles()
    };
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    try {
      if (partitions == null) {
        partitions = InputFiles.pack(spark, listing, selected);
      }
      return partitions;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new RowReader.Plan(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .broadcast(new SerializableConfiguration(listing.hadoop)),
        options,
        schema,
        listing.partitionSchema(),
        paths,
        files);
  }
}

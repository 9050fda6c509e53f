package io.hivefs.spark;

import static java.util.stream.Collectors.groupingBy;
import static scala.jdk.javaapi.CollectionConverters.asJava;
import static scala.jdk.javaapi.CollectionConverters.asScala;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.execution.PartitionedFileUtil;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.FileStatusWithMetadata;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.jspecify.annotations.Nullable;

/** The files of one task, and the machines that hold most of their bytes. */
record InputFiles(List<InputFile> files, List<String> hosts) implements InputPartition {
  @Override
  public String[] preferredLocations() {
    return hosts.toArray(String[]::new);
  }

  /** Lets Spark pack the files into tasks, as it packs its own. */
  static InputPartition[] pack(SparkSession spark, Listing listing, List<FileStatus> selected)
      throws IOException {
    IdentityHashMap<PartitionedFile, InputFile> inputs = new IdentityHashMap<>();
    List<PartitionedFile> pieces = new ArrayList<>();
    for (List<FileStatus> siblings :
        selected.stream().collect(groupingBy(file -> file.getPath().getParent())).values()) {
      LogIndex logs = logsBeside(siblings, listing);
      for (FileStatus file : siblings) {
        Path path = file.getPath();
        InternalRow partition = listing.partitionOf(path);
        PartitionedFile piece =
            PartitionedFileUtil.getPartitionedFile(
                new FileStatusWithMetadata(file, scala.collection.immutable.Map$.MODULE$.empty()),
                path,
                partition,
                0,
                file.getLen());
        pieces.add(piece);
        inputs.put(
            piece, new InputFile(path.toUri(), partition, logs == null ? null : logs.of(path)));
      }
    }
    pieces.sort(
        Comparator.comparingLong(PartitionedFile::length)
            .reversed()
            .thenComparing(PartitionedFile::urlEncodedPath));
    long openCost = spark.sessionState().conf().filesOpenCostInBytes();
    scala.Function0<Object> cost =
        () -> selected.stream().mapToLong(file -> file.getLen() + openCost).sum();
    long taskBytes = FilePartition.maxSplitBytes(spark, cost);
    return asJava(FilePartition.getFilePartitions(spark, asScala(pieces).toSeq(), taskBytes))
        .stream()
        .map(
            task ->
                new InputFiles(
                    Stream.of(task.files()).map(inputs::get).toList(),
                    List.of(task.preferredLocations())))
        .toArray(InputPartition[]::new);
  }

  /** The folder of a lone file is left to its task, which lists it only for a dirty hive. */
  private static @Nullable LogIndex logsBeside(List<FileStatus> siblings, Listing listing)
      throws IOException {
    Path folder = siblings.get(0).getPath().getParent();
    FileStatus[] all = listing.filesIn(folder);
    if (all == null && siblings.size() > 1) {
      try {
        all = folder.getFileSystem(listing.hadoop).listStatus(folder);
      } catch (IOException leftToTheTasks) {
        // They fail if a hive is missing, or needs its logs.
        return null;
      }
    }
    return all == null ? null : new LogIndex(all);
  }
}

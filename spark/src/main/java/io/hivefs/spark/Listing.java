package io.hivefs.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;
import static scala.jdk.javaapi.CollectionConverters.asScala;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.spark.SparkRuntimeException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FileSourceOptions;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.NoopCache$;
import org.apache.spark.sql.execution.datasources.PartitionPath;
import org.apache.spark.sql.execution.datasources.PartitionSpec;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.util.HadoopFSUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import scala.Option;
import scala.collection.immutable.Seq;

/** The files under the paths of one {@code load}, as Spark's own file index finds them. */
final class Listing {
  private static final String HIDDEN_OPTION = "ignoredPathSegmentRegex";

  /** Spark's rule, less the names that Windows gives to restore points and to some profiles. */
  private static final String HIDDEN = "^[._](?i)(?!REGISTRY_|restore\\{|NET |DEFAULT$)";

  final Configuration hadoop;
  private final InMemoryFileIndex index;
  private final StructType partitionSchema;
  private final Set<Path> roots = new LinkedHashSet<>();
  private final Map<Path, FileStatus> files = new TreeMap<>();
  private final Map<Path, InternalRow> partitions = new HashMap<>();

  Listing(SparkSession spark, CaseInsensitiveStringMap options) throws IOException {
    Map<String, String> settings = new HashMap<>(options.asCaseSensitiveMap());
    String hidden = options.get(HIDDEN_OPTION);
    if (hidden == null) {
      hidden = spark.conf().get("spark.sql.files." + HIDDEN_OPTION);
      hidden = hidden.equals(HadoopFSUtils.DEFAULT_IGNORED_PATH_SEGMENT_REGEX()) ? HIDDEN : hidden;
      settings.put(HIDDEN_OPTION, hidden);
    }
    scala.collection.immutable.Map<String, String> parameters =
        scala.collection.immutable.Map.from(asScala(settings));
    hadoop = spark.sessionState().newHadoopConfWithOptions(parameters);
    Pattern isHidden = FileSourceOptions.compileIgnoredPathSegmentRegex(hidden);
    List<Path> namedHidden = new ArrayList<>();
    for (PathPattern pattern : PathPattern.allOf(options)) {
      for (Path match : pattern.expand(hadoop, isHidden)) {
        roots.add(match);
        if (HadoopFSUtils.shouldFilterOutPathName(match.getName(), isHidden)) {
          namedHidden.add(match);
        }
      }
    }
    index =
        new InMemoryFileIndex(
            spark,
            asScala(roots).toSeq(),
            parameters,
            Option.empty(),
            NoopCache$.MODULE$,
            Option.empty(),
            Option.empty()) {
          @Override
          public scala.collection.mutable.LinkedHashSet<FileStatus> listLeafFiles(Seq<Path> paths) {
            return leavesUnder(spark, paths, options, isHidden);
          }
        };
    PartitionSpec folders = PartitionSpec.emptySpec();
    Collection<FileStatus> found;
    try {
      folders = index.partitionSpec();
      found = asJava(index.allFiles());
    } catch (SparkRuntimeException e) {
      if (!String.valueOf(e.getCondition()).startsWith("CONFLICTING_")) {
        throw e;
      }
      // A collected disk may hold any folder with "=" in its name.
      LoggerFactory.getLogger(Listing.class).warn("Folders give no columns: {}", e.getMessage());
      found =
          asJava(index.leafFiles()).values().stream()
              .filter(file -> isInRootOrPartition(file.getPath()) && index.matchPathPattern(file))
              .toList();
    }
    partitionSchema = folders.partitionColumns();
    found.forEach(file -> files.put(file.getPath(), file));
    // The index drops a hidden file even if the user has named it.
    for (Path named : namedHidden) {
      FileStatus status = named.getFileSystem(hadoop).getFileStatus(named);
      if (status.isFile() && index.matchPathPattern(status)) {
        files.put(named, status);
      }
    }
    for (PartitionPath partition : asJava(folders.partitions())) {
      partitions.put(partition.path(), partition.values());
    }
    checkColumns();
  }

  /**
   * What the index does itself, but in a few tasks for each core. Spark's one task for each folder
   * takes many times longer to schedule than to run.
   */
  private scala.collection.mutable.LinkedHashSet<FileStatus> leavesUnder(
      SparkSession spark, Seq<Path> paths, CaseInsensitiveStringMap options, Pattern isHidden) {
    SQLConf settings = spark.sessionState().conf();
    scala.collection.mutable.LinkedHashSet<FileStatus> leaves =
        new scala.collection.mutable.LinkedHashSet<>();
    asJava(
            HadoopFSUtils.parallelListLeafFiles(
                spark.sparkContext(),
                paths,
                hadoop,
                FileInputFormat.getInputPathFilter(new JobConf(hadoop)),
                options.getBoolean("ignoreMissingFiles", settings.ignoreMissingFiles()),
                isHidden,
                settings.ignoreDataLocality(),
                settings.parallelPartitionDiscoveryThreshold(),
                Math.min(
                    settings.parallelPartitionDiscoveryParallelism(),
                    4 * spark.sparkContext().defaultParallelism())))
        .forEach(root -> leaves.addAll(root._2()));
    return leaves;
  }

  /** Whether a file lies directly in a loaded path, or beneath a folder such as host=a below it. */
  private boolean isInRootOrPartition(Path file) {
    boolean inPartition = false;
    for (Path part = file; part != null; part = part.getParent()) {
      if (roots.contains(part)
          && (inPartition || part.equals(file) || part.equals(file.getParent()))) {
        return true;
      }
      inPartition |= !part.equals(file) && part.getName().indexOf('=') > 0;
    }
    return false;
  }

  private void checkColumns() {
    for (String name : partitionSchema().fieldNames()) {
      if (Stream.of(Column.values()).anyMatch(own -> own.name().equalsIgnoreCase(name))) {
        throw new IllegalArgumentException(
            "folders named '"
                + name
                + "=...' would give a column that winreg has already; rename them, or set"
                + " recursiveFileLookup, which makes no columns of folders");
      }
    }
  }

  StructType partitionSchema() {
    return partitionSchema;
  }

  /** Each file once, whatever its name: content decides later what it is. */
  Collection<FileStatus> files() {
    return files.values();
  }

  /** All null for a file that lies beside the partitions, which Spark's own sources would drop. */
  InternalRow partitionOf(Path file) {
    return partitions.getOrDefault(
        file.getParent(), new GenericInternalRow(partitionSchema().size()));
  }

  /** All files of a folder, also those that options filter out. Null if it was not listed. */
  FileStatus @Nullable [] filesIn(Path folder) {
    for (Path above = folder; above != null; above = above.getParent()) {
      if (roots.contains(above)) {
        return index.leafDirToChildrenFiles().get(folder).getOrElse(() -> null);
      }
    }
    return null;
  }
}

package io.hivefs.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;
import static scala.jdk.javaapi.CollectionConverters.asScala;

import com.fasterxml.jackson.databind.ObjectMapper;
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
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FileSourceOptions;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.datasources.DataSource$;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.NoopCache$;
import org.apache.spark.sql.execution.datasources.PartitionPath;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.util.HadoopFSUtils;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The files under the paths of one {@code load}, as Spark's own file index finds them. */
final class Listing {
  private static final String HIDDEN_OPTION = "ignoredPathSegmentRegex";

  /** Spark's rule, less the names that Windows gives to restore points and to some profiles. */
  private static final String HIDDEN = "^[._](?i)(?!REGISTRY_|restore\\{|NET |DEFAULT$)";

  private static final int GLOB_THREADS = 40;

  final Configuration hadoop;
  private final InMemoryFileIndex index;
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
    for (String pattern : patterns(options)) {
      int wild = wildNames(pattern);
      for (Path match : expand(pattern)) {
        if (wild == 0 && HadoopFSUtils.shouldFilterOutPathName(match.getName(), isHidden)) {
          namedHidden.add(match);
        }
        if (!endsHidden(match, wild, isHidden)) {
          roots.add(match);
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
            Option.empty());
    asJava(index.allFiles()).forEach(file -> files.put(file.getPath(), file));
    // The index drops a hidden file even if the user has named it.
    for (Path named : namedHidden) {
      FileStatus status = named.getFileSystem(hadoop).getFileStatus(named);
      if (status.isFile() && index.matchPathPattern(status)) {
        files.put(named, status);
      }
    }
    for (PartitionPath partition : asJava(index.partitionSpec().partitions())) {
      partitions.put(partition.path(), partition.values());
    }
    checkColumns();
  }

  private static List<String> patterns(CaseInsensitiveStringMap options) throws IOException {
    List<String> patterns =
        new ArrayList<>(
            List.of(
                new ObjectMapper().readValue(options.getOrDefault("paths", "[]"), String[].class)));
    if (options.containsKey("path")) {
      patterns.add(options.get("path"));
    }
    if (patterns.isEmpty()) {
      throw new IllegalArgumentException("winreg needs a path to load");
    }
    return patterns;
  }

  /** Fails if nothing matches. */
  private List<Path> expand(String pattern) {
    return asJava(
        DataSource$.MODULE$.checkAndGlobPathIfNecessary(
            asScala(List.of(pattern)).toSeq(),
            hadoop,
            true,
            true,
            GLOB_THREADS,
            true,
            Pattern.compile("(?!)")));
  }

  /** The number of names from the first one with a wildcard on. */
  private static int wildNames(String pattern) {
    List<String> names = Stream.of(pattern.split("/+", 0)).toList();
    return (int) names.stream().dropWhile(name -> !name.matches("(?s).*[*?\\[].*")).count();
  }

  /** The index looks only at what lies beneath a path, not at what a wildcard has matched. */
  private static boolean endsHidden(Path match, int names, Pattern isHidden) {
    for (Path part = match; names-- > 0 && part != null; part = part.getParent()) {
      if (HadoopFSUtils.shouldFilterOutPathName(part.getName(), isHidden)) {
        return true;
      }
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
    return index.partitionSchema();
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

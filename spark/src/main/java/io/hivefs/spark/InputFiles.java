package io.hivefs.spark;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathFilter;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The files of one task. */
record InputFiles(List<URI> files) implements InputPartition {
  /** Each file once, whatever its name: content decides later what it is. */
  static Collection<FileStatus> list(CaseInsensitiveStringMap options, Configuration hadoop)
      throws IOException {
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
    Map<Path, FileStatus> files = new TreeMap<>();
    for (String pattern : patterns) {
      FileSystem fileSystem = new Path(pattern).getFileSystem(hadoop);
      FileStatus[] matches = fileSystem.globStatus(new Path(pattern));
      if (matches == null || matches.length == 0) {
        throw new FileNotFoundException("no file matches " + pattern);
      }
      for (FileStatus match : matches) {
        collect(
            fileSystem,
            match,
            options.getBoolean("recursiveFileLookup", false) ? Integer.MAX_VALUE : 1,
            files);
      }
    }
    PathFilter names = new GlobFilter(options.getOrDefault("pathGlobFilter", "*"));
    files.keySet().removeIf(file -> !names.accept(file));
    return files.values();
  }

  private static void collect(
      FileSystem fileSystem, FileStatus status, int levels, Map<Path, FileStatus> files)
      throws IOException {
    if (!status.isDirectory()) {
      files.put(status.getPath(), status);
    } else if (levels > 0) {
      for (FileStatus child : fileSystem.listStatus(status.getPath())) {
        collect(fileSystem, child, levels - 1, files);
      }
    }
  }

  /** As Spark packs its own files: the largest first, each with a fixed cost for opening it. */
  static InputPartition[] pack(
      Collection<FileStatus> all, long maxBytes, long openCost, int cores) {
    long target =
        Math.min(
            maxBytes,
            Math.max(
                openCost, all.stream().mapToLong(file -> file.getLen() + openCost).sum() / cores));
    List<InputFiles> partitions = new ArrayList<>();
    long filled = 0;
    for (FileStatus file :
        all.stream().sorted(Comparator.comparingLong(FileStatus::getLen).reversed()).toList()) {
      if (partitions.isEmpty() || filled + file.getLen() > target) {
        partitions.add(new InputFiles(new ArrayList<>()));
        filled = 0;
      }
      partitions.get(partitions.size() - 1).files.add(file.getPath().toUri());
      filled += file.getLen() + openCost;
    }
    return partitions.toArray(InputPartition[]::new);
  }
}

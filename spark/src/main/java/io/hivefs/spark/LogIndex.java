package io.hivefs.spark;

import io.hivefs.Registry;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** The transaction logs in one folder, by the name of their hive. */
final class LogIndex {
  static final List<String> SUFFIXES = List.of(".LOG", ".LOG1", ".LOG2");

  private final Map<String, List<URI>> logs = new HashMap<>();

  LogIndex(FileStatus[] folder) {
    for (FileStatus file : folder) {
      String name = Registry.upcase(file.getPath().getName());
      int dot = name.lastIndexOf('.');
      if (file.isFile() && dot > 0 && SUFFIXES.contains(name.substring(dot))) {
        logs.computeIfAbsent(name.substring(0, dot), hive -> new ArrayList<>())
            .add(file.getPath().toUri());
      }
    }
  }

  List<URI> of(Path hive) {
    return logs.getOrDefault(Registry.upcase(hive.getName()), List.of()).stream().sorted().toList();
  }
}

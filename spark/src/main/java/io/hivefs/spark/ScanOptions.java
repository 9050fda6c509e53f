package io.hivefs.spark;

import io.hivefs.HiveOptions;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The options that say how files are read. Those that say which files belong to the listing. */
record ScanOptions(
    Map<String, String> forHives,
    List<String> keys,
    boolean archives,
    boolean ignoresCorrupt,
    boolean ignoresMissing)
    implements Serializable {

  static ScanOptions of(CaseInsensitiveStringMap options, SQLConf settings) {
    Map<String, String> forHives = new HashMap<>();
    // Only these, so that no option can open evidence for writing.
    Stream.of("logs", "onDamage", "deleted", "charset")
        .filter(options::containsKey)
        .forEach(key -> forHives.put(key, options.get(key)));
    if (!HiveOptions.from(forHives).logs().orElse(List.of()).isEmpty()) {
      throw new IllegalArgumentException(
          "option logs must be auto or none, since it applies to many hives");
    }
    return new ScanOptions(
        forHives,
        Stream.of(options.getOrDefault("keys", "").split(";"))
            .map(String::strip)
            .filter(glob -> !glob.isEmpty())
            .toList(),
        options.getBoolean("archives", false),
        options.getBoolean("ignoreCorruptFiles", settings.ignoreCorruptFiles()),
        options.getBoolean("ignoreMissingFiles", settings.ignoreMissingFiles()));
  }

  HiveOptions hiveOptions() {
    return HiveOptions.from(forHives).withOnDemand(true);
  }

  /** The name decides, so that the driver can prune other files without opening them. */
  boolean isArchive(String file) {
    return archives && file.regionMatches(true, file.length() - 4, ".zip", 0, 4);
  }
}

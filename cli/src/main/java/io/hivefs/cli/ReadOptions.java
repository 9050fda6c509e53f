package io.hivefs.cli;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The library's read options as flags. */
final class ReadOptions {
  @Option(
      names = "--content",
      paramLabel = "raw|text",
      description = "What a value's content is: its stored bytes (default), or UTF-8 lines.")
  @Nullable String content;

  @Option(
      names = "--on-damage",
      paramLabel = "skip|fail",
      description = "Skip and report damaged records (default), or stop at the first.")
  @Nullable String onDamage;

  @Option(
      names = "--logs",
      paramLabel = "auto|none|FILE",
      description =
          "Transaction logs to replay: those beside the hive (default), none, or this file. May be repeated.")
  List<String> logs = new ArrayList<>();

  @Option(
      names = "--deleted",
      description = "Also show recovered keys and values, with the suffix %%del.")
  boolean deleted;

  private Map<String, Object> given() {
    Map<String, Object> env = new HashMap<>();
    put(env, "logs", logs.isEmpty() ? null : String.join(File.pathSeparator, logs));
    put(env, "deleted", deleted ? "true" : null);
    put(env, "content", content);
    put(env, "onDamage", onDamage);
    return env;
  }

  private static void put(Map<String, Object> env, String key, @Nullable Object value) {
    if (value != null) {
      env.put(key, value);
    }
  }

  boolean areDefault() {
    return given().isEmpty();
  }

  HiveOptions toOptions() {
    Map<String, Object> env = given();
    env.putIfAbsent("onDamage", "skip");
    return HiveOptions.from(env);
  }

  HiveFileSystem open(String source) throws IOException {
    return HiveFileSystems.open(Path.of(source), toOptions());
  }
}

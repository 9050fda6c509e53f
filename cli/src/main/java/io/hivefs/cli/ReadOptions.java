package io.hivefs.cli;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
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

  private Map<String, Object> given() {
    Map<String, Object> env = new HashMap<>();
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

package io.hivefs;

import java.io.File;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads {@link HiveOptions} from an {@code env} map. */
final class EnvOptions {
  private static final List<String> KEYS =
      List.of(
          "content",
          "logs",
          "logSteps",
          "onDamage",
          "deleted",
          "charset",
          "accessMode",
          "create",
          "commitOnClose",
          "commit",
          "force",
          "mapped",
          "onDemand",
          "fragments",
          "layout",
          "view",
          "clock",
          "user");

  private EnvOptions() {}

  static HiveOptions parse(Map<String, ?> env) {
    HiveOptions options = HiveOptions.defaults();
    for (Map.Entry<String, ?> entry : env.entrySet()) {
      options = apply(options, entry.getKey(), entry.getValue());
    }
    return options;
  }

  private static HiveOptions apply(HiveOptions options, String key, @Nullable Object value) {
    return switch (key) {
      case "content" ->
          options.withContent(choice(key, value, HiveOptions.Content.values(), "raw", "text"));
      case "logs" -> logs(options, value);
      case "logSteps" -> logSteps(options, value);
      case "onDamage" ->
          options.withOnDamage(choice(key, value, HiveOptions.OnDamage.values(), "fail", "skip"));
      case "deleted" -> options.withDeleted(flag(key, value));
      case "charset" -> options.withCharset(charset(value));
      case "accessMode" ->
          options.withAccessMode(
              choice(key, value, HiveOptions.AccessMode.values(), "readOnly", "readWrite"));
      case "create" -> options.withCreate(flag(key, value));
      case "commitOnClose" -> options.withCommitOnClose(flag(key, value));
      case "commit" ->
          options.withCommit(
              choice(
                  key, value, HiveOptions.Commit.values(), "auto", "replace", "inPlace", "never"));
      case "mapped" -> options.withMapped(flag(key, value));
      case "onDemand" -> options.withOnDemand(flag(key, value));
      case "fragments" -> options.withFragments(flag(key, value));
      case "layout" ->
          options.withLayout(choice(key, value, HiveOptions.Layout.values(), "auto", "files"));
      case "view" ->
          options.withView(
              choice(
                  key,
                  value instanceof Integer ? value.toString() : value,
                  HiveOptions.View.values(),
                  "native",
                  "32"));
      case "force" -> options.withForce(flag(key, value));
      case "clock" -> options.withClock(clock(value));
      case "user" -> options.withUser(user(value));
      default -> {
        for (String known : KEYS) {
          if (known.equalsIgnoreCase(key)) {
            throw new IllegalArgumentException("option '" + key + "' is spelled '" + known + "'");
          }
        }
        yield options;
      }
    };
  }

  private static <T> T choice(String key, @Nullable Object value, T[] typed, String... words) {
    for (int i = 0; i < words.length; i++) {
      if (typed[i].equals(value)
          || (value instanceof String text && words[i].equalsIgnoreCase(text))) {
        return typed[i];
      }
    }
    throw bad(key, value, String.join(" or ", words));
  }

  private static boolean flag(String key, @Nullable Object value) {
    return choice(key, value, new Boolean[] {true, false}, "true", "false");
  }

  private static HiveOptions logs(HiveOptions options, @Nullable Object value) {
    if (value instanceof String word && word.equalsIgnoreCase("auto")) {
      return options;
    }
    if (value instanceof String word && word.equalsIgnoreCase("none")) {
      return options.withLogs(List.of());
    }
    String good = "auto, none or a list of paths";
    Collection<?> items;
    if (value instanceof Collection<?> collection) {
      items = collection;
    } else if (value instanceof Object[] array) {
      items = Arrays.asList(array);
    } else if (value instanceof Path path) {
      items = List.of(path);
    } else if (value instanceof String text) {
      List<String> names = List.of(text.split(File.pathSeparator, -1));
      // A mistyped "auto" must not pass as the name of a missing log.
      if (!names.stream().allMatch(name -> Files.isRegularFile(Path.of(name)))) {
        throw bad("logs", value, good);
      }
      items = names;
    } else {
      throw bad("logs", value, good);
    }
    List<Path> logs = new ArrayList<>();
    for (Object item : items) {
      if (item instanceof Path path) {
        logs.add(path);
      } else if (item instanceof String text) {
        logs.add(Path.of(text));
      } else {
        throw bad("logs", value, good);
      }
    }
    return options.withLogs(logs);
  }

  private static HiveOptions logSteps(HiveOptions options, @Nullable Object value) {
    String text = String.valueOf(value);
    if (text.equalsIgnoreCase("all")) {
      return options;
    }
    if (!text.matches("[0-9]+")) {
      throw bad("logSteps", value, "all, or a number from 0");
    }
    return options.withLogSteps(
        new BigInteger(text).min(BigInteger.valueOf(Integer.MAX_VALUE)).intValue());
  }

  private static Charset charset(@Nullable Object value) {
    try {
      return value instanceof Charset charset ? charset : Charset.forName(String.valueOf(value));
    } catch (IllegalArgumentException e) {
      throw bad("charset", value, "a Charset or its name, such as windows-1252 or Shift_JIS");
    }
  }

  private static Clock clock(@Nullable Object value) {
    try {
      return value instanceof Clock clock
          ? clock
          : Clock.fixed(Instant.parse(String.valueOf(value)), ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      throw bad("clock", value, "a Clock, or a fixed time such as 2024-01-31T12:00:00Z");
    }
  }

  private static String user(@Nullable Object value) {
    if (value instanceof String user && !user.isEmpty()) {
      return user;
    }
    throw bad("user", value, "a SID or a profile name");
  }

  private static IllegalArgumentException bad(String key, @Nullable Object value, String good) {
    return new IllegalArgumentException(
        "option " + key + " cannot be '" + value + "'; use " + good);
  }
}

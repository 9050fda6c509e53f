package io.hivefs.viewer.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parameters of a request. A getter refuses what it cannot read, and names the parameter. */
public final class Query {
  private static final int MAX_ROWS = 1000;
  private static final int MAX_BYTES = 1 << 16;

  /** Some rows of a long list, and the length of the whole. */
  public record Page<T>(int count, List<T> rows) {}

  /** Makes the row for one item. */
  public interface RowMaker<T, R> {
    R make(T item) throws IOException;
  }

  private final Map<String, String> given = new HashMap<>();

  Query(@Nullable String raw) {
    for (String pair : raw == null ? new String[0] : raw.split("&")) {
      String[] halves = pair.split("=", 2);
      String name = URLDecoder.decode(halves[0], UTF_8);
      if (halves.length == 2
          && !halves[1].isEmpty()
          && given.put(name, URLDecoder.decode(halves[1], UTF_8)) != null) {
        throw Refusal.bad("the parameter " + name + " is given twice");
      }
    }
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(given.get(name));
  }

  public String required(String name) {
    return text(name).orElseThrow(() -> Refusal.bad("the parameter " + name + " is missing"));
  }

  public String path() {
    return text("path").orElse("/");
  }

  public boolean flag(String name) {
    return number(name, 0, 1, 0) == 1;
  }

  public long number(String name, long least, long most, long otherwise) {
    return given.containsKey(name) ? number(name, least, most) : otherwise;
  }

  public long number(String name, long least, long most) {
    try {
      long number = Long.parseLong(required(name));
      if (number >= least && number <= most) {
        return number;
      }
    } catch (NumberFormatException e) {
      // The refusal below says it better.
    }
    throw Refusal.bad(
        name
            + " must be a number from "
            + least
            + " to "
            + most
            + ", not '"
            + given.get(name)
            + "'");
  }

  public <E extends Enum<E>> E choice(String name, E[] choices, E otherwise) {
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(given.getOrDefault(name, otherwise.name()))) {
        return choice;
      }
    }
    throw Refusal.bad(
        name + " must be one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT));
  }

  /** The item whose index the parameter gives, or the first. */
  public <T> T oneOf(String name, List<T> items) {
    if (items.isEmpty()) {
      throw Refusal.notFound("there is no " + name);
    }
    return items.get((int) number(name, 0, items.size() - 1, 0));
  }

  public int from() {
    return (int) number("from", 0, Integer.MAX_VALUE, 0);
  }

  public int rowCount() {
    return (int) number("count", 0, MAX_ROWS, MAX_ROWS);
  }

  public int byteCount() {
    return (int) number("count", 0, MAX_BYTES, MAX_BYTES);
  }

  public <T, R> Page<R> page(List<T> all, RowMaker<T, R> maker) throws IOException {
    List<R> rows = new ArrayList<>();
    for (int i = from(), most = rowCount(); i < all.size() && rows.size() < most; i++) {
      rows.add(maker.make(all.get(i)));
    }
    return new Page<>(all.size(), rows);
  }
}

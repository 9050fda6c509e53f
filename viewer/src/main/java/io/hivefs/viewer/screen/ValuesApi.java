package io.hivefs.viewer.screen;

import io.hivefs.Registry;
import io.hivefs.RegistryValue;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.http.Streamed;
import io.hivefs.viewer.source.Memo;
import io.hivefs.viewer.source.Source;
import io.hivefs.viewer.source.ValueFacts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** The table of a key's values, and the bytes of one. */
public final class ValuesApi {
  private static final int DOWNLOAD_STEP = 1 << 20;
  private static final Pattern DIGITS = Pattern.compile("0*(\\d+)");

  enum Order {
    STORED,
    NAME,
    TYPE,
    SIZE,
    DATA
  }

  private record Table(Source source, String path, Order order, boolean descending) {}

  private record Sortable(RegistryValue value, long number, String text) {}

  private final Memo<Table, List<RegistryValue>> tables = new Memo<>(4);

  public Object values(Source source, Query query) throws IOException {
    return query.page(sorted(source, query.path(), query), ValueFacts::row);
  }

  List<RegistryValue> sorted(Source source, String path, Query query) throws IOException {
    Table table =
        new Table(
            source,
            path,
            query.choice("sort", Order.values(), Order.STORED),
            query.flag("descending"));
    return table.order == Order.STORED ? source.values(path) : tables.get(table, () -> sort(table));
  }

  private static List<RegistryValue> sort(Table table) throws IOException {
    List<Sortable> rows = new ArrayList<>();
    for (RegistryValue value : table.source.values(table.path)) {
      rows.add(
          switch (table.order) {
            case STORED, NAME -> new Sortable(value, 0, natural(value.name()));
            case TYPE -> new Sortable(value, 0, value.type().name());
            case SIZE -> new Sortable(value, value.size(), "");
            case DATA -> byData(value);
          });
    }
    Comparator<Sortable> order =
        Comparator.comparingLong(Sortable::number).thenComparing(Sortable::text);
    return rows.stream()
        .sorted(table.descending ? order.reversed() : order)
        .map(Sortable::value)
        .toList();
  }

  private static Sortable byData(RegistryValue value) throws IOException {
    ValueFacts facts = ValueFacts.row(value);
    return facts.form().equals("hex")
        ? new Sortable(value, 1, facts.text())
        : new Sortable(value, 0, natural(facts.text()));
  }

  /** Sorts without regard to case, and 9 before 10: each number starts with its length. */
  private static String natural(String text) {
    return DIGITS
        .matcher(Registry.upcase(text))
        .replaceAll(number -> String.format("0%05d%s", number.group(1).length(), number.group(1)));
  }

  public static Object bytes(Source source, Query query) throws IOException {
    return valueAt(source, query).data(query.from(), query.byteCount());
  }

  public static Object download(Source source, Query query) throws IOException {
    RegistryValue value = valueAt(source, query);
    return new Streamed(
        Streamed.BYTES,
        Exports.fileName(value, source, "bin"),
        out -> {
          for (long at = 0; at < value.size(); at += DOWNLOAD_STEP) {
            out.write(value.data((int) at, DOWNLOAD_STEP));
          }
        });
  }

  private static RegistryValue valueAt(Source source, Query query) throws IOException {
    if (source.entry(query.required("path")) instanceof RegistryValue value) {
      return value;
    }
    throw Refusal.bad(query.path() + " is a key, not a value");
  }
}

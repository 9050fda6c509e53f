package io.hivefs.viewer.screen;

import io.hivefs.ValueType;
import io.hivefs.analysis.Search;
import io.hivefs.analysis.TimeSpan;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.stream.Stream;

/**
 * Turns the fields of the search form, which are named after the flags of {@code find}, into a
 * search.
 */
final class SearchForm {
  private SearchForm() {}

  static Search read(Source source, Query form) throws IOException {
    Search search = Search.under(source.resolve(form.path()));
    search = source.options.charset().map(search::charset).orElse(search);
    search = form.text("any").map(search::anywhere).orElse(search);
    search = form.text("key").map(search::keyName).orElse(search);
    search = form.text("value").map(search::valueName).orElse(search);
    search = form.text("name-regex").map(search::nameRegex).orElse(search);
    search = form.text("data").map(search::data).orElse(search);
    search = form.text("regex").map(search::dataRegex).orElse(search);
    search = form.text("hex").map(SearchForm::bytes).map(search::bytes).orElse(search);
    search = form.text("type").map(SearchForm::types).map(search::types).orElse(search);
    search = form.flag("has-class") ? search.withClassName() : search;
    long least = form.number("min-size", 0, Long.MAX_VALUE, 0);
    long most = form.number("max-size", 0, Long.MAX_VALUE, Long.MAX_VALUE);
    search = least > 0 || most < Long.MAX_VALUE ? search.size(least, most) : search;
    if (form.flag("only-deleted")) {
      if (!source.options.deleted() && !source.options.fragments()) {
        throw Refusal.bad("start the viewer with --deleted to search deleted entries");
      }
      search = search.onlyDeleted();
    }
    if (form.text("glob").isPresent()) {
      search = search.glob(form.required("glob"));
    }
    if (form.text("kind").isPresent()) {
      search = search.listing(form.choice("kind", Search.Kind.values(), Search.Kind.BOTH));
    }
    return Stream.of("since", "until", "days").anyMatch(name -> form.text(name).isPresent())
        ? written(search, form)
        : search;
  }

  private static Search written(Search search, Query form) {
    TimeSpan span =
        new TimeSpan(
            form.text("since").map(TimeSpan::parseTime).orElse(Instant.MIN),
            form.text("until").map(TimeSpan::parseTime).orElse(Instant.MAX));
    span = form.text("days").isEmpty() ? span : span.days((int) form.number("days", 0, 1_000_000));
    return search.written(span.from(), span.before());
  }

  private static byte[] bytes(String hex) {
    String digits = hex.replaceAll("[\\s,:]", "");
    if (digits.length() % 2 != 0 || !digits.matches("\\p{XDigit}+")) {
      throw Refusal.bad("'" + hex + "' is not pairs of hex digits");
    }
    return HexFormat.of().parseHex(digits);
  }

  private static ValueType[] types(String list) {
    return Stream.of(list.split(","))
        .map(String::strip)
        .map(ValueType::parse)
        .toArray(ValueType[]::new);
  }
}

package io.hivefs.viewer;

import io.hivefs.Diagnostic;
import io.hivefs.viewer.compare.CompareApi;
import io.hivefs.viewer.http.Dispatcher;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.screen.Exports;
import io.hivefs.viewer.screen.KnownKeys;
import io.hivefs.viewer.screen.MapApi;
import io.hivefs.viewer.screen.OverviewApi;
import io.hivefs.viewer.screen.PlaceApi;
import io.hivefs.viewer.screen.SearchApi;
import io.hivefs.viewer.screen.TimelineApi;
import io.hivefs.viewer.screen.TreeApi;
import io.hivefs.viewer.screen.ValuesApi;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Every question that the page can ask. */
final class Routes {
  private interface OfSource {
    Object answer(Source source, Query query) throws IOException;
  }

  private record Described(
      String name, String format, boolean deleted, boolean dirty, boolean replayed) {}

  private final List<Source> sources;
  private final Map<String, Dispatcher.Route> routes = new HashMap<>();

  private Routes(List<Source> sources) {
    this.sources = sources;
  }

  static Map<String, Dispatcher.Route> of(List<Source> sources, CompareApi compare) {
    Routes all = new Routes(sources);
    all.routes.put("sources", query -> sources.stream().map(Routes::describe).toList());

    ValuesApi values = new ValuesApi();
    all.add("place", new PlaceApi(values)::place);
    all.add("subkeys", TreeApi::subkeys);
    all.add("subkey-starting", TreeApi::subkeyStarting);
    all.add("known-keys", KnownKeys::near);
    all.add("values", values::values);
    all.add("bytes", ValuesApi::bytes);
    all.add("download", ValuesApi::download);

    Exports exports = new Exports();
    all.add("export", exports::subtree);
    all.add("export-hits", exports::hits);
    all.routes.put("export-report", exports::report);

    all.add("overview", OverviewApi::overview);
    all.add("overview-details", OverviewApi::details);
    all.add("statistics", OverviewApi::statistics);
    all.add("search", SearchApi::search);

    TimelineApi timeline = new TimelineApi();
    all.add("timeline", timeline::extent);
    all.add("timeline-bars", timeline::bars);
    all.add("timeline-keys", timeline::keys);

    MapApi map = new MapApi();
    all.add("hives", MapApi::hives);
    all.add("map", map::summary);
    all.add("map-rows", map::rows);
    all.add("map-cell", map::cell);
    all.add("map-owner", map::owner);
    all.add("map-bytes", map::bytes);
    all.add("map-place", MapApi::placeOf);

    all.add("history", compare::steps);
    all.routes.put("compare-place", compare::place);
    all.routes.put("compare-subkeys", compare::subkeys);
    all.routes.put("compare-values", compare::values);
    all.routes.put("compare-bytes", compare::bytes);
    return Map.copyOf(all.routes);
  }

  private static Described describe(Source source) {
    List<Diagnostic.Code> codes =
        source.fileSystem.diagnostics().stream().map(Diagnostic::code).toList();
    return new Described(
        source.name,
        source.fileSystem.format(),
        source.options.deleted(),
        codes.contains(Diagnostic.Code.DIRTY),
        codes.contains(Diagnostic.Code.LOG_APPLIED));
  }

  private void add(String name, OfSource route) {
    routes.put(name, query -> route.answer(query.oneOf("source", sources), query));
  }
}

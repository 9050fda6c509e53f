package io.hivefs.viewer.screen;

import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.tools.Inventory;
import io.hivefs.tools.Structure;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Refusal;
import io.hivefs.viewer.source.KeyPath;
import io.hivefs.viewer.source.Memo;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The map of a hive's file. */
public final class MapApi {
  record Hive(String file, String path, String state) {}

  record Position(int hive, long at) {}

  /** A view or a layer may hide the entry, and show another one at its path. */
  record Owner(@Nullable String path, boolean shown) {}

  private record Chosen(Source source, String file) {}

  /** A hive that is dropped here frees its file when it is collected, after the last request. */
  private final Memo<Chosen, HiveMap> maps = new Memo<>(2);

  public static Object hives(Source source, Query query) throws IOException {
    return source.hives().stream()
        .map(
            part ->
                new Hive(part.file(), part.path(), part.state().name().toLowerCase(Locale.ROOT)))
        .toList();
  }

  private HiveMap map(Source source, Query query) throws IOException {
    Inventory.Part hive = query.oneOf("hive", source.hives());
    return maps.get(new Chosen(source, hive.file()), () -> new HiveMap(source.openAlone(hive)));
  }

  public Object summary(Source source, Query query) throws IOException {
    return map(source, query).summary;
  }

  public Object rows(Source source, Query query) throws IOException {
    HiveMap map = map(source, query);
    int count = (int) ((map.summary.size() + HiveMap.ROW_BYTES - 1) / HiveMap.ROW_BYTES);
    int first = Math.min(query.from(), count);
    List<List<HiveMap.Cell>> rows =
        Stream.<List<HiveMap.Cell>>generate(ArrayList::new)
            .limit(Math.min(query.rowCount(), count - first))
            .toList();
    map.forEachCell(
        (long) first * HiveMap.ROW_BYTES,
        (long) (first + rows.size()) * HiveMap.ROW_BYTES,
        cell -> {
          long last =
              Math.min(
                  rows.size() - 1, (cell.offset() + cell.size() - 1) / HiveMap.ROW_BYTES - first);
          for (long row = Math.max(0, cell.offset() / HiveMap.ROW_BYTES - first);
              row <= last;
              row++) {
            rows.get((int) row).add(cell);
          }
        });
    return new Query.Page<>(count, rows);
  }

  private static long at(HiveMap map, Query query) {
    long at = query.number("at", 0, Long.MAX_VALUE);
    if (at >= map.summary.size()) {
      throw Refusal.bad(
          String.format(
              "the offset 0x%x lies past the hive's end at 0x%x", at, map.summary.size()));
    }
    return at;
  }

  public Object cell(Source source, Query query) throws IOException {
    HiveMap map = map(source, query);
    long at = at(map, query);
    List<HiveMap.Cell> found = new ArrayList<>();
    map.forEachCell(at, at + 1, found::add);
    if (found.isEmpty()) {
      throw Refusal.notFound("no cell holds the offset " + at);
    }
    return found.get(found.size() - 1);
  }

  public Object owner(Source source, Query query) throws IOException {
    HiveMap map = map(source, query);
    long at = at(map, query);
    List<Structure.Region> around = new ArrayList<>();
    map.structure.forEachRegion(at, at + 1, around::add);
    Optional<RegistryEntry> entry =
        around.isEmpty() ? Optional.empty() : map.structure.entryOf(around.get(around.size() - 1));
    if (entry.isEmpty()) {
      return new Owner(null, false);
    }
    Inventory.Part hive = query.oneOf("hive", source.hives());
    String inner = entry.get().path();
    String path = inner.equals("/") ? hive.path() : KeyPath.child(hive.path(), inner.substring(1));
    return new Owner(path, leadsTo(source, path, hive.file(), entry.get().offset()));
  }

  private static boolean leadsTo(Source source, String path, String file, OptionalLong record)
      throws IOException {
    try {
      RegistryEntry shown = source.entry(path);
      // A key is merged from its versions, but a value shows only the first.
      List<? extends RegistryEntry> parts =
          shown instanceof RegistryKey ? shown.versions() : List.of(shown);
      return parts.stream()
          .anyMatch(
              part ->
                  part.offset().equals(record) && Source.fileOf(part).equals(Optional.of(file)));
    } catch (FileSystemException hidden) {
      return false;
    }
  }

  public Object bytes(Source source, Query query) throws IOException {
    HiveMap map = map(source, query);
    long at = query.number("from", 0, map.summary.size());
    return map.structure.bytes(at, (int) Math.min(query.byteCount(), map.summary.size() - at));
  }

  public static Object placeOf(Source source, Query query) throws IOException {
    RegistryEntry entry = source.entry(query.path());
    int hive =
        source.hives().stream()
            .map(Inventory.Part::file)
            .toList()
            .indexOf(Source.fileOf(entry).orElse(""));
    if (hive < 0 || entry.offset().isEmpty()) {
      throw Refusal.notFound(entry.path() + " has no cell in a hive");
    }
    return new Position(hive, entry.offset().getAsLong());
  }
}

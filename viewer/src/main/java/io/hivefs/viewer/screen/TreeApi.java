package io.hivefs.viewer.screen;

import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.source.Damage;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The rows of the key tree. */
public final class TreeApi {
  /** The number of subkeys is -1 if finding it out would open a file. */
  record Row(
      String path,
      String name,
      int subkeys,
      boolean deleted,
      boolean tombstone,
      boolean link,
      boolean damaged) {}

  private TreeApi() {}

  public static Object subkeys(Source source, Query query) throws IOException {
    List<RegistryKey> all = source.subkeys(query.path());
    boolean areFiles =
        source.fileSystem.format().equals("collection")
            && source.key(query.path()).offset().isEmpty();
    Query.Page<Row> page = query.page(all, key -> areFiles ? unread(key) : read(source, key));
    Damage damage = new Damage(source.fileSystem.diagnostics());
    return new Query.Page<>(
        page.count(), page.rows().stream().map(row -> marked(row, damage)).toList());
  }

  /** The index of the first subkey whose name starts with some text, or -1. */
  public static Object subkeyStarting(Source source, Query query) throws IOException {
    String start = Registry.upcase(query.required("start"));
    List<RegistryKey> all = source.subkeys(query.path());
    return Map.of(
        "index",
        IntStream.range(0, all.size())
            .filter(index -> Registry.upcase(all.get(index).name()).startsWith(start))
            .findFirst()
            .orElse(-1));
  }

  private static Row unread(RegistryKey key) {
    return new Row(key.path(), key.name(), -1, false, false, false, false);
  }

  private static Row read(Source source, RegistryKey key) throws IOException {
    int subkeys = -1;
    boolean link = false;
    boolean damaged = false;
    try {
      subkeys = key.subkeys().size();
      link = key.linkTarget().isPresent() || isShownAsLink(source, key);
      // Damage shows only when it is read.
      var unused = key.values();
    } catch (FileSystemException failsOnDamage) {
      damaged = true;
    }
    return new Row(
        key.path(), key.name(), subkeys, key.isDeleted(), key.isTombstone(), link, damaged);
  }

  /** A view's own links, such as CurrentControlSet, have no record. */
  static boolean isShownAsLink(Source source, RegistryKey key) {
    return key.offset().isEmpty() && Files.isSymbolicLink(source.fileSystem.getPath(key.path()));
  }

  private static Row marked(Row row, Damage damage) {
    return damage.isAt(row.path)
        ? new Row(row.path, row.name, row.subkeys, row.deleted, row.tombstone, row.link, true)
        : row;
  }
}

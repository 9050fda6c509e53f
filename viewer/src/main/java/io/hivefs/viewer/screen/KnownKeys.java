package io.hivefs.viewer.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.source.KeyPath;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys that examiners look at first, where a source has them. */
public final class KnownKeys {
  record Found(String group, String label, String owner, String path) {}

  private record Known(String group, String label, String hive, String path) {}

  private static final List<Known> KNOWN = readTable();

  private final Source source;
  private final Map<String, Found> found = new LinkedHashMap<>();

  private KnownKeys(Source source) {
    this.source = source;
  }

  private static List<Known> readTable() {
    try (InputStream in = KnownKeys.class.getResourceAsStream("known-keys.tsv")) {
      return new String(requireNonNull(in).readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> line.split("\t"))
          .map(cells -> new Known(cells[0], cells[1], cells[2], cells[3]))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A collection has too many, so there only the machine or the file around the path counts. */
  public static Object near(Source source, Query query) throws IOException {
    KnownKeys keys = new KnownKeys(source);
    List<String> anchors =
        source.fileSystem.format().equals("collection")
            ? KeyPath.trail(query.path())
            : List.of("/");
    for (String anchor : anchors) {
      if (keys.found.isEmpty()) {
        keys.lookUnder(anchor);
      }
    }
    List<String> groups = KNOWN.stream().map(Known::group).distinct().toList();
    return keys.found.values().stream()
        .sorted(Comparator.comparingInt(each -> groups.indexOf(each.group)))
        .toList();
  }

  private void lookUnder(String anchor) throws IOException {
    RegistryKey users = keyAt(KeyPath.child(anchor, "HKEY_USERS"));
    List<RegistryKey> profiles = users == null ? List.of() : users.subkeys();
    for (Known known : KNOWN) {
      add(known, anchor, "");
      if (known.hive.startsWith("user")) {
        boolean isClasses = known.hive.equals("user-classes");
        for (RegistryKey profile : profiles) {
          if (profile.name().endsWith("_Classes") == isClasses) {
            add(
                known,
                profile.path(),
                profile.name().replaceFirst("^S-1-5-21-.*(-\\d+)(_Classes)?", "…$1"));
          }
        }
        add(
            known,
            KeyPath.child(anchor, "HKEY_CURRENT_USER" + (isClasses ? "/Software/Classes" : "")),
            "user");
      } else {
        add(known, KeyPath.child(anchor, "HKEY_LOCAL_MACHINE/" + known.hive), "");
      }
    }
  }

  private void add(Known known, String hiveRoot, String owner) {
    RegistryKey key = keyAt(KeyPath.child(hiveRoot, known.path));
    if (key != null) {
      found.putIfAbsent(key.path(), new Found(known.group, known.label, owner, key.path()));
    }
  }

  private @Nullable RegistryKey keyAt(String path) {
    try {
      return Registry.key(source.fileSystem.getPath(path));
    } catch (IOException absentOrDamaged) {
      return null;
    }
  }
}

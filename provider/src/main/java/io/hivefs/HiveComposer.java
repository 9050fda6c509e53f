package io.hivefs;

import static java.util.Objects.requireNonNull;

import io.hivefs.internal.compose.ComposedTree;
import io.hivefs.internal.nio.OpenFileSystems;
import io.hivefs.internal.source.Sources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a read-only view of several sources. Sources at one path are overlaid: the view has their
 * union, the first one wins, and {@link RegistryEntry#versions()} gives them all. A source is
 * opened on first use; one that is missing or unreadable is a diagnostic. Not thread-safe.
 */
public final class HiveComposer {
  private record Planned(List<String> names, Path source, @Nullable HiveOptions options) {}

  private final List<Planned> mounts = new ArrayList<>();

  HiveComposer() {}

  /**
   * Shows a source at a path such as {@code /} or {@code /HKLM/SYSTEM}, with the view's options.
   */
  public HiveComposer mount(String path, Path source) {
    return add(path, source, null);
  }

  /**
   * Shows a source at a path, with its own options for logs, damage, deleted records and charset.
   */
  public HiveComposer mount(String path, Path source, HiveOptions options) {
    if (options.accessMode() != HiveOptions.AccessMode.READ_ONLY) {
      throw new IllegalArgumentException("a composed view is read-only");
    }
    return add(path, source, options);
  }

  private HiveComposer add(String path, Path source, @Nullable HiveOptions options) {
    List<String> names = Stream.of(path.split("[/\\\\]")).filter(name -> !name.isEmpty()).toList();
    if (names.contains(".") || names.contains("..")) {
      throw new IllegalArgumentException("a mount path cannot hold . or ..: " + path);
    }
    mounts.add(
        new Planned(
            names.stream().map(Registry::toStoredName).toList(), requireNonNull(source), options));
    return this;
  }

  /** Opens the view with the default options. */
  public HiveFileSystem open() throws IOException {
    return open(HiveOptions.defaults());
  }

  /** Opens the view. */
  public HiveFileSystem open(HiveOptions options) throws IOException {
    ComposedTree tree = new ComposedTree(false, Sources::open, options);
    mounts.forEach(
        mount ->
            tree.mount(
                mount.names, mount.source, Objects.requireNonNullElse(mount.options, options)));
    return OpenFileSystems.register(tree.finish(), null);
  }
}

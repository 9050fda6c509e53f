package io.hivefs.viewer.source;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.tools.Inventory;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One source that the user gave. */
public final class Source {
  /** Finds a file that an {@link Inventory} names, which may lie in an archive. */
  public interface Locator {
    Path locate(String file) throws IOException;
  }

  public final String name;
  public final HiveFileSystem fileSystem;
  public final HiveOptions options;

  private final Locator locator;
  private final Memo<String, Path> located = new Memo<>(1000);
  private final Memo<Boolean, Inventory> inventories = new Memo<>(2);
  private final Memo<String, List<RegistryKey>> subkeys = new Memo<>(24);
  private final Memo<String, List<RegistryValue>> values = new Memo<>(4);

  public Source(String name, HiveFileSystem fileSystem, HiveOptions options, Locator locator) {
    this.name = name;
    this.fileSystem = fileSystem;
    this.options = options;
    this.locator = locator;
  }

  /** Takes any spelling, and forgives the quotes or brackets of the place it was copied from. */
  public Path resolve(String typed) throws IOException {
    String bare =
        typed.startsWith("/") ? typed : typed.strip().replaceAll("^\"(.*)\"$|^\\[-?(.*)]$", "$1$2");
    return Registry.resolve(fileSystem.getPath("/"), bare);
  }

  /** A link is given as itself. */
  public RegistryEntry entry(String typed) throws IOException {
    return Registry.entry(resolve(typed), NOFOLLOW_LINKS);
  }

  public RegistryKey key(String typed) throws IOException {
    if (entry(typed) instanceof RegistryKey key) {
      return key;
    }
    throw new NotDirectoryException(typed);
  }

  public List<RegistryKey> subkeys(String path) throws IOException {
    return subkeys.get(path, () -> key(path).subkeys());
  }

  public List<RegistryValue> values(String path) throws IOException {
    return values.get(path, () -> key(path).values());
  }

  public Inventory inventory(boolean withHashes) throws IOException {
    return inventories.get(
        withHashes, () -> withHashes ? Inventory.withHashes(fileSystem) : Inventory.of(fileSystem));
  }

  /** Its files that have bins and cells. A request names one only by its index here. */
  public List<Inventory.Part> hives() throws IOException {
    return inventory(false).parts().stream()
        .filter(part -> part.format().equals(Optional.of("regf")))
        .toList();
  }

  /** Opens one of its hives by itself, in the state in which this source shows it. */
  public HiveFileSystem openAlone(Inventory.Part hive) throws IOException {
    List<Path> logs = new ArrayList<>();
    for (Inventory.Log log : hive.logs()) {
      logs.add(locate(log.file()));
    }
    HiveOptions alone =
        HiveOptions.defaults()
            .withOnDamage(HiveOptions.OnDamage.SKIP)
            .withDeleted(options.deleted())
            .withOnDemand(true)
            .withLogs(options.logs().orElse(logs));
    HiveFileSystem again =
        HiveFileSystems.open(
            locate(hive.file()),
            options.logSteps().isPresent()
                ? alone.withLogSteps(options.logSteps().getAsInt())
                : alone);
    boolean isTheSource = fileSystem.format().equals("regf") && fileSystem.header().isPresent();
    if (isTheSource && !stateOf(fileSystem).equals(stateOf(again))) {
      again.close();
      throw new FileSystemException(
          hive.file(), null, "the file was changed while it was open; start the viewer again");
    }
    return again;
  }

  private static Optional<List<Object>> stateOf(HiveFileSystem hive) {
    return hive.header()
        .map(header -> List.of(header.primarySequence(), header.lastWritten(), header.checksum()));
  }

  private Path locate(String file) throws IOException {
    return located.get(file, () -> locator.locate(file));
  }

  /** The file that holds an entry, spelled as an inventory spells it. */
  public static Optional<String> fileOf(RegistryEntry entry) {
    return entry
        .source()
        .map(
            file ->
                file.getFileSystem().equals(FileSystems.getDefault())
                    ? file.toString()
                    : file.getFileSystem() + "!" + file.toAbsolutePath());
  }
}

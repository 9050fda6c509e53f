package io.hivefs.internal.image;

import io.hivefs.RegistryEntry;
import io.hivefs.internal.compose.ComposedKey;
import io.hivefs.internal.compose.Layer;
import io.hivefs.internal.tree.EntryId;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.Listing;
import io.hivefs.internal.tree.Value;
import io.hivefs.internal.tree.edit.Inode;
import io.hivefs.internal.tree.name.FileName;
import io.hivefs.internal.tree.name.Names;
import io.hivefs.security.SecurityDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A key of a writable view. After every change, it finds its versions again by its name. */
final class ImageKey extends Key {
  /** A question about the key as it now stands. */
  interface Query<T> {
    T of(ComposedKey now) throws IOException;
  }

  private final ImageTree image;
  private final Object mark;
  private ComposedKey shown;
  private long generation;

  ImageKey(ImageTree image, @Nullable ImageKey parent, ComposedKey shown) {
    super(image, parent, shown.name());
    this.image = image;
    this.shown = shown;
    generation = image.generation;
    mark = image.arrivals.markOf(() -> storedInode(shown));
    setOrdinal(shown.ordinal());
  }

  /** Only with the lock held. */
  boolean exists() throws IOException {
    if (generation != image.generation) {
      Key now =
          !(parent() instanceof ImageKey above)
              ? image.view.finish().root()
              : above.exists() ? above.shown.findSubkey(identity()) : null;
      if (now == null) {
        return false;
      }
      shown = (ComposedKey) now;
      generation = image.generation;
    }
    return true;
  }

  /** Only with the lock held. */
  ComposedKey current() throws IOException {
    if (!exists()) {
      throw new NoSuchFileException(path(), null, "the key was deleted or moved");
    }
    return shown;
  }

  private <T> T ask(Query<T> query) throws IOException {
    return image.inOneState(() -> query.of(current()));
  }

  /** Once the key is gone, it answers as it last did. */
  private <T> T peek(Query<T> query) {
    synchronized (image) {
      try {
        if (image.isOpen()) {
          image.inOneState(this::exists);
        }
        return query.of(shown);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The same for a key that need not be a child of this one. */
  private ImageKey outer(Key key) {
    Key above = key.parent();
    return above == null
        ? (ImageKey) image.root()
        : new ImageKey(image, outer(above), (ComposedKey) key);
  }

  @Override
  public Listing<Key> listSubkeys() throws IOException {
    return ask(
        now -> now.listSubkeys().map(this, key -> new ImageKey(image, this, (ComposedKey) key)));
  }

  @Override
  public Listing<Value> listValues() throws IOException {
    return ask(now -> now.listValues().map(this, value -> new ImageValue(this, value)));
  }

  @Override
  public @Nullable Key findSubkey(FileName name) throws IOException {
    return ask(now ->
            Optional.ofNullable(now.findSubkey(name))
                .map(key -> new ImageKey(image, this, (ComposedKey) key)))
        .orElse(null);
  }

  @Override
  public @Nullable Value findValue(FileName name) throws IOException {
    return ask(now ->
            Optional.ofNullable(now.findValue(name)).map(value -> new ImageValue(this, value)))
        .orElse(null);
  }

  @Override
  public @Nullable Key alias(String name) throws IOException {
    return ask(now -> Optional.ofNullable(now.alias(name)).map(this::outer)).orElse(null);
  }

  @Override
  public @Nullable String whyAbsent(String name) throws IOException {
    return ask(now -> Optional.ofNullable(now.whyAbsent(name))).orElse(null);
  }

  @Override
  public boolean shadows(Value value) throws IOException {
    return image.inOneState(() -> exists() && shown.shadows(value));
  }

  @Override
  public Optional<String> className() throws IOException {
    return ask(Key::className);
  }

  @Override
  public byte @Nullable [] descriptor() throws IOException {
    return ask(now -> Optional.ofNullable(now.descriptor())).orElse(null);
  }

  @Override
  public Optional<SecurityDescriptor> securityDescriptor() throws IOException {
    return ask(Key::securityDescriptor);
  }

  @Override
  public @Nullable String symbolicLink() {
    return peek(now -> Optional.ofNullable(now.symbolicLink())).orElse(null);
  }

  @Override
  public long fileTime() {
    return peek(Key::fileTime);
  }

  @Override
  public long position() {
    return peek(Key::position);
  }

  @Override
  public int flags() {
    return peek(Key::flags);
  }

  @Override
  public boolean isTombstone() {
    return peek(Key::isTombstone);
  }

  @Override
  public Optional<Path> source() {
    return peek(Key::source);
  }

  @Override
  public List<RegistryEntry> versions() {
    return peek(Key::versions);
  }

  @Override
  public Object fileKey() {
    return new EntryId(image, List.of(Names.upcase(path()), mark));
  }

  /** That of the stored key, so that it is the same at every place where that is shown. */
  @Override
  public @Nullable Inode inode() {
    try {
      return exists() ? storedInode(shown) : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable Inode storedInode(ComposedKey key) {
    List<Layer> layers = key.layers();
    return layers.isEmpty() ? null : layers.get(0).key().inode();
  }
}

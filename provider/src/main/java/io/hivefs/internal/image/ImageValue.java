package io.hivefs.internal.image;

import io.hivefs.RegistryEntry;
import io.hivefs.ValueType;
import io.hivefs.internal.tree.Entry;
import io.hivefs.internal.tree.EntryId;
import io.hivefs.internal.tree.Value;
import io.hivefs.internal.tree.ValueSnapshot;
import io.hivefs.internal.tree.edit.Inode;
import io.hivefs.internal.tree.name.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A value of a writable view. Like {@link ImageKey}, it finds itself again by its name. */
final class ImageValue extends Value {
  private final ImageTree image;
  private final ImageKey holder;
  private final Object mark;
  private Value shown;
  private long generation;

  ImageValue(ImageKey holder, Value shown) {
    super(holder, shown.name());
    this.holder = holder;
    this.shown = shown;
    image = (ImageTree) holder.tree();
    generation = image.generation;
    mark = image.arrivals.markOf(() -> storedInode(shown));
    setOrdinal(shown.ordinal());
  }

  private boolean exists() throws IOException {
    if (generation != image.generation) {
      Value now = holder.exists() ? holder.current().findValue(identity()) : null;
      if (now == null) {
        return false;
      }
      shown = now;
      generation = image.generation;
    }
    return true;
  }

  /** Only with the lock held. */
  Value current() throws IOException {
    if (!exists()) {
      throw new NoSuchFileException(path(), null, "the value was deleted or moved");
    }
    return shown;
  }

  private <T> T peek(Function<Value, T> field) {
    synchronized (image) {
      try {
        if (image.isOpen()) {
          image.inOneState(this::exists);
        }
        return field.apply(shown);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public byte[] data() throws IOException {
    return image.inOneState(() -> current().data());
  }

  @Override
  public Value snapshot() throws IOException {
    return image.inOneState(() -> new ValueSnapshot(this));
  }

  @Override
  public ValueType type() {
    return peek(Value::type);
  }

  @Override
  public int size() {
    return peek(Value::size);
  }

  @Override
  public long position() {
    return peek(Value::position);
  }

  @Override
  public int flags() {
    return peek(Value::flags);
  }

  @Override
  public boolean isTombstone() {
    return peek(Value::isTombstone);
  }

  @Override
  public Optional<Path> source() {
    return peek(Value::source);
  }

  @Override
  public List<RegistryEntry> versions() {
    return peek(Value::versions);
  }

  @Override
  public Object fileKey() {
    return new EntryId(image, List.of(holder.fileKey(), Names.upcase(name()), ordinal(), mark));
  }

  @Override
  public @Nullable Inode inode() {
    return peek(now -> Optional.ofNullable(storedInode(now))).orElse(null);
  }

  private static @Nullable Inode storedInode(Value value) {
    return ((Entry) value.versions().get(0)).inode();
  }
}

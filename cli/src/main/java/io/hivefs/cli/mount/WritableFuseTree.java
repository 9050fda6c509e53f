package io.hivefs.cli.mount;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hivefs.HiveFileSystem;
import io.hivefs.Registry;
import io.hivefs.RegistryValue;
import io.hivefs.ValueType;
import io.hivefs.cli.output.Failures;
import io.hivefs.cli.output.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import jnr.ffi.Pointer;
import org.jspecify.annotations.Nullable;
import ru.serce.jnrfuse.ErrorCodes;
import ru.serce.jnrfuse.struct.FuseFileInfo;
import ru.serce.jnrfuse.struct.Timespec;

/** Also answers the kernel's requests to change something, one at a time. */
final class WritableFuseTree extends FuseTree {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Reader(long process, Path path, byte[] content, @Nullable Object version) {}

  private final HiveFileSystem hive;
  private final FileEdits edits;
  private final Map<Long, Draft> writers = new HashMap<>();
  private final Map<Long, Reader> readers = new HashMap<>();
  private boolean finished;

  WritableFuseTree(HiveFileSystem hive, boolean asText, Terminal terminal, MountPoint place) {
    super(hive.getPath("/"), terminal, place);
    this.hive = hive;
    edits = new FileEdits(new ContentForm(asText), inodes);
  }

  @Override
  synchronized int answer(String mountedPath, Answer answer) {
    return finished ? -ErrorCodes.ENOTCONN() : super.answer(mountedPath, answer);
  }

  private interface Change {
    void at(Path path) throws IOException;
  }

  private int change(String mountedPath, Change change) {
    return mountedPath.indexOf('\\') >= 0
        ? -ErrorCodes.EINVAL()
        : answer(
            mountedPath,
            path -> {
              change.at(path);
              return 0;
            });
  }

  private long process() {
    return getContext().pid.longValue();
  }

  @Override
  boolean isWritable() {
    return true;
  }

  @Override
  long sizeOf(RegistryValue value, BasicFileAttributes attributes) throws IOException {
    return edits.size(value);
  }

  @Override
  Instant timeOf(RegistryValue value) {
    return edits.time(value);
  }

  @Override
  public int open(String mountedPath, FuseFileInfo file) {
    return change(mountedPath, path -> open(path, file));
  }

  private void open(Path path, FuseFileInfo file) throws IOException {
    long handle = newHandle(file);
    if (onlyReads(file)) {
      readers.put(handle, reader(process(), path));
    } else {
      writers.put(handle, edits.open(path));
    }
  }

  private Reader reader(long process, Path path) throws IOException {
    RegistryValue value = Registry.value(path);
    return new Reader(process, path, edits.storedContent(value), edits.versionOf(value));
  }

  @Override
  public int create(String mountedPath, long mode, FuseFileInfo file) {
    return change(
        mountedPath,
        path -> {
          edits.createValue(path, process());
          writers.put(newHandle(file), edits.open(path));
        });
  }

  /** All open files of a value share the kernel's cache, so each must give the present content. */
  @Override
  public int read(String mountedPath, Pointer buffer, long size, long offset, FuseFileInfo file) {
    return answer(
        mountedPath,
        path -> {
          RegistryValue value = Registry.value(path);
          Draft draft = edits.draftOf(value);
          if (draft != null) {
            return copy(draft.bytes, draft.size, buffer, size, offset);
          }
          Reader reader = readers.get(file.fh.get());
          if (reader == null || !Objects.equals(reader.version, edits.versionOf(value))) {
            reader = reader(reader != null ? reader.process : process(), path);
            readers.put(file.fh.get(), reader);
          }
          return copy(reader.content, reader.content.length, buffer, size, offset);
        });
  }

  private interface DraftChange {
    void at(Path path, Draft draft) throws IOException;
  }

  /** After one refusal, the value stays as it was, and the handle takes no more. */
  private synchronized int changeDraft(String mountedPath, FuseFileInfo file, DraftChange change) {
    Draft draft = writers.get(file.fh.get());
    if (draft == null) {
      return 0;
    }
    int status =
        answer(
            mountedPath,
            path -> {
              if (!edits.isDraftOf(path, draft)) {
                return -ErrorCodes.EINVAL();
              }
              change.at(path, draft);
              return 0;
            });
    if (status != 0) {
      edits.discard(draft);
    }
    return status;
  }

  private static int checkedSize(long size) {
    if (size < 0 || size > Draft.MAX_SIZE) {
      throw new IllegalArgumentException(
          "a value of more than " + Draft.MAX_SIZE + " bytes cannot be written through this mount");
    }
    return (int) size;
  }

  @Override
  public int write(String mountedPath, Pointer buffer, long size, long offset, FuseFileInfo file) {
    byte[] bytes = new byte[(int) size];
    buffer.get(0, bytes, 0, bytes.length);
    int status =
        changeDraft(
            mountedPath,
            file,
            (path, draft) ->
                edits.write(path, draft, bytes, checkedSize(offset + size) - bytes.length));
    return status == 0 ? bytes.length : status;
  }

  @Override
  public int truncate(String mountedPath, long size) {
    return change(
        mountedPath,
        path -> {
          int newSize = checkedSize(size);
          Draft draft = edits.open(path);
          draft.resize(newSize);
          letGo(draft);
        });
  }

  /** A shell closes a copy of the descriptor before it writes, so emptying alone must wait. */
  @Override
  public int flush(@Nullable String mountedPath, FuseFileInfo file) {
    if (mountedPath == null) {
      return 0; // The value has been deleted.
    }
    return changeDraft(
        mountedPath,
        file,
        (path, draft) -> {
          if (draft.isWritten || edits.isUntyped(path)) {
            store(path, draft);
          }
        });
  }

  /** A program such as cp still has the value open that it has copied. */
  private void store(Path path, Draft draft) throws IOException {
    RegistryValue original = null;
    for (Reader reader : readers.values()) {
      if (reader.process == process()
          && Arrays.equals(reader.content, 0, reader.content.length, draft.bytes, 0, draft.size)
          && Files.isRegularFile(reader.path)
          && Arrays.equals(reader.content, edits.content(reader.path))) {
        original = Registry.value(reader.path);
      }
    }
    edits.store(path, draft, original);
  }

  @Override
  public synchronized int release(String mountedPath, FuseFileInfo file) {
    readers.remove(file.fh.get());
    Draft draft = writers.remove(file.fh.get());
    // The given path is of no use, since the value may have been deleted.
    return draft == null ? 0 : change(edits.pathOf(draft).orElse("/"), unused -> letGo(draft));
  }

  private void letGo(Draft draft) throws IOException {
    if (--draft.handles <= 0) {
      storeAndDiscard(draft);
    }
  }

  private void storeAndDiscard(Draft draft) throws IOException {
    try {
      Optional<String> path = edits.pathOf(draft);
      if (path.isPresent()) {
        edits.store(hive.getPath(path.get()), draft, null);
      }
    } finally {
      edits.discard(draft);
    }
  }

  @Override
  public int fsync(String mountedPath, int dataOnly, FuseFileInfo file) {
    int status = changeDraft(mountedPath, file, this::store);
    return status != 0 ? status : fsyncdir(mountedPath, file);
  }

  @Override
  public int fsyncdir(String mountedPath, FuseFileInfo file) {
    return change("/", root -> hive.commit()) == 0 ? 0 : -ErrorCodes.EIO();
  }

  @Override
  public int mkdir(String mountedPath, long mode) {
    return change(mountedPath, edits::createKey);
  }

  @Override
  public int unlink(String mountedPath) {
    return change(mountedPath, path -> edits.delete(path, process()));
  }

  @Override
  public int rmdir(String mountedPath) {
    return unlink(mountedPath);
  }

  @Override
  public int rename(String from, String to) {
    return change(to, target -> edits.move(resolve(from), target, process()));
  }

  @Override
  public int utimens(String mountedPath, Timespec[] times) {
    Instant written = Instant.ofEpochSecond(times[1].tv_sec.get(), times[1].tv_nsec.longValue());
    return change(mountedPath, path -> edits.setTime(path, written));
  }

  /**
   * As on a FAT volume, modes and owners are fixed. Programs that save a file insist on success.
   */
  @Override
  public int chmod(String mountedPath, long mode) {
    return 0;
  }

  @Override
  public int chown(String mountedPath, long user, long group) {
    return 0;
  }

  @Override
  public int link(String existing, String link) {
    return -ErrorCodes.EPERM();
  }

  @Override
  public int symlink(String target, String link) {
    return -ErrorCodes.EPERM();
  }

  @Override
  public int setxattr(String mountedPath, String name, Pointer buffer, long size, int flags) {
    byte[] bytes = new byte[(int) size];
    if (size > 0) {
      buffer.get(0, bytes, 0, bytes.length);
    }
    String text = new String(bytes, UTF_8);
    return switch (name) {
      case "user.type", "user.typeName" ->
          change(mountedPath, path -> setType(path, ValueType.parse(text)));
      case "user.className", "user.sddl" ->
          answer(
              mountedPath,
              path -> {
                // Programs that copy attributes pass over this error in silence.
                if (Files.isRegularFile(path)) {
                  return -ErrorCodes.EOPNOTSUPP();
                }
                Files.setAttribute(path, name.replace("user.", "registry:"), text);
                return 0;
              });
      default -> -ErrorCodes.EOPNOTSUPP();
    };
  }

  private void setType(Path path, ValueType type) throws IOException {
    for (Draft draft : edits.drafts()) {
      if (edits.isDraftOf(path, draft) && edits.isUntyped(path)) {
        store(path, draft);
      }
    }
    edits.setType(path, type);
  }

  @Override
  public int removexattr(String mountedPath, String name) {
    return -ErrorCodes.EOPNOTSUPP();
  }

  /** Stores what open files hold, commits, and takes no more requests. */
  @Override
  synchronized void finish() throws IOException {
    if (finished) {
      return;
    }
    for (Draft draft : edits.drafts()) {
      change(edits.pathOf(draft).orElse("/"), unused -> storeAndDiscard(draft));
    }
    finished = true;
    try {
      hive.commit();
    } catch (IOException failure) {
      Path rescue = Files.createTempDirectory("hivefs-").resolve("uncommitted.hive");
      hive.saveAs(rescue);
      throw new IOException(
          Failures.describe(failure) + "; a copy with the changes was saved as " + rescue, failure);
    }
  }
}

package io.hivefs.cli.mount;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import io.hivefs.Registry;
import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.ValueType;
import io.hivefs.cli.mount.FormerValues.Former;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns what programs do to files into edits of values. Programs know nothing of types, so a file
 * that takes the place of a value gets that value's type. Only one thread may use it at a time.
 */
final class FileEdits {
  private final ContentForm form;
  private final InodeNumbers inodes;
  private final PathMap<Draft> drafts = new PathMap<>();

  /** What was written to new values whose types nobody has chosen. */
  private final PathMap<byte[]> untyped = new PathMap<>();

  /** Those of them that are copies. Unless one is renamed over a value, its type is settled. */
  private final PathMap<Boolean> copies = new PathMap<>();

  /** A token that is replaced whenever the value is stored. */
  private final PathMap<Object> versions = new PathMap<>();

  /** For a changed value its own time, and for a changed key the time of its other values. */
  private final PathMap<Instant> times = new PathMap<>();

  private final FormerValues formers;

  FileEdits(ContentForm form, InodeNumbers inodes) {
    this.form = form;
    this.inodes = inodes;
    formers = new FormerValues(form);
  }

  static String realPath(Path path) throws IOException {
    return Registry.entry(path, NOFOLLOW_LINKS).path();
  }

  byte[] content(Path path) throws IOException {
    RegistryValue value = Registry.value(path);
    Draft draft = drafts.get(value.path());
    return draft != null ? draft.content() : form.contentOf(value);
  }

  @Nullable Draft draftOf(RegistryValue value) {
    return drafts.get(value.path());
  }

  @Nullable Object versionOf(RegistryValue value) {
    return versions.get(value.path());
  }

  byte[] storedContent(RegistryValue value) throws IOException {
    return form.contentOf(value);
  }

  long size(RegistryValue value) throws IOException {
    Draft draft = drafts.get(value.path());
    return draft != null ? draft.size : form.isText() ? form.contentOf(value).length : value.size();
  }

  /** With its key's time, a value would seem to change when an editor makes a file beside it. */
  Instant time(RegistryValue value) {
    Instant known = times.get(value.path());
    known = known != null ? known : times.get(value.key().path());
    return known != null ? known : value.key().lastWritten();
  }

  private void keepTimeOfValuesIn(RegistryKey key) {
    if (times.get(key.path()) == null) {
      times.put(key.path(), key.lastWritten());
    }
  }

  private void keepTimeOfValuesBeside(Path path) throws IOException {
    keepTimeOfValuesIn(Registry.key(requireNonNull(path.getParent())));
  }

  void setTime(Path path, Instant time) throws IOException {
    RegistryEntry entry = Registry.entry(path, NOFOLLOW_LINKS);
    if (entry instanceof RegistryValue) {
      times.put(entry.path(), time);
    } else if (!Files.isSymbolicLink(path)) {
      keepTimeOfValuesIn((RegistryKey) entry);
      Files.setLastModifiedTime(path, FileTime.from(time));
    }
  }

  void createKey(Path path) throws IOException {
    keepTimeOfValuesBeside(path);
    inodes.created(realPath(Files.createDirectory(path)));
  }

  void createValue(Path path, long process) throws IOException {
    keepTimeOfValuesBeside(path);
    Former former = formers.find(path, process);
    ValueType type = former != null ? former.type() : form.guessType(new byte[0]);
    String real = realPath(Files.createFile(path, type.asFileAttribute()));
    inodes.created(real);
    times.put(real, Instant.now());
    if (former == null) {
      untyped.put(real, new byte[0]);
    }
    Draft draft = new Draft(new byte[0]);
    // So it is stored even if nothing is written, and an empty copy gets its type too.
    draft.isChanged = former == null || restore(path, former, process);
    drafts.put(real, draft);
  }

  /** A program that has cleared the name to save a value must not lose it if it is refused. */
  private boolean restore(Path path, Former former, long process) throws IOException {
    byte[] data = former.data();
    if (data == null || former.process() != process) {
      return false;
    }
    put(path, former.type(), data);
    return true;
  }

  private boolean hasSettledType(String real) {
    return untyped.get(real) == null || copies.get(real) != null;
  }

  private void settleType(String real) {
    untyped.remove(real);
    copies.remove(real);
  }

  private void leaves(Path path, long process, boolean isBackedUp) throws IOException {
    if (Registry.entry(path, NOFOLLOW_LINKS) instanceof RegistryValue value
        && hasSettledType(value.path())) {
      formers.add(path, value, process, isBackedUp);
    }
  }

  private Stream<PathMap<?>> facts() {
    return Stream.of(drafts, untyped, copies, versions, times);
  }

  Draft open(Path path) throws IOException {
    // A refusal to write must come now, and not when the file is closed.
    Files.newByteChannel(path, StandardOpenOption.WRITE).close();
    RegistryValue value = Registry.value(path);
    if (hasSettledType(value.path())) {
      settleType(value.path());
    }
    Draft draft = drafts.get(value.path());
    if (draft == null) {
      draft = new Draft(form.contentOf(value));
      drafts.put(value.path(), draft);
    }
    draft.handles++;
    return draft;
  }

  void write(Path path, Draft draft, byte[] bytes, int at) throws IOException {
    RegistryValue value = Registry.value(path);
    int start = Math.min(at, draft.size);
    draft.write(bytes, at);
    if (untyped.get(value.path()) == null) {
      form.checkUnfinished(value.type(), draft.bytes, start, at + bytes.length, draft.size);
    }
  }

  /** Leaves the value as the hive has it. Whoever has the draft open can do no more with it. */
  void discard(Draft draft) {
    pathOf(draft).ifPresent(drafts::remove);
    draft.isChanged = false;
  }

  Optional<String> pathOf(Draft draft) {
    return drafts.all().entrySet().stream()
        .filter(open -> open.getValue() == draft)
        .map(Map.Entry::getKey)
        .findFirst();
  }

  boolean isDraftOf(Path path, Draft draft) throws IOException {
    return drafts.get(realPath(path)) == draft;
  }

  boolean isUntyped(Path path) throws IOException {
    return untyped.get(realPath(path)) != null;
  }

  Collection<Draft> drafts() {
    return drafts.all().values();
  }

  /** The original is a value that the writing program has read, if the draft is a copy of it. */
  void store(Path path, Draft draft, @Nullable RegistryValue original) throws IOException {
    if (!draft.isChanged) {
      return;
    }
    byte[] content = draft.content();
    RegistryValue value = Registry.value(path);
    if (untyped.get(value.path()) == null) {
      replaceContent(path, content);
    } else {
      ValueType type = original != null ? original.type() : form.guessType(content);
      put(path, type, original != null ? original.data() : form.parse(type, content));
      untyped.put(value.path(), content);
      if (original != null) {
        copies.put(value.path(), true);
      } else {
        copies.remove(value.path());
      }
    }
    draft.isChanged = false;
    draft.isWritten = false;
  }

  /** Text does not show every byte, so a value whose content is the same is left alone. */
  private void replaceContent(Path path, byte[] content) throws IOException {
    RegistryValue value = Registry.value(path);
    if (!Arrays.equals(content, form.contentOf(value))) {
      form.checkEditable(value);
      put(path, value.type(), form.parse(value.type(), content));
    }
  }

  private void put(Path path, ValueType type, Object data) throws IOException {
    keepTimeOfValuesBeside(path);
    Registry.write(path, type, data);
    String real = realPath(path);
    times.put(real, Instant.now());
    versions.put(real, new Object());
  }

  /** The file's content stays the same, and is read anew as this type. */
  void setType(Path path, ValueType type) throws IOException {
    RegistryValue value = Registry.value(path);
    byte[] written = untyped.get(value.path());
    if (!type.equals(value.type())) {
      byte[] content =
          written != null && drafts.get(value.path()) == null ? written : content(path);
      put(path, type, content.length == 0 ? content : form.parse(type, content));
    }
    settleType(value.path());
  }

  void delete(Path path, long process) throws IOException {
    String real = realPath(path);
    leaves(path, process, false);
    keepTimeOfValuesBeside(path);
    Files.delete(path);
    inodes.deleted(real);
    facts().forEach(facts -> facts.remove(real));
  }

  void move(Path from, Path to, long process) throws IOException {
    String source = realPath(from);
    RegistryEntry replaced =
        Files.exists(to, NOFOLLOW_LINKS) ? Registry.entry(to, NOFOLLOW_LINKS) : null;
    Draft draft = drafts.get(source);
    if (draft != null && draft.isWritten) {
      store(from, draft, null);
    }
    keepTimeOfValuesBeside(from);
    keepTimeOfValuesBeside(to);
    if (Registry.entry(from, NOFOLLOW_LINKS) instanceof RegistryValue value) {
      times.put(source, time(value));
    }
    byte[] written = untyped.get(source);
    Former former = replaced == null && written != null ? formers.find(to, process) : null;
    boolean savesOver =
        written != null && replaced instanceof RegistryValue && hasSettledType(replaced.path());
    if (savesOver || former != null) {
      saveOver(from, to, former, requireNonNull(written), process);
    } else {
      leaves(from, process, isBackupName(from, to));
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    }
    String target = realPath(to);
    inodes.moved(source, target);
    facts().forEach(facts -> facts.move(source, target));
  }

  private void saveOver(
      Path temporary, Path target, @Nullable Former former, byte[] content, long process)
      throws IOException {
    RegistryValue saved = Registry.value(temporary);
    ValueType type = former != null ? former.type() : Registry.value(target).type();
    if (copies.get(saved.path()) != null && saved.type().equals(type)) {
      // A backup that is put back has bytes that its text may not show.
      put(target, type, saved.data());
    } else if (former != null && !restore(target, former, process)) {
      put(target, type, form.parse(type, content));
    } else {
      replaceContent(target, content);
    }
    settleType(saved.path());
    Files.delete(temporary);
  }

  /** Such as {@code name~} or {@code name.bak}, in the same key. */
  private static boolean isBackupName(Path from, Path to) {
    return Objects.equals(from.getParent(), to.getParent())
        && String.valueOf(to.getFileName())
            .matches(Pattern.quote(String.valueOf(from.getFileName())) + "[~._].*");
  }
}

package io.hivefs;

import static java.util.Objects.requireNonNull;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to open a source: the typed form of the {@code env} map. Immutable; each {@code with} method
 * returns a changed copy.
 */
public final class HiveOptions {
  /** What reading a value's file gives. */
  public enum Content {
    /** The stored bytes, exactly. */
    RAW,
    /** Strings and numbers as lines of UTF-8, anything else as stored. Read-only. */
    TEXT
  }

  /** What happens at a damaged record. */
  public enum OnDamage {
    /** The operation that meets it throws {@link HiveDamageException}. */
    FAIL,
    /** It is left out and reported in {@link HiveFileSystem#diagnostics()}. */
    SKIP
  }

  /** Whether the source may be changed. */
  public enum AccessMode {
    /** The source is never written. */
    READ_ONLY,
    /** The hive may be edited and committed. */
    READ_WRITE
  }

  /** How a commit reaches the file. */
  public enum Commit {
    /**
     * Replaces the file, unless that would lose its metadata or cannot work. So the commit is made
     * in place on NTFS outside Windows, for a bind-mounted file, and if replacing is not permitted.
     */
    AUTO,
    /** Changes a copy, and renames it over the file. Other hard links keep the old content. */
    REPLACE,
    /**
     * Writes only the changed pages, behind a journal in Windows' own log format. After a crash the
     * hive needs that journal, so its logs must be kept with it.
     */
    IN_PLACE,
    /**
     * For trying an edit out: files are only read, are not locked, and need not be writable. A
     * commit does nothing, and the changes stay uncommitted.
     */
    NEVER
  }

  /** How a folder or an archive is shown. */
  public enum Layout {
    /** A Windows volume is shown as one registry, wherever it is found. */
    AUTO,
    /** Every registry file is shown at its own place, also those of a volume. */
    FILES
  }

  /** Which programs' registry is shown. */
  public enum View {
    /** Every key at the place where it is stored. */
    NATIVE,
    /** What a 32-bit program on 64-bit Windows sees, with {@code Wow6432Node} in its place. */
    BITS_32
  }

  // Never assigned after a copy has been handed out.
  private static final class Settings implements Cloneable {
    Content content = Content.RAW;
    @Nullable List<Path> logs;
    OptionalInt logSteps = OptionalInt.empty();
    OnDamage onDamage = OnDamage.FAIL;
    boolean deleted;
    @Nullable Charset charset;
    @Nullable AccessMode accessMode;
    boolean create;
    boolean commitOnClose = true;
    Commit commit = Commit.AUTO;
    boolean force;
    boolean mapped;
    boolean onDemand;
    boolean fragments;
    Layout layout = Layout.AUTO;
    View view = View.NATIVE;
    Clock clock = Clock.systemUTC();
    @Nullable String user;

    Settings copy() {
      try {
        return (Settings) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private static final HiveOptions DEFAULTS = new HiveOptions(new Settings());

  private final Settings settings;

  private HiveOptions(Settings settings) {
    this.settings = settings;
  }

  /** Returns the defaults: read-only, raw content, logs found and replayed, failing on damage. */
  public static HiveOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Reads an {@code env} map whose values are strings or typed. Keys of other providers are
   * ignored.
   *
   * @throws IllegalArgumentException for a bad value; the message lists the good ones
   */
  public static HiveOptions from(Map<String, ?> env) {
    return EnvOptions.parse(env);
  }

  private HiveOptions with(Consumer<Settings> change) {
    Settings copy = settings.copy();
    change.accept(copy);
    return new HiveOptions(copy);
  }

  /** Returns what reading a value's file gives. */
  public Content content() {
    return settings.content;
  }

  /** Sets what reading a value's file gives. */
  public HiveOptions withContent(Content content) {
    return with(s -> s.content = requireNonNull(content));
  }

  /** Returns the logs to replay, or nothing if they are looked for beside the hive. */
  public Optional<List<Path>> logs() {
    return Optional.ofNullable(settings.logs);
  }

  /** Replays these logs, and no others, into a dirty hive. An empty list means none. */
  public HiveOptions withLogs(List<Path> logs) {
    return with(s -> s.logs = List.copyOf(logs));
  }

  /** Returns how many log entries are applied at most, or nothing if all are. */
  public OptionalInt logSteps() {
    return settings.logSteps;
  }

  /**
   * Applies only the first so many log entries to each hive. A log of the old format counts as one.
   * Such an early state can be unsound, and is read-only.
   *
   * @throws IllegalArgumentException if the number is negative
   */
  public HiveOptions withLogSteps(int steps) {
    if (steps < 0) {
      throw new IllegalArgumentException("logSteps cannot be negative");
    }
    return with(s -> s.logSteps = OptionalInt.of(steps));
  }

  /** Returns what happens at a damaged record. */
  public OnDamage onDamage() {
    return settings.onDamage;
  }

  /** Sets what happens at a damaged record. */
  public HiveOptions withOnDamage(OnDamage onDamage) {
    return with(s -> s.onDamage = requireNonNull(onDamage));
  }

  /** Returns whether recovered keys and values are shown. */
  public boolean deleted() {
    return settings.deleted;
  }

  /** Also shows recovered keys and values. Read-only. */
  public HiveOptions withDeleted(boolean deleted) {
    return with(s -> s.deleted = deleted);
  }

  /** Returns the charset of Windows 9x files and ANSI text, if one was chosen. */
  public Optional<Charset> charset() {
    return Optional.ofNullable(settings.charset);
  }

  /** Sets the charset of Windows 9x files and ANSI text, in place of windows-1252. */
  public HiveOptions withCharset(Charset charset) {
    return with(s -> s.charset = requireNonNull(charset));
  }

  /** Returns the access mode. Unless it was set, it follows {@link #create()}. */
  public AccessMode accessMode() {
    return Objects.requireNonNullElse(
        settings.accessMode, settings.create ? AccessMode.READ_WRITE : AccessMode.READ_ONLY);
  }

  /** Sets whether the source may be changed. */
  public HiveOptions withAccessMode(AccessMode accessMode) {
    return with(s -> s.accessMode = requireNonNull(accessMode));
  }

  /** Returns whether a missing file becomes a new hive. */
  public boolean create() {
    return settings.create;
  }

  /** Makes a new hive if the file is missing. Implies {@link AccessMode#READ_WRITE}. */
  public HiveOptions withCreate(boolean create) {
    return with(s -> s.create = create);
  }

  /** Returns whether files are read through a memory map. */
  public boolean mapped() {
    return settings.mapped;
  }

  /**
   * Reads local files through a memory map, which spares the system's read calls. It has no effect
   * on a hive that is open for writing, or on a file that cannot be mapped.
   *
   * <p>If a mapped file is truncated or its disk fails, a read throws an {@link
   * java.io.IOException}. If that happens during the read itself, the JVM may throw an {@link
   * InternalError} instead. Before JDK 22, the map stays until it is garbage collected, and on
   * Windows the file cannot be deleted until then.
   */
  public HiveOptions withMapped(boolean mapped) {
    return with(s -> s.mapped = mapped);
  }

  /** Returns whether a file of another provider is read piece by piece. */
  public boolean onDemand() {
    return settings.onDemand;
  }

  /**
   * Reads a file of another provider piece by piece, as a local file is, and not into memory as a
   * whole. That provider's file system must then stay open as long as this one. It has no effect on
   * a hive that is open for writing, or if the provider cannot seek.
   */
  public HiveOptions withOnDemand(boolean onDemand) {
    return with(s -> s.onDemand = onDemand);
  }

  /** Returns whether the source is read as fragments of hives. */
  public boolean fragments() {
    return settings.fragments;
  }

  /**
   * Shows whatever keys and values the bytes of one file hold, with no header or root needed. Those
   * whose parent is missing are under {@code /lost+found%del}. Whatever is missing or guessed
   * becomes a diagnostic, and is never thrown. The source is read-only, and no log is applied.
   */
  public HiveOptions withFragments(boolean fragments) {
    return with(s -> s.fragments = fragments);
  }

  /** Returns how a folder or an archive is shown. */
  public Layout layout() {
    return settings.layout;
  }

  /** Sets how a folder or an archive is shown. */
  public HiveOptions withLayout(Layout layout) {
    return with(s -> s.layout = requireNonNull(layout));
  }

  /** Returns which programs' registry is shown. */
  public View view() {
    return settings.view;
  }

  /** Sets which programs' registry is shown, of a machine, a SOFTWARE hive or a UsrClass.dat. */
  public HiveOptions withView(View view) {
    return with(s -> s.view = requireNonNull(view));
  }

  /** Returns whether closing commits. */
  public boolean commitOnClose() {
    return settings.commitOnClose;
  }

  /**
   * Sets whether closing commits. If so, which is the default, try-with-resources also saves an
   * edit that an exception cut short.
   */
  public HiveOptions withCommitOnClose(boolean commitOnClose) {
    return with(s -> s.commitOnClose = commitOnClose);
  }

  /** Returns how a commit reaches the file. */
  public Commit commit() {
    return settings.commit;
  }

  /** Sets how a commit reaches the file. */
  public HiveOptions withCommit(Commit commit) {
    return with(s -> s.commit = requireNonNull(commit));
  }

  /** Returns whether a damaged hive, or a dirty one without usable logs, may be written. */
  public boolean force() {
    return settings.force;
  }

  /** Allows writing to a damaged hive, or a dirty one without usable logs. */
  public HiveOptions withForce(boolean force) {
    return with(s -> s.force = force);
  }

  /** Returns the clock that stamps changed keys. */
  public Clock clock() {
    return settings.clock;
  }

  /** Sets the clock that stamps changed keys. A fixed one makes edits reproducible. */
  public HiveOptions withClock(Clock clock) {
    return with(s -> s.clock = requireNonNull(clock));
  }

  /** Returns whose hive is {@code HKEY_CURRENT_USER} in the view of a machine. */
  public Optional<String> user() {
    return Optional.ofNullable(settings.user);
  }

  /** Chooses {@code HKEY_CURRENT_USER} in the view of a machine, by SID or profile name. */
  public HiveOptions withUser(String user) {
    return with(s -> s.user = requireNonNull(user));
  }
}

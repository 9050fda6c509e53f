package io.hivefs.internal.tree;

import io.hivefs.Diagnostic;
import io.hivefs.HiveHeader;
import io.hivefs.HiveOptions;
import io.hivefs.internal.tree.damage.Diagnostics;
import io.hivefs.internal.tree.damage.Inspection;
import io.hivefs.internal.tree.edit.Editor;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One open source, whatever its format. */
public abstract class Tree implements Closeable {
  /** Twice the depth that Windows allows. It bounds the length of a path. */
  public static final int MAX_DEPTH = 1024;

  /** Reads from a tree. */
  public interface Reading<T> {
    T run() throws IOException;
  }

  private static final AtomicLong OPENED = new AtomicLong();

  private final long number = OPENED.incrementAndGet();
  private final HiveOptions options;
  private final boolean skipsDamage;
  private final Diagnostics diagnostics;
  final IndexCache subkeyIndexes = new IndexCache();
  final IndexCache valueIndexes = new IndexCache();
  volatile @Nullable Path source;
  private volatile @Nullable Reading<List<Path>> logs;
  private volatile @Nullable Path archiveFile;
  private volatile @Nullable Closeable archive;
  private final AtomicBoolean closing = new AtomicBoolean();
  private volatile boolean closed;

  protected Tree(HiveOptions options, Diagnostics diagnostics) {
    this.options = options;
    this.skipsDamage = options.onDamage() == HiveOptions.OnDamage.SKIP;
    this.diagnostics = diagnostics;
  }

  public abstract Key root();

  public abstract String format();

  /** The size of the source in bytes. */
  public abstract long size();

  /** Frees the source. Called at most once. */
  protected abstract void release() throws IOException;

  public Optional<HiveHeader> header() {
    return Optional.empty();
  }

  /** The encoding in which a text source was read. */
  public Optional<Charset> encoding() {
    return Optional.empty();
  }

  /** The key that the root stands for, if the source says so other than by a hive's header. */
  public @Nullable String statedMountPoint() throws IOException {
    return null;
  }

  /**
   * Whether link keys lead to their targets within this tree. A composed view has its own links.
   */
  public boolean followsLinkKeys() {
    return format().equals("regf");
  }

  /** Whether the {@link LayerFlags} of its keys are in force. */
  public boolean isLayered() {
    return false;
  }

  /** Writes the source as a regf file if it is one, with its free space. Returns whether it did. */
  public boolean writeImage(OutputStream out) throws IOException {
    return false;
  }

  /** Null if the tree is read-only. */
  public @Nullable Editor editor() {
    return null;
  }

  /** Runs several reads with no change between them. They must not call another file system. */
  public <T> T inOneState(Reading<T> reading) throws IOException {
    return reading.run();
  }

  /** This key, such that it and the keys beneath it list each value as a {@link Value#snapshot}. */
  public Key listingSnapshots(Key key) {
    return key;
  }

  /** Opens whatever files a walk from this key needs, so that it can be done under a lock. */
  public void openSourcesBeneath(Key key) throws IOException {}

  /**
   * Orders the locks of trees: the younger is taken first. A commit keeps to this by itself, since
   * the file system that holds a hive's file is older than that hive.
   */
  public final boolean isOlderThan(Tree other) {
    return number < other.number;
  }

  /** Checks the whole stored structure, if the format is made of cells. */
  public @Nullable Inspection inspect() throws IOException {
    return null;
  }

  /** The first entry with a cell that starts among these bytes of the file. */
  public @Nullable Entry ownerOf(long position, int size) throws IOException {
    return null;
  }

  /**
   * Shows the states that its logs led through. Their entries can be read until the result is
   * closed. Null if no log was applied.
   */
  public @Nullable Closeable showHistory(HistoryVisitor visitor) throws IOException {
    return null;
  }

  /** Records the file that this tree was opened from. */
  public final Tree from(Path file) {
    source = file;
    return this;
  }

  protected final void fromSameFileAs(Tree other) {
    source = other.source;
  }

  public final @Nullable Path fileOrNull() {
    return source;
  }

  /** Records how the transaction logs of its file are listed. */
  public final Tree withLogs(Reading<List<Path>> lister) {
    logs = lister;
    return this;
  }

  public final List<Path> logs() throws IOException {
    Reading<List<Path>> lister = logs;
    return lister == null ? List.of() : lister.run();
  }

  /** Records the archive that this tree was opened from, which is closed with it. */
  public final Tree inArchive(Path file, Closeable opened) {
    archiveFile = file;
    archive = opened;
    return this;
  }

  /** Opens every file that this tree is made of, and shows it to the visitor. */
  public final void visitParts(PartVisitor visitor) throws IOException {
    Path zip = archiveFile;
    if (zip != null) {
      visitor.archive("/", zip);
    }
    visitOwnParts(visitor);
  }

  protected void visitOwnParts(PartVisitor visitor) throws IOException {
    Path file = source;
    if (file != null) {
      visitor.file("/", file, this);
    }
  }

  /** A few hives that lie with a machine of this tree, but are not shown in it. */
  public List<Path> hivesOutsideView() throws IOException {
    return List.of();
  }

  /** Closes all, even if some fail. */
  protected static void closeAll(List<? extends Closeable> parts) throws IOException {
    IOException failure = null;
    for (Closeable part : parts) {
      try {
        part.close();
      } catch (IOException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  public final HiveOptions options() {
    return options;
  }

  public final boolean skipsDamage() {
    return skipsDamage;
  }

  /** The charset of text that is not Unicode. */
  public static Charset ansiCharset(HiveOptions options) {
    return options.charset().orElseGet(() -> Charset.forName("windows-1252"));
  }

  public final Diagnostics diagnostics() {
    return diagnostics;
  }

  /**
   * All diagnostics so far. A format may use the occasion for checks that reading does not need.
   */
  public List<Diagnostic> collectDiagnostics() {
    return diagnostics.list();
  }

  public final boolean isOpen() {
    return !closed;
  }

  public final void checkOpen() {
    if (closed) {
      throw new ClosedFileSystemException();
    }
  }

  @Override
  public final void close() throws IOException {
    if (!closing.compareAndSet(false, true)) {
      return;
    }
    try {
      // The last chance for checks that need the source.
      collectDiagnostics();
    } finally {
      closed = true;
      subkeyIndexes.clear();
      valueIndexes.clear();
      Closeable holder = archive;
      try (holder) {
        release();
      }
    }
  }
}

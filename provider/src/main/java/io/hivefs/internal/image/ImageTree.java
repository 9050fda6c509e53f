package io.hivefs.internal.image;

import static java.util.Objects.requireNonNull;

import io.hivefs.Diagnostic;
import io.hivefs.HiveOptions;
import io.hivefs.internal.compose.ComposedKey;
import io.hivefs.internal.compose.ComposedTree;
import io.hivefs.internal.compose.Source;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.PartVisitor;
import io.hivefs.internal.tree.Tree;
import io.hivefs.internal.tree.edit.Change;
import io.hivefs.internal.tree.edit.Editor;
import io.hivefs.internal.tree.edit.Inode;
import io.hivefs.internal.tree.edit.WritableTree;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A composed view that can be edited. Its hives are used only with its own lock held. */
public final class ImageTree extends WritableTree {
  /** Tells after a crash which hives have a change. */
  public interface Witness {
    Witness NONE =
        new Witness() {
          @Override
          public void write(Map<Path, Long> sequences) {}

          @Override
          public void remove() {}
        };

    /** Takes the sequence number that each file is about to get. */
    void write(Map<Path, Long> sequences) throws IOException;

    void remove() throws IOException;
  }

  /** Rises with every change, which tells handles to find their entries again. */
  long generation;

  final ComposedTree view;
  final Arrivals arrivals = new Arrivals();

  /** In the order in which they were opened for writing. */
  private final Map<Source, WritableTree> hives = new LinkedHashMap<>();

  private final Witness record;
  private final ImageEditor editor = new ImageEditor(this);
  private final ImageKey root;
  private final Change anything;
  private int accessDepth;
  private int writeDepth;

  /** Closes the view along with itself. */
  public ImageTree(ComposedTree view, Witness record, HiveOptions options) {
    super(options, view.diagnostics());
    this.view = view;
    this.record = record;
    view.expectChanges();
    root = new ImageKey(this, null, (ComposedKey) view.root());
    Change.Place top = new Change.Place("", "", "", true, null);
    anything = new Change(Change.Kind.ROLLED_BACK, top, top);
  }

  @Override
  public synchronized <T> T inOneState(Reading<T> reading) throws IOException {
    checkOpen();
    accessDepth++;
    try {
      if (accessDepth == 1) {
        catchUp();
      }
      return reading.run();
    } catch (UncheckedIOException fromAHandle) {
      throw requireNonNull(fromAHandle.getCause());
    } finally {
      accessDepth--;
    }
  }

  /** Runs changes that are undone in all hives if they fail. */
  void write(Editor.Edit edit) throws IOException {
    inOneState(
        () -> {
          List<WritableTree> before = List.copyOf(hives.values());
          int mark = changeMark();
          boolean done = false;
          writeDepth++;
          try {
            atomicallyIn(before, edit);
            done = true;
          } finally {
            generation++;
            try {
              if (!done) {
                rollBackAllBut(before.size());
                forgetChangesAfter(mark);
              }
            } finally {
              writeDepth--;
            }
          }
          if (writeDepth == 0) {
            tellAll();
          }
          return this;
        });
  }

  private static void atomicallyIn(List<WritableTree> trees, Editor.Edit edit) throws IOException {
    if (trees.isEmpty()) {
      edit.run();
    } else {
      trees.get(0).editor().atomically(() -> atomicallyIn(trees.subList(1, trees.size()), edit));
    }
  }

  /** A hive that was opened during an edit had no changes before it. */
  private void rollBackAllBut(int first) throws IOException {
    for (WritableTree hive : hives.values().stream().skip(first).toList()) {
      hive.editor().rollback();
    }
  }

  /** Opens the hive for writing, unless it is already. */
  WritableTree writable(Source source) throws IOException {
    WritableTree hive = hives.get(source);
    if (hive == null) {
      generation++;
      hive = source.openForWriting(options());
      hives.put(source, hive);
      hive.setWatched(this::isWatched);
      hive.addListener(change -> passOn(source, change));
    }
    return hive;
  }

  /** Listeners hear of a change at each place where the view shows it. */
  private void passOn(Source source, Change change) {
    if (change.kind() == Change.Kind.ROLLED_BACK) {
      tellLater(anything);
      return;
    }
    arrivals.follow(change);
    if (!isWatched()) {
      // Open channels go by inodes, and need no path.
      tellLater(change);
      return;
    }
    try {
      List<Change.Place> from = view.placesOf(source, change.at());
      if (change.kind() != Change.Kind.MOVED) {
        from.forEach(place -> tellLater(new Change(change.kind(), place, place)));
        return;
      }
      from.forEach(place -> tellLater(new Change(Change.Kind.DELETED, place, place)));
      view.placesOf(source, change.to())
          .forEach(place -> tellLater(new Change(Change.Kind.CREATED, place, place)));
    } catch (IOException e) {
      tellLater(anything);
    }
  }

  void commit() throws IOException {
    inOneState(
        () -> {
          new JointCommit(record, diagnostics()).run(hives.values());
          return this;
        });
  }

  void forEachHive(ImageEditor.Step<Editor> action) throws IOException {
    inOneState(
        () -> {
          try {
            for (WritableTree hive : hives.values()) {
              action.run(hive.editor());
            }
          } finally {
            generation++;
            if (writeDepth == 0) {
              tellAll();
            }
          }
          return this;
        });
  }

  @Override
  public void visitPending(PendingVisitor visitor) throws IOException {
    // By name, so that an undo file restores the list of profiles before it names a user's hive.
    List<Map.Entry<Source, WritableTree>> sorted = new ArrayList<>(hives.entrySet());
    sorted.sort(Comparator.comparing(hive -> String.join("\\", hive.getKey().mountNames())));
    for (Map.Entry<Source, WritableTree> hive : sorted) {
      List<String> mount = hive.getKey().mountNames();
      hive.getValue().visitPending((none, same, touched) -> visitor.visit(mount, same, touched));
    }
  }

  @Override
  public Key rootWith(Inode wanted) {
    return hives.values().stream()
        .map(Tree::root)
        .filter(key -> wanted.equals(key.inode()))
        .findFirst()
        .orElseThrow();
  }

  @Override
  protected Change anything() {
    return anything;
  }

  @Override
  public Editor editor() {
    return editor;
  }

  @Override
  public Key root() {
    return root;
  }

  @Override
  public String format() {
    return view.format();
  }

  @Override
  public synchronized long size() {
    return view.size();
  }

  @Override
  public @Nullable String statedMountPoint() {
    return view.statedMountPoint();
  }

  @Override
  public synchronized List<Path> hivesOutsideView() throws IOException {
    return view.hivesOutsideView();
  }

  @Override
  protected synchronized void visitOwnParts(PartVisitor visitor) throws IOException {
    view.visitParts(visitor);
  }

  @Override
  public synchronized List<Diagnostic> collectDiagnostics() {
    return view.collectDiagnostics();
  }

  @Override
  protected synchronized void release() throws IOException {
    view.close();
  }
}

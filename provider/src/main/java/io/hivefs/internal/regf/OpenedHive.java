package io.hivefs.internal.regf;

import io.hivefs.Diagnostic;
import io.hivefs.HiveHeader;
import io.hivefs.HiveOptions;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.regf.history.HiveHistory;
import io.hivefs.internal.regf.log.LogFinder;
import io.hivefs.internal.regf.log.LogReplay;
import io.hivefs.internal.regf.log.Overwritten;
import io.hivefs.internal.regf.read.CellOwners;
import io.hivefs.internal.regf.read.RegfTree;
import io.hivefs.internal.regf.record.BaseBlock;
import io.hivefs.internal.regf.record.Bins;
import io.hivefs.internal.regf.record.Cells;
import io.hivefs.internal.regf.verify.Verifier;
import io.hivefs.internal.tree.Entry;
import io.hivefs.internal.tree.HistoryVisitor;
import io.hivefs.internal.tree.damage.Diagnostics;
import io.hivefs.internal.tree.damage.Inspection;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A hive as it was opened from its bytes and logs. It can check itself, and write itself out. */
final class OpenedHive extends RegfTree {
  private final BaseBlock stored;
  private final LogReplay.Result replay;
  private final LogFinder logs;

  OpenedHive(
      Cells cells,
      BaseBlock stored,
      LogReplay.Result replay,
      LogFinder logs,
      int rootCell,
      HiveOptions options,
      Diagnostics diagnostics)
      throws IOException {
    super(cells, replay.base(), rootCell, options, diagnostics);
    this.stored = stored;
    this.replay = replay;
    this.logs = logs;
  }

  /**
   * Whether the logs hold changes that were not applied, because of a gap or damage before them.
   */
  boolean replayStoppedEarly() {
    return replay.stoppedEarly();
  }

  @Override
  public Optional<HiveHeader> header() {
    return stored.hasSignature() ? Optional.of(stored) : Optional.empty();
  }

  @Override
  public boolean writeImage(OutputStream out) throws IOException {
    if (base.isDirty() && !options().force()) {
      // Calling it clean would hide that changes may be missing.
      cells.store.copyTo(out, 0, cells.store.size());
      return true;
    }
    long size = base.isChecksumValid() ? binsEnd() : Bins.lastEnd(cells);
    byte[] block = base.bytes();
    Bytes.put32(block, BaseBlock.MINOR, cells.minorVersion);
    Bytes.put32(block, BaseBlock.ROOT, rootCell);
    // A truncated hive keeps its declared size, and so stays known as one.
    Bytes.put32(
        block,
        BaseBlock.BINS_SIZE,
        (int) (base.isChecksumValid() ? Math.max(size, base.binsSize()) : size));
    block = BaseBlock.sealed(block, (int) base.primarySequence()).bytes();
    if (replayDidHarm()) {
      Bytes.put32(block, BaseBlock.PRIMARY_SEQUENCE, (int) base.primarySequence() + 1);
      Bytes.put32(block, BaseBlock.CHECKSUM, BaseBlock.checksumOf(block));
      diagnostics()
          .add(
              Diagnostic.Code.DIRTY,
              "the replayed hive has errors that the stored one has not, so its copy stays dirty");
    }
    out.write(block);
    cells.store.copyTo(out, cells.base, size);
    return true;
  }

  private boolean replayDidHarm() throws IOException {
    Overwritten overwritten = replay.overwritten();
    if (overwritten == null || !stored.isChecksumValid()) {
      return false;
    }
    Soundness replayed = Soundness.of(cells.store, base);
    if (replayed == Soundness.SOUND) {
      return false;
    }
    try (ByteStore original = overwritten.viewOfKept()) {
      return replayed.compareTo(Soundness.of(original, stored)) > 0;
    }
  }

  @Override
  public @Nullable Closeable showHistory(HistoryVisitor visitor) throws IOException {
    checkOpen();
    Overwritten overwritten = replay.overwritten();
    return overwritten == null
        ? null
        : HiveHistory.show(this, overwritten, replay.steps(), logs, visitor);
  }

  @Override
  public @Nullable Entry ownerOf(long position, int size) throws IOException {
    checkOpen();
    return new CellOwners(cells, position, size).under(root());
  }

  @Override
  public Inspection inspect() throws IOException {
    return new Verifier(this).run();
  }
}

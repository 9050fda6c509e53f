package io.hivefs.internal.regf;

import io.hivefs.Diagnostic;
import io.hivefs.internal.io.ByteStore;
import io.hivefs.internal.io.Bytes;
import io.hivefs.internal.tree.BadRecord;
import io.hivefs.internal.tree.Diagnostics;
import io.hivefs.internal.tree.FileTimes;
import io.hivefs.internal.tree.Names;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Replays transaction logs into the memory image of a dirty hive. No log can stop it from opening.
 */
final class LogReplay {
  private final ByteStore hive;
  private final BaseBlock stored;
  private final Diagnostics diagnostics;
  private final boolean trusted;
  private long maxBinsSize;
  private byte @Nullable [] recovered;
  private int highestSequence;

  LogReplay(ByteStore hive, BaseBlock stored, Diagnostics diagnostics) {
    this.hive = hive;
    this.stored = stored;
    this.diagnostics = diagnostics;
    trusted = stored.hasSignature() && stored.isChecksumValid();
    highestSequence = (int) stored.primarySequence();
  }

  /** Returns the base block in force afterwards. */
  BaseBlock replay(LogFinder finder) throws IOException {
    List<ByteStore> stores = finder.open(diagnostics);
    try {
      // A hive cannot grow by more than its logs hold; the slack is for one that was cut short.
      maxBinsSize =
          Math.min(
              1L << 31,
              2 * (hive.size() + stores.stream().mapToLong(ByteStore::size).sum()) + (1 << 20));
      List<LogFile> logs = new ArrayList<>();
      for (ByteStore store : stores) {
        LogFile log = new LogFile(store, new BaseBlock(store.head(BaseBlock.SECTOR)));
        String flaw = flaw(log);
        if (flaw == null) {
          // Sequence numbers wrap, so only their differences have an order.
          int place = 0;
          while (place < logs.size() && logs.get(place).sequence() - log.sequence() <= 0) {
            place++;
          }
          logs.add(place, log);
        } else {
          ignore(log, flaw);
        }
      }
      applyAll(logs);
    } finally {
      for (ByteStore store : stores) {
        store.close();
      }
    }
    return recovered == null ? stored : BaseBlock.sealed(recovered, highestSequence + 1);
  }

  private @Nullable String flaw(LogFile log) {
    BaseBlock base = log.base();
    if (log.store().size() == 0) {
      return "it is empty";
    }
    if (!base.isLog()) {
      return "it is no transaction log";
    }
    if (base.isDirty() || !base.hasKnownVersion()) {
      return "its base block is damaged, or was not written in full";
    }
    if (!stored.hasSignature() || stored.isDirty()) {
      if (trusted && isForeign(base)) {
        return "it belongs to another hive, " + base.fileName();
      }
      boolean older = !log.hasEntries() && base.lastWritten().isBefore(stored.lastWritten());
      // Two equal numbers are believable even in a block with a wrong checksum.
      boolean knowsSequence =
          trusted
              || (stored.hasSignature() && stored.primarySequence() == stored.secondarySequence());
      // Up to Windows 2003, a finished write leaves the log one number behind, with the same time.
      int lag =
          !trusted && !log.hasEntries() && base.lastWritten().equals(stored.lastWritten()) ? 1 : 0;
      return (trusted && older)
              || (knowsSequence && log.sequence() + lag - (int) stored.secondarySequence() < 0)
          ? "it is older than the hive"
          : null;
    }
    return "the hive is clean";
  }

  private boolean isForeign(BaseBlock log) {
    boolean bothHaveIds =
        log.resourceManagerId().isPresent() && stored.resourceManagerId().isPresent();
    boolean bothHaveNames = !log.fileName().isEmpty() && !stored.fileName().isEmpty();
    return (bothHaveIds && !log.resourceManagerId().equals(stored.resourceManagerId()))
        || (bothHaveNames && !Names.equal(log.fileName(), stored.fileName()));
  }

  private void applyAll(List<LogFile> logs) throws IOException {
    // Entries build on each other. Otherwise only the latest usable log counts.
    boolean chained = trusted && logs.stream().allMatch(LogFile::hasEntries);
    if (!chained) {
      Collections.reverse(logs);
    }
    for (LogFile log : logs) {
      try {
        if (recovered != null && !chained) {
          ignore(log, "a later log was applied");
        } else if (recovered != null && log.sequence() != highestSequence + 1) {
          ignore(
              log,
              "it starts at entry "
                  + log.base().primarySequence()
                  + ", and the replay ended with "
                  + Integer.toUnsignedString(highestSequence));
        } else if (!trusted && isOlderThanBins(log)) {
          ignore(log, "it is older than the hive");
        } else if (log.hasEntries()) {
          applyEntries(log);
        } else {
          applyVector(log);
        }
      } catch (BadRecord bad) {
        diagnostics.add(
            Diagnostic.Code.LOG_IGNORED,
            log.store().name()
                + " is not used from offset "
                + Bytes.hex(bad.offset())
                + " on: "
                + bad.getMessage());
      }
    }
  }

  /** The first bin repeats the base block's time. */
  private boolean isOlderThanBins(LogFile log) throws IOException {
    byte[] head =
        Arrays.copyOf(
            hive.head(BaseBlock.SIZE + Cells.BIN_HEADER), BaseBlock.SIZE + Cells.BIN_HEADER);
    Instant binsTime = FileTimes.toInstant(Bytes.i64(head, BaseBlock.SIZE + Bins.TIME));
    return !log.hasEntries()
        && log.base().lastWritten().isBefore(binsTime)
        && !log.base().lastWritten().equals(stored.lastWritten());
  }

  private void applyEntries(LogFile log) throws IOException, BadRecord {
    int next = log.sequence();
    try {
      for (LogEntry entry = LogEntry.read(log.store(), BaseBlock.SECTOR, next, maxBinsSize);
          entry != null;
          entry =
              LogEntry.read(log.store(), entry.position() + entry.size(), ++next, maxBinsSize)) {
        entry.apply(log, hive);
        byte[] base = startFrom(log);
        Bytes.put32(base, BaseBlock.BINS_SIZE, entry.binsSize());
        Bytes.put32(
            base, BaseBlock.FLAGS, (Bytes.i32(base, BaseBlock.FLAGS) & ~1) | (entry.flags() & 1));
        highestSequence = entry.sequence();
      }
    } finally {
      if (next != log.sequence()) {
        diagnostics.add(
            Diagnostic.Code.LOG_APPLIED,
            log.store().name()
                + ": applied entries "
                + log.base().primarySequence()
                + " to "
                + Integer.toUnsignedString(highestSequence));
      }
    }
    if (next == log.sequence()) {
      ignore(log, "it has no current entries");
    }
  }

  private void applyVector(LogFile log) throws IOException, BadRecord {
    DirtyVector vector = new DirtyVector(log, maxBinsSize);
    int applied = vector.apply(hive);
    if (applied > 0 || vector.sectors() == 0) {
      Bytes.put32(startFrom(log), BaseBlock.BINS_SIZE, (int) log.base().binsSize());
      highestSequence = log.sequence();
      diagnostics.add(
          Diagnostic.Code.LOG_APPLIED, log.store().name() + ": applied " + applied + " sectors");
    }
    if (applied < vector.sectors()) {
      throw new BadRecord(
          log.start(),
          "intact bins",
          "a bad one, after " + applied + " of " + vector.sectors() + " sectors");
    }
  }

  private byte[] startFrom(LogFile log) {
    if (recovered == null) {
      recovered = trusted ? stored.bytes() : log.base().bytes();
      if (!trusted) {
        diagnostics.add(
            Diagnostic.Code.LOG_APPLIED,
            "the base block is broken; that of " + log.store().name() + " is used");
      }
    }
    return recovered;
  }

  private void ignore(LogFile log, String why) {
    diagnostics.add(Diagnostic.Code.LOG_IGNORED, log.store().name() + " is not used: " + why);
  }
}

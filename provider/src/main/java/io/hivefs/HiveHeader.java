package io.hivefs;

import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/**
 * The base block of a regf hive as the file stores it, before any log is replayed. Only this
 * library implements this interface; it may gain methods.
 */
public interface HiveHeader {
  /** Returns the major version, 1. */
  int majorVersion();

  /** Returns the minor version, 1 to 6. */
  int minorVersion();

  /** Returns the number that a writer raises before it writes. */
  long primarySequence();

  /** Returns the number that a writer raises after it has written. */
  long secondarySequence();

  /** Returns the header's time. Windows 8.1 and later no longer update it. */
  Instant lastWritten();

  /** Returns the file type; 0 is a primary file. */
  int fileType();

  /** Returns the file format; 1 is the only one known. */
  int fileFormat();

  /** Returns the offset of the root key's cell, counted from the first bin. */
  long rootCellOffset();

  /** Returns the declared size of all bins together. */
  long binsSize();

  /** Returns the sector size of the disk that the hive was written to, divided by 512. */
  int clusteringFactor();

  /** Returns the last characters of the path under which Windows loaded the hive. */
  String fileName();

  /** Returns the flags: 1 for pending transactions, 2 for layered keys. */
  int flags();

  /** Returns the id of the transaction resource manager, if there is one. */
  Optional<UUID> resourceManagerId();

  /** Returns the id of the transaction manager's log, if there is one. */
  Optional<UUID> logId();

  /** Returns the id of the transaction manager, if there is one. */
  Optional<UUID> transactionManagerId();

  /** Returns when Windows last reorganized the hive, if it has. */
  Optional<Instant> lastReorganized();

  /** Returns when the Offline Registry Library saved the hive, if that library wrote it. */
  Optional<Instant> serialized();

  /** Returns the boot type, which has a meaning only in memory. */
  int bootType();

  /** Returns the boot recovery field, which has a meaning only in memory. */
  int bootRecover();

  /** Returns the stored checksum. */
  int checksum();

  /** Returns whether the stored checksum is right. */
  boolean isChecksumValid();

  /** Returns whether the hive needs its logs: its checksum is wrong or its sequences differ. */
  boolean isDirty();
}

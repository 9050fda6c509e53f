package io.hivefs.tools;

import io.hivefs.HiveFileSystem;
import io.hivefs.RegistryEntry;
import io.hivefs.internal.io.Locations;
import io.hivefs.internal.tree.Key;
import io.hivefs.internal.tree.PartVisitor;
import io.hivefs.internal.tree.Tree;
import io.hivefs.internal.tree.damage.Inspection;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The stored structure of a regf hive, after any log replay: its bins and cells, and their faults.
 */
public final class Structure {
  /** Something that a strict check found. Only this library implements it. */
  public interface Finding {
    /** Returns false for what Windows itself leaves behind, such as an unreferenced cell. */
    boolean isError();

    /** Returns the position in the file. */
    long offset();

    /** Returns a sentence for people. Its wording may change. */
    String message();
  }

  /** A bin or a cell. Only this library implements it. */
  public interface Region {
    /** Returns the position of its header in the file. */
    long offset();

    /** Returns its size, with the header. A bin's includes its cells. */
    int size();

    /**
     * Returns {@code bin}, {@code key}, {@code subkey-list}, {@code value-list}, {@code value},
     * {@code data}, {@code big-data}, {@code segment-list}, {@code class-name}, {@code security} or
     * {@code unknown}.
     */
    String kind();

    /** Returns {@code used}, {@code free}, {@code unreferenced} or {@code damaged}. */
    String state();

    /** Reads its bytes, with the header. */
    byte[] bytes() throws IOException;
  }

  private record Found(boolean isError, long offset, String message) implements Finding {}

  private record Located(long offset, int size, String kind, String state, Inspection source)
      implements Region {
    @Override
    public byte[] bytes() throws IOException {
      return source.read(offset, size);
    }
  }

  private final Inspection inspection;

  private final Tree hive;

  private Structure(Tree hive, Inspection inspection) {
    this.hive = hive;
    this.inspection = inspection;
  }

  /**
   * Checks the header, bins, cells, list order and hashes, parent pointers, counts, largest-name
   * and largest-data fields, and the security ring with its reference counts. It also checks what
   * Windows demands as it loads a hive: link keys, the root's flags, depth, key names, cell sizes,
   * descriptors and layer semantics.
   *
   * @throws UnsupportedOperationException if the source is not a regf hive
   */
  public static Structure of(HiveFileSystem hive) throws IOException {
    Inspection inspection = ((Key) hive.root()).tree().inspect();
    if (inspection == null) {
      throw new UnsupportedOperationException(
          "a " + hive.format() + " source has no bins or cells");
    }
    return new Structure(((Key) hive.root()).tree(), inspection);
  }

  /**
   * Checks each regf hive of a machine, a collection or another composed source, as {@link #of}
   * does. Returns the findings by {@link Inventory.Part#file() file}, in the inventory's order.
   */
  public static Map<String, List<Finding>> findingsByFile(HiveFileSystem source)
      throws IOException {
    Map<String, List<Finding>> findings = new LinkedHashMap<>();
    PartVisitor checker =
        (path, file, content) -> {
          Inspection inspection = content.inspect();
          if (inspection != null) {
            findings.put(Locations.of(file), new Structure(content, inspection).findings());
          }
        };
    ((Key) source.root()).tree().visitParts(checker);
    return Collections.unmodifiableMap(findings);
  }

  /** Returns what the check found. The hive is sound if none of it is an error. */
  public List<Finding> findings() {
    return inspection.flaws().stream()
        .<Finding>map(
            flaw ->
                new Found(
                    flaw.severity() != Inspection.Severity.LEFTOVER, flaw.offset(), flaw.message()))
        .toList();
  }

  /** Goes through the bins and cells in file order. The hive must be open and unchanged. */
  public void forEachRegion(Consumer<? super Region> action) throws IOException {
    forEachRegion(0, Long.MAX_VALUE, action);
  }

  /**
   * Goes through the bins and cells that have a byte at or after the position {@code from}, and
   * before {@code until}. It reads only their bins.
   */
  public void forEachRegion(long from, long until, Consumer<? super Region> action)
      throws IOException {
    inspection.forEachRegion(
        from,
        until,
        region ->
            action.accept(
                new Located(
                    region.offset(), region.size(), region.kind(), region.state(), inspection)));
  }

  /**
   * Reads bytes of the hive as they are after any log replay.
   *
   * @throws IndexOutOfBoundsException if they do not all lie in the hive
   */
  public byte[] bytes(long offset, int length) throws IOException {
    return inspection.read(offset, length);
  }

  /**
   * Returns the key or the value that a cell belongs to, as its record, list, class name or data.
   * For a security cell, that is the first key that uses it. A free cell gives a deleted entry, if
   * the hive was opened with those. This may take a walk of the whole hive.
   *
   * @throws UnsupportedOperationException if the hive is open for writing
   */
  public Optional<RegistryEntry> entryOf(Region cell) throws IOException {
    if (hive.editor() != null) {
      throw new UnsupportedOperationException("cells lead to entries only in a read-only hive");
    }
    return cell.kind().equals("bin")
        ? Optional.empty()
        : Optional.ofNullable(hive.ownerOf(cell.offset(), cell.size()));
  }
}

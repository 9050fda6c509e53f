package io.hivefs.internal.tree.damage;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** The result of checking a source's whole stored structure. */
public interface Inspection {
  /** How bad a finding is. */
  enum Severity {
    /** Windows itself leaves such things behind. */
    LEFTOVER,
    /** Against the format or what Windows loads, but nothing is lost and editing is safe. */
    IRREGULAR,
    DAMAGE
  }

  /** One finding, at a position in the file. */
  record Flaw(Severity severity, long offset, String message) {}

  /** A bin or a cell, at a position in the file. */
  record Region(long offset, int size, String kind, String state) {}

  List<Flaw> flaws();

  /** Gives those that have a byte at or after one position, and before another. */
  void forEachRegion(long from, long until, Consumer<Region> action) throws IOException;

  byte[] read(long offset, int size) throws IOException;
}

package io.hivefs.viewer.screen;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveHeader;
import io.hivefs.tools.Structure;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The bins and cells of one hive. It keeps only totals, and reads cells again as they are shown.
 */
final class HiveMap {
  static final int ROW_BYTES = 2048;
  private static final int STRIPES = 400;
  private static final int BIN_HEADER = 32;
  private static final int PAGE = 4096;

  /** A cell, the header of a bin or of the file, or a gap: up to a page that is none of these. */
  record Cell(long offset, int size, String kind, String state) {}

  record Total(String kind, String state, long cells, long bytes) {}

  record Finding(long offset, boolean error, String message) {}

  /**
   * Each stripe gives the bytes of a part of the file, by kind or, unless they are used, by state.
   */
  record Summary(
      long size,
      int rowBytes,
      List<Total> totals,
      List<Map<String, Long>> stripes,
      List<Finding> findings) {}

  final Structure structure;
  final Summary summary;
  private final Cell header;
  private final long size;

  HiveMap(HiveFileSystem hive) throws IOException {
    structure = Structure.of(hive);
    long[] bounds = {PAGE, 0};
    structure.forEachRegion(
        region -> {
          bounds[0] = Math.min(bounds[0], region.offset());
          bounds[1] = Math.max(bounds[1], region.offset() + region.size());
        });
    // Damage may have wiped the last bins, or cut the file short of what its header declares.
    long declared = bounds[0] + hive.header().map(HiveHeader::binsSize).orElse(0L);
    long stored = Files.getFileStore(hive.getPath("/")).getTotalSpace();
    size = Math.max(bounds[1], Math.min(declared, stored));
    header = new Cell(0, (int) Math.min(bounds[0], size), "header", "used");
    Map<List<String>, long[]> totals = new LinkedHashMap<>();
    List<Map<String, Long>> stripes =
        Stream.<Map<String, Long>>generate(HashMap::new).limit(STRIPES).toList();
    forEachCell(
        0,
        size,
        cell -> {
          long[] total =
              totals.computeIfAbsent(List.of(cell.kind, cell.state), kind -> new long[2]);
          total[0]++;
          total[1] += cell.size;
          spread(cell, size, stripes);
        });
    List<Total> listed = new ArrayList<>();
    totals.forEach(
        (kind, total) -> listed.add(new Total(kind.get(0), kind.get(1), total[0], total[1])));
    List<Finding> findings =
        structure.findings().stream()
            .map(found -> new Finding(found.offset(), found.isError(), found.message()))
            .sorted(Comparator.comparing(found -> !found.error))
            .toList();
    summary = new Summary(size, ROW_BYTES, listed, stripes, findings);
  }

  private static void spread(Cell cell, long fileSize, List<Map<String, Long>> stripes) {
    long end = cell.offset + cell.size;
    for (long at = cell.offset; at < end; ) {
      int stripe = (int) (at * STRIPES / fileSize);
      long next = Math.min(end, ((stripe + 1) * fileSize + STRIPES - 1) / STRIPES);
      stripes
          .get(stripe)
          .merge(cell.state.equals("used") ? cell.kind : cell.state, next - at, Long::sum);
      at = next;
    }
  }

  /** Gives those that have a byte in this range. Together they cover it. */
  void forEachCell(long from, long until, Consumer<Cell> action) throws IOException {
    Consumer<Cell> inRange =
        cell -> {
          if (cell.offset + cell.size > from && cell.offset < until) {
            action.accept(cell);
          }
        };
    inRange.accept(header);
    // Whole pages are read, so that a gap has the same bounds in every range that meets it.
    long[] covered = {Math.max(header.size, from / PAGE * PAGE)};
    long end = Math.min(size, (until + PAGE - 1) / PAGE * PAGE);
    structure.forEachRegion(
        covered[0],
        end,
        region -> {
          int bytes = region.kind().equals("bin") ? BIN_HEADER : region.size();
          forEachGap(covered[0], region.offset(), inRange);
          inRange.accept(new Cell(region.offset(), bytes, region.kind(), region.state()));
          covered[0] = Math.max(covered[0], region.offset() + bytes);
        });
    forEachGap(covered[0], end, inRange);
  }

  private static void forEachGap(long from, long until, Consumer<Cell> action) {
    for (long at = from; at < until; ) {
      long next = Math.min(until, (at / PAGE + 1) * PAGE);
      action.accept(new Cell(at, (int) (next - at), "gap", "damaged"));
      at = next;
    }
  }
}

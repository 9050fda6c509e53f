package io.hivefs.viewer.screen;

import io.hivefs.HiveHeader;
import io.hivefs.analysis.Overview;
import io.hivefs.analysis.Statistics;
import io.hivefs.analysis.Timeline;
import io.hivefs.tools.Inventory;
import io.hivefs.viewer.http.Query;
import io.hivefs.viewer.http.Streamed;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the command {@code info} knows, and counts. */
public final class OverviewApi {
  record Details(Map<String, String> header, List<String> hivesOutsideView) {}

  record OfType(String type, long values, long bytes) {}

  record Ranked(String path, long size) {}

  record Counts(
      long keys,
      long values,
      long dataBytes,
      List<OfType> types,
      List<Ranked> fullestKeys,
      List<Ranked> largestValues) {}

  private OverviewApi() {}

  public static Object overview(Source source, Query query) throws IOException {
    Inventory inventory = source.inventory(query.flag("hashes"));
    return new Streamed(
        Streamed.JSON, null, out -> Overview.writeJson(source.fileSystem, inventory, out));
  }

  public static Object details(Source source, Query query) throws IOException {
    return new Details(
        source.fileSystem.header().map(OverviewApi::fields).orElse(Map.of()),
        Inventory.hivesOutsideView(source.fileSystem));
  }

  private static Map<String, String> fields(HiveHeader header) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("Version", header.majorVersion() + "." + header.minorVersion());
    fields.put("File name", header.fileName());
    fields.put("Last written", Timeline.format(header.lastWritten()));
    fields.put("Dirty", header.isDirty() ? "yes" : "no");
    fields.put("Sequence numbers", header.primarySequence() + ", " + header.secondarySequence());
    fields.put(
        "Checksum",
        String.format(
            "0x%08x (%s)", header.checksum(), header.isChecksumValid() ? "valid" : "wrong"));
    fields.put("File type, format", header.fileType() + ", " + header.fileFormat());
    fields.put("Root cell", String.format("0x%x", header.rootCellOffset()));
    fields.put("Size of the bins", String.valueOf(header.binsSize()));
    fields.put("Clustering factor", String.valueOf(header.clusteringFactor()));
    fields.put("Flags", String.format("0x%x", header.flags()));
    fields.put("Boot type, recover", header.bootType() + ", " + header.bootRecover());
    header.resourceManagerId().ifPresent(id -> fields.put("Resource manager", id.toString()));
    header.logId().ifPresent(id -> fields.put("Log id", id.toString()));
    header.transactionManagerId().ifPresent(id -> fields.put("Transaction manager", id.toString()));
    header
        .lastReorganized()
        .ifPresent(time -> fields.put("Last reorganized", Timeline.format(time)));
    header.serialized().ifPresent(time -> fields.put("Serialized", Timeline.format(time)));
    return fields;
  }

  public static Object statistics(Source source, Query query) throws IOException {
    Statistics all = Statistics.of(source.key(query.path()));
    return new Counts(
        all.keys(),
        all.values(),
        all.dataBytes(),
        all.types().stream()
            .map(of -> new OfType(of.type().name(), of.values(), of.bytes()))
            .toList(),
        ranked(all.fullestKeys()),
        ranked(all.largestValues()));
  }

  private static List<Ranked> ranked(List<Statistics.Ranked> entries) {
    return entries.stream().map(each -> new Ranked(each.entry().path(), each.size())).toList();
  }
}

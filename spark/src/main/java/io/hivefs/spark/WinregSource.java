package io.hivefs.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** {@code spark.read().format("winreg").load(paths)}: one row for each key and each value. */
public final class WinregSource implements TableProvider, DataSourceRegister {
  /** Spark asks for the schema and then for the table, and one listing serves both. */
  private @Nullable Hives inferred;

  @Override
  public String shortName() {
    return "winreg";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = Hives.load(options);
    return inferred.allColumns();
  }

  @Override
  public Table getTable(
      StructType schema, Transform[] partitioning, Map<String, String> properties) {
    CaseInsensitiveStringMap options = new CaseInsensitiveStringMap(properties);
    Hives known = inferred;
    inferred = null;
    return known != null && known.given.equals(options) ? known : Hives.load(options);
  }

  private record Hives(CaseInsensitiveStringMap given, Listing listing, AtomicBoolean queried)
      implements SupportsRead {
    static Hives load(CaseInsensitiveStringMap options) {
      try {
        return new Hives(options, new Listing(SparkSession.active(), options), new AtomicBoolean());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public String name() {
      return "winreg";
    }

    StructType allColumns() {
      StructType all = Column.schema();
      for (StructField folder : listing.partitionSchema().fields()) {
        all = all.add(folder.name(), folder.dataType(), true);
      }
      return all;
    }

    @Override
    public org.apache.spark.sql.connector.catalog.Column[] columns() {
      return Stream.of(allColumns().fields())
          .map(
              field ->
                  org.apache.spark.sql.connector.catalog.Column.create(
                      field.name(), field.dataType(), field.nullable()))
          .toArray(org.apache.spark.sql.connector.catalog.Column[]::new);
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.BATCH_READ);
    }

    /**
     * A view lives long and REFRESH TABLE does not reach it, so each query after the first lists
     * the files again. A table of the catalog has its options only among its properties.
     */
    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
      Listing files = queried.getAndSet(true) ? load(given).listing : listing;
      if (!files.partitionSchema().equals(listing.partitionSchema())) {
        throw new IllegalStateException(
            "the folders under the loaded paths now give the columns "
                + files.partitionSchema().simpleString()
                + "; load them again");
      }
      Map<String, String> all = new HashMap<>(given);
      all.putAll(options);
      return new WinregScanBuilder(files, allColumns(), new CaseInsensitiveStringMap(all));
    }
  }
}

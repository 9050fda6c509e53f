package io.hivefs.spark;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** {@code spark.read().format("winreg").load(paths)}: one row for each key and each value. */
public final class WinregSource implements TableProvider, DataSourceRegister {
  @Override
  public String shortName() {
    return "winreg";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return Column.schema();
  }

  @Override
  public Table getTable(
      StructType schema, Transform[] partitioning, Map<String, String> properties) {
    return new Hives(properties);
  }

  private record Hives(Map<String, String> given) implements SupportsRead {
    @Override
    public String name() {
      return "winreg";
    }

    @Override
    public org.apache.spark.sql.connector.catalog.Column[] columns() {
      return Stream.of(Column.schema().fields())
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

    /** A view made in SQL has its options only among the table's properties. */
    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
      Map<String, String> all = new HashMap<>(given);
      all.putAll(options.asCaseSensitiveMap());
      return new WinregScanBuilder(new CaseInsensitiveStringMap(all));
    }
  }
}

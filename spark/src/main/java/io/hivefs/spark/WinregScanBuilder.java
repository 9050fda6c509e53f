package io.hivefs.spark;

import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Takes the columns and the filters of a query. */
final class WinregScanBuilder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
  private final CaseInsensitiveStringMap options;
  private StructType schema = Column.schema();
  private Filter[] pushed = {};
  private PathFilter paths = PathFilter.ALL;

  WinregScanBuilder(CaseInsensitiveStringMap options) {
    this.options = options;
  }

  @Override
  public void pruneColumns(StructType required) {
    schema = required;
  }

  /**
   * A lookup only narrows the scan. Spark still applies every filter, so the rows cannot differ.
   */
  @Override
  public Filter[] pushFilters(Filter[] filters) {
    for (Filter filter : filters) {
      PathFilter narrower = PathFilter.of(filter);
      if (narrower.isNarrowerThan(paths)) {
        paths = narrower;
        pushed = new Filter[] {filter};
      }
    }
    return filters;
  }

  @Override
  public Filter[] pushedFilters() {
    return pushed;
  }

  @Override
  public Scan build() {
    return new WinregScan(options, schema, paths);
  }
}

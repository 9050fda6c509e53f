package io.hivefs.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.execution.datasources.DataSourceStrategy$;
import org.apache.spark.sql.internal.connector.SupportsPushDownCatalystFilters;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;
import scala.collection.immutable.Seq;

/** Takes the columns and the filters of a query. */
final class WinregScanBuilder
    implements SupportsPushDownCatalystFilters, SupportsPushDownRequiredColumns {
  private final Listing listing;
  private final CaseInsensitiveStringMap options;
  private StructType schema;
  private List<Expression> conditions = List.of();

  WinregScanBuilder(Listing listing, StructType schema, CaseInsensitiveStringMap options) {
    this.listing = listing;
    this.schema = schema;
    this.options = options;
  }

  @Override
  public void pruneColumns(StructType required) {
    schema = required;
  }

  /** They only narrow the scan. Spark still applies every filter, so the rows cannot differ. */
  @Override
  public Seq<Expression> pushFilters(Seq<Expression> filters) {
    conditions = asJava(filters);
    return filters;
  }

  @Override
  public Predicate[] pushedFilters() {
    return new Predicate[0];
  }

  @Override
  public Scan build() {
    PathFilter paths = PathFilter.ALL;
    for (Expression condition : conditions) {
      Option<Filter> filter = DataSourceStrategy$.MODULE$.translateFilter(condition, false);
      if (filter.isDefined() && PathFilter.of(filter.get()).isNarrowerThan(paths)) {
        paths = PathFilter.of(filter.get());
      }
    }
    return new WinregScan(
        listing, options, schema, paths, FileFilter.of(conditions, listing.partitionSchema()));
  }
}

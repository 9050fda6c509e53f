package io.hivefs.spark;

import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** What a scan counts. Spark makes each metric by reflection, so each is a public class. */
public final class Metrics {
  private Metrics() {}

  private record Count(String name, long value) implements CustomTaskMetric {}

  static CustomTaskMetric count(CustomMetric metric, long value) {
    return new Count(metric.name(), value);
  }

  /** Sources that {@code ignoreCorruptFiles} skipped, in whole or in part. */
  public static final class CorruptFiles extends CustomSumMetric {
    @Override
    public String name() {
      return "corruptFiles";
    }

    @Override
    public String description() {
      return "unreadable hives skipped";
    }
  }

  /** Files that had gone since the listing, and that {@code ignoreMissingFiles} skipped. */
  public static final class MissingFiles extends CustomSumMetric {
    @Override
    public String name() {
      return "missingFiles";
    }

    @Override
    public String description() {
      return "missing files skipped";
    }
  }

  /** Records that {@code onDamage=skip} left out. */
  public static final class SkippedDamage extends CustomSumMetric {
    @Override
    public String name() {
      return "skippedDamage";
    }

    @Override
    public String description() {
      return "damaged records skipped";
    }
  }

  /** Hives that may be out of date. */
  public static final class DirtyHives extends CustomSumMetric {
    @Override
    public String name() {
      return "dirtyHives";
    }

    @Override
    public String description() {
      return "dirty hives without usable logs";
    }
  }

  /** Files that are no registry source, logs among them. */
  public static final class OtherFiles extends CustomSumMetric {
    @Override
    public String name() {
      return "otherFiles";
    }

    @Override
    public String description() {
      return "other files passed over";
    }
  }
}

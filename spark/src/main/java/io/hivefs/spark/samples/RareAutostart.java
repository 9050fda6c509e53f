package io.hivefs.spark.samples;

import static org.apache.spark.sql.functions.countDistinct;

import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * Ranks Run entries by how few hosts have them. The argument is a folder with one folder for each
 * host.
 */
public final class RareAutostart {
  private RareAutostart() {}

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("rare autostart").getOrCreate()) {
      rank(spark, args[0]).show(50, false);
    }
  }

  /** Returns the columns name, text and hosts, the rarest first. */
  public static Dataset<Row> rank(SparkSession spark, String fleet) {
    return spark
        .read()
        .format("winreg")
        .option("recursiveFileLookup", true)
        .option(
            "keys",
            "/Software/Microsoft/Windows/CurrentVersion/Run;/Microsoft/Windows/CurrentVersion/Run")
        .load(fleet)
        .where("name is not null")
        .withColumn(
            "host",
            functions.regexp_extract(
                functions.col("file"),
                Pattern.quote("/" + new org.apache.hadoop.fs.Path(fleet).getName() + "/")
                    + "([^/]+)",
                1))
        .groupBy("name", "text")
        .agg(countDistinct("host").as("hosts"))
        .orderBy("hosts", "name");
  }
}

package io.hivefs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark on real HDFS. It is slow to start, so {@code .ci/run} runs it by name. */
class HdfsRig extends WithSpark {
  @TempDir static Path disks;
  private static Hdfs hdfs;

  @BeforeAll
  static void startHdfs() throws IOException {
    hdfs = new Hdfs(disks);
  }

  @AfterAll
  static void stopHdfs() {
    hdfs.close();
  }

  private static BatchScanExec scanOf(Dataset<Row> rows) {
    return (BatchScanExec) rows.queryExecution().executedPlan().collectLeaves().head();
  }

  @Test
  void dirtyHivesWithTheirLogsEqualTheListings() throws IOException {
    for (String folder : List.of("logs", "win9x", "reg")) {
      Path local = Needs.corpus(folder).normalize();
      hdfs.put(local, local.toString());
    }
    assertThat(CorpusRows.check(spark, hdfs.uri(), "logs", "win9x", "reg")).isGreaterThan(10_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Select",
        "CurrentControlSet\\Services\\Tcpip\\Parameters\\Interfaces\\*",
        "CurrentControlSet/Control/Session Manager/**;MountedDevices"
      })
  void keysFetchUnderAFifthOfAHive(String keys) throws IOException {
    Path local = Needs.corpus("hives/SYSTEM-win10");
    String remote = hdfs.put(local, "/large/SYSTEM");
    List<String> expected = summary(read().option("keys", keys).load(local.toString()));
    long before = Hdfs.bytesRead();
    assertThat(summary(read().option("keys", keys).load(remote))).isNotEmpty().isEqualTo(expected);
    assertThat(Hdfs.bytesRead() - before).isPositive().isLessThan(Files.size(local) / 5);
  }

  private static List<String> summary(Dataset<Row> rows) {
    return lines(rows.selectExpr("path", "name", "crc32(data)"));
  }

  @Test
  void tasksPreferTheDataNodeAndFindLogsOnDemand() throws IOException {
    Path hive = dirtyAt("host=a/SYSTEM");
    Dataset<Row> rows = read().option("keys", "*").load(hdfs.put(temp, "/fleet"));
    assertThat(scanOf(rows).batch().planInputPartitions())
        .isNotEmpty()
        .allSatisfy(task -> assertThat(task.preferredLocations()).containsExactly("127.0.0.1"));
    assertThat(summary(rows))
        .isNotEmpty()
        .isEqualTo(summary(read().option("keys", "*").load(hive.toString())));
  }

  /** The user who runs Spark here owns the cluster, so the task is run as another. */
  @Test
  void aPermissionThatHdfsDeniesFailsTheTask() throws IOException {
    String file = hdfs.put(sampleAt("SAM"), "/private/SAM");
    hdfs.files().setPermission(new org.apache.hadoop.fs.Path(file), new FsPermission("600"));
    BatchScanExec scan = scanOf(read().option("ignoreCorruptFiles", true).load(file));
    InputPartition task = scan.batch().planInputPartitions()[0];
    PrivilegedExceptionAction<Boolean> reading =
        () -> {
          try (PartitionReader<?> reader = scan.readerFactory().createReader(task)) {
            return reader.next();
          }
        };
    assertThatThrownBy(() -> UserGroupInformation.createRemoteUser("guest").doAs(reading))
        .hasMessageContainingAll("/private/SAM", "Permission denied");
  }
}

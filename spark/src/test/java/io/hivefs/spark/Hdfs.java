package io.hivefs.spark;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobalStorageStatistics;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** Hadoop's own name node and data node, on loopback. */
final class Hdfs implements AutoCloseable {
  private final MiniDFSCluster cluster;

  Hdfs(Path folder) throws IOException {
    Configuration settings = new Configuration();
    settings.set("dfs.datanode.hostname", "127.0.0.1");
    // The client would sleep for 400 ms as it closes each file.
    settings.setInt("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", 5);
    settings.setInt("dfs.client.block.write.locateFollowingBlock.retries", 15);
    cluster = new MiniDFSCluster.Builder(settings, folder.toFile()).numDataNodes(1).build();
    cluster.waitActive();
  }

  FileSystem files() throws IOException {
    return cluster.getFileSystem();
  }

  String uri() {
    return cluster.getURI().toString();
  }

  /** Copies a file or a folder, and returns its URI. */
  String put(Path local, String path) throws IOException {
    files()
        .copyFromLocalFile(
            new org.apache.hadoop.fs.Path(local.toUri()), new org.apache.hadoop.fs.Path(path));
    return uri() + path;
  }

  /** What clients in this JVM have read, by Hadoop's own count. */
  static long bytesRead() {
    return GlobalStorageStatistics.INSTANCE.get("hdfs").getLong("bytesRead");
  }

  @Override
  public void close() {
    cluster.close();
  }
}

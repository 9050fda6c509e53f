package io.hivefs.benchmarks;

import java.nio.file.spi.FileSystemProvider;

/** A program that makes the JDK load every installed provider, and opens no hive. */
public final class ListProviders {
  private ListProviders() {}

  public static void main(String[] args) {
    System.out.println(FileSystemProvider.installedProviders().size());
  }
}

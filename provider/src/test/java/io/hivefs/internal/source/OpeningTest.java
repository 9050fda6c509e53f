package io.hivefs.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.jimfs.Jimfs;
import io.hivefs.HiveDamageException;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.RawHive;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.nio.file.ReadOnlyFileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpeningTest {
  @TempDir Path temp;

  private static byte[] hive() {
    RawHive raw = new RawHive();
    raw.root.key("a").string("v", "text");
    raw.root.key("b").value("big", 3, new byte[1 << 20]);
    return raw.build();
  }

  @Test
  void opensFromZipJimfsAndBytes() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(temp.resolve("a.zip"), Map.of("create", true));
        FileSystem memory = Jimfs.newFileSystem()) {
      for (Path source :
          List.of(zip.getPath("/in zip"), memory.getPath("in memory"), temp.resolve("a {b}#%!"))) {
        try (FileSystem fs = FileSystems.newFileSystem(Files.write(source, hive()))) {
          assertThat(Registry.readString(Path.of(fs.getPath("a/v").toUri()))).isEqualTo("text");
        }
      }
    }
  }

  @Test
  void onlyOnDemandNeedsTheOtherProviderToStayOpen() throws IOException {
    RawHive raw = new RawHive();
    raw.root.string("v", "x".repeat(200_000));
    FileSystem memory = Jimfs.newFileSystem();
    Path source = Files.write(memory.getPath("hive"), raw.build());
    try (FileSystem loaded = FileSystems.newFileSystem(source);
        FileSystem early = FileSystems.newFileSystem(source, Map.of("onDemand", true));
        FileSystem late = FileSystems.newFileSystem(source, Map.of("onDemand", true))) {
      assertThat(Registry.readString(early.getPath("v"))).hasSize(200_000);
      memory.close();
      assertThat(Registry.readString(loaded.getPath("v"))).hasSize(200_000);
      assertThatThrownBy(() -> Registry.readString(late.getPath("v")))
          .isInstanceOf(ClosedFileSystemException.class);
    }
  }

  @Test
  void firstOpenOwnsTheUri() throws IOException {
    Path file = Files.write(temp.resolve("h"), hive());
    URI uri = URI.create("hive:" + file.toUri() + "!/a");
    try (FileSystem first = FileSystems.newFileSystem(uri, Map.of());
        FileSystem second = FileSystems.newFileSystem(file)) {
      assertThat(first.getPath("/a").toUri()).isEqualTo(uri);
      assertThat(FileSystems.getFileSystem(uri)).isSameAs(first);
      assertThat(Path.of(second.getPath("/a").toUri()).getFileSystem()).isSameAs(second);
      assertThatThrownBy(() -> FileSystems.newFileSystem(uri, Map.of()))
          .isInstanceOf(FileSystemAlreadyExistsException.class);
    }
    assertThatThrownBy(() -> Path.of(uri)).isInstanceOf(FileSystemNotFoundException.class);
  }

  @Test
  void foreignFilesAreDeclinedOrNamed() throws IOException {
    byte[] log = hive();
    log[28] = 6;
    Map<String, byte[]> files =
        Map.of(
            "empty",
            new byte[0],
            "zeros",
            new byte[100],
            "transaction log",
            log,
            "68 69",
            "hi".getBytes(UTF_8));
    for (Map.Entry<String, byte[]> entry : files.entrySet()) {
      Path file = Files.write(temp.resolve("f"), entry.getValue());
      assertThatThrownBy(() -> FileSystems.newFileSystem(file, Map.of("content", "bad")))
          .isInstanceOf(ProviderNotFoundException.class);
      assertThatThrownBy(() -> HiveFileSystems.open(file))
          .isInstanceOf(FileSystemException.class)
          .hasMessageContaining(entry.getKey());
    }
    assertThatThrownBy(() -> HiveFileSystems.open(temp.resolve("missing")))
        .isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(
            () -> FileSystems.newFileSystem(Files.writeString(temp.resolve("short"), "regf")))
        .isInstanceOf(HiveDamageException.class);
  }

  @Test
  void badOptionListsTheGoodOnes() {
    assertThatThrownBy(() -> HiveOptions.from(Map.of("onDamage", "ignore")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("fail or skip");
  }

  @Test
  void readOnlyMeansUntouchedAndCloseReleasesTheFile() throws IOException {
    Path file = Files.write(temp.resolve("h"), hive());
    FileSystem fs = FileSystems.newFileSystem(file);
    Path value = fs.getPath("/a/v");
    RegistryKey key = Registry.key(fs.getPath("/a"));
    SeekableByteChannel channel = Files.newByteChannel(value);
    assertThat(Files.isWritable(value)).isFalse();
    assertThatThrownBy(() -> Files.delete(value)).isInstanceOf(ReadOnlyFileSystemException.class);
    assertThatThrownBy(() -> Files.writeString(value, "x"))
        .isInstanceOf(ReadOnlyFileSystemException.class);
    Needs.that(Files.isDirectory(Path.of("/proc/self/fd")), "Linux");
    assertThat(openFiles()).contains(file);
    fs.close();
    assertThat(openFiles()).doesNotContain(file);
    assertThat(channel.isOpen()).isFalse();
    assertThatThrownBy(() -> Files.size(value)).isInstanceOf(ClosedFileSystemException.class);
    assertThatThrownBy(key::values).isInstanceOf(ClosedFileSystemException.class);
    assertThat(file).hasBinaryContent(hive());
    assertThat(temp.toFile().list()).containsExactly("h");
  }

  private static List<Path> openFiles() throws IOException {
    List<Path> files = new ArrayList<>();
    for (File link : new File("/proc/self/fd").listFiles()) {
      files.add(link.getCanonicalFile().toPath());
    }
    return files;
  }

  @Test
  void truncationWhileOpenIsAnIoException() throws IOException {
    Path file = Files.write(temp.resolve("h"), hive());
    try (FileSystem fs = FileSystems.newFileSystem(file);
        FileChannel other = FileChannel.open(file, WRITE)) {
      other.truncate(70_000);
      assertThatThrownBy(() -> Files.readAllBytes(fs.getPath("/b/big")))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("truncated");
    }
  }

  @Test
  void interruptHarmsNobodyAndCloseStopsEveryReader() throws Exception {
    FileSystem fs = FileSystems.newFileSystem(Files.write(temp.resolve("h"), hive()));
    CountDownLatch reading = new CountDownLatch(4);
    ExecutorService pool = Executors.newFixedThreadPool(4);
    List<Future<Throwable>> ends = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      ends.add(
          pool.submit(
              () ->
                  catchThrowable(
                      () -> {
                        Thread.currentThread().interrupt();
                        for (int round = 0; ; round++) {
                          assertThat(Registry.value(fs.getPath("/b/big")).data()).hasSize(1 << 20);
                          if (round == 3) {
                            reading.countDown();
                          }
                        }
                      })));
    }
    assertThat(reading.await(1, TimeUnit.MINUTES)).isTrue();
    fs.close();
    for (Future<Throwable> end : ends) {
      assertThat(end.get()).isInstanceOf(ClosedFileSystemException.class);
    }
    pool.shutdown();
  }
}

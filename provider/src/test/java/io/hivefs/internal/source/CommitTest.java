package io.hivefs.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Jimfs;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.ValueType;
import io.hivefs.internal.nio.OpenFileSystems;
import io.hivefs.testkit.Exec;
import io.hivefs.testkit.Listings;
import io.hivefs.testkit.Needs;
import io.hivefs.testkit.Peers;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CommitTest {
  private static final HiveOptions EDIT = HiveOptions.from(Map.of("accessMode", "readWrite"));

  @TempDir Path temp;
  private Path file;
  private byte[] original;

  @BeforeEach
  void create() throws IOException {
    file = temp.resolve("hive");
    HiveFileSystems.create(file).close();
    original = Files.readAllBytes(file);
  }

  @ParameterizedTest
  @EnumSource(AtomicFile.Step.class)
  void aFaultAtAnyStepLeavesTheOldHiveAndCanBeRetried(AtomicFile.Step failing) throws IOException {
    AtomicBoolean broken = new AtomicBoolean(true);
    try (HiveFileSystem fs =
        OpenFileSystems.register(
            HiveFile.open(
                file,
                EDIT,
                step -> {
                  if (step == failing && broken.getAndSet(false)) {
                    throw new IOException("No space left on device");
                  }
                }),
            file)) {
      Registry.writeInt(fs.getPath("v"), 1);
      assertThatThrownBy(fs::commit).hasMessageContaining("No space");
      assertThat(file).hasBinaryContent(original);
      assertThat(temp.toFile().list()).containsExactly("hive");
      fs.commit();
      assertThat(Listings.of(file, Map.of())).hasSize(2);
    }
  }

  @Test
  void onlyACommitOfChangesTouchesTheFile() throws IOException {
    Object identity = Files.getAttribute(file, "fileKey");
    try (HiveFileSystem fs = HiveFileSystems.open(file, EDIT)) {
      fs.commit();
      Registry.writeInt(fs.getPath("v"), 1);
      fs.rollback();
    }
    try (HiveFileSystem fs = HiveFileSystems.open(file, EDIT.withCommitOnClose(false))) {
      Registry.writeInt(fs.getPath("v"), 1);
    }
    assertThat(file).hasBinaryContent(original);
    assertThat(Files.getAttribute(file, "fileKey")).isEqualTo(identity);
  }

  @Test
  void followsALinkAndKeepsPermissionsOwnerAclAndAttributes() throws Exception {
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Exec.output(Needs.program("setfacl"), "-m", "u:12345:r", file);
    Exec.output(Needs.program("setfattr"), "-n", "user.case", "-v", "17", file);
    if (System.getProperty("user.name").equals("root")) {
      Exec.output("chown", "4321:4321", file);
    }
    String before = Exec.output("getfacl", "-p", file) + Exec.output("getfattr", "-d", file);
    Path link = Files.createSymbolicLink(temp.resolve("link"), file);
    try (HiveFileSystem fs = HiveFileSystems.open(link, EDIT)) {
      Registry.writeInt(fs.getPath("v"), 1);
    }
    assertThat(link).isSymbolicLink();
    assertThat(Listings.of(file, Map.of())).hasSize(2);
    assertThat(Exec.output("getfacl", "-p", file) + Exec.output("getfattr", "-d", file))
        .isEqualTo(before)
        .contains("12345", "user.case");
  }

  @Test
  void refusesASecondWriterAndAFileThatChanged() throws Exception {
    try (HiveFileSystem fs = HiveFileSystems.open(file, EDIT.withCommitOnClose(false))) {
      assertThat(Exec.run(Exec.java("-Xmx128m", Committer.class.getName(), file).toArray()).err())
          .contains("another writer");
      assertThatThrownBy(() -> HiveFileSystems.open(file, EDIT))
          .hasMessageContaining("another writer");
      Registry.writeInt(fs.getPath("v"), 1);
      original[5000] ^= 1;
      Files.write(file, original);
      assertThatThrownBy(fs::commit).hasMessageContaining("someone else changed it");
    }
    assertThat(file).hasBinaryContent(original);
  }

  @Test
  void worksInJimfsAndInAZip() throws IOException {
    try (FileSystem memory = Jimfs.newFileSystem();
        FileSystem zip = FileSystems.newFileSystem(temp.resolve("a.zip"), Map.of("create", true))) {
      for (Path home : List.of(memory.getPath("h"), zip.getPath("/h"))) {
        try (HiveFileSystem fs =
            HiveFileSystems.open(home, HiveOptions.defaults().withCreate(true))) {
          Registry.writeInt(fs.getPath("v"), 1);
        }
        assertThat(Listings.of(home, Map.of())).hasSize(2);
      }
    }
  }

  @Test
  void aKilledProcessLeavesOneWholeState() throws Exception {
    for (int round = 0; round < 6; round++) {
      Process writer =
          new ProcessBuilder(Exec.java("-Xmx128m", Committer.class.getName(), file)).start();
      try {
        assertThat(writer.inputReader().readLine()).isEqualTo("committed");
        Thread.sleep(3 + 7 * round);
      } finally {
        writer.destroyForcibly().waitFor();
      }
      Peers.assertSound(file);
      try (HiveFileSystem fs = HiveFileSystems.open(file)) {
        assertThat(Files.readAllBytes(fs.getPath("bulk"))[1 << 20])
            .isEqualTo((byte) Registry.readInt(fs.getPath("round")));
      }
    }
  }

  /** Commits again and again, so that it is nearly always in the middle of one. */
  public static final class Committer {
    public static void main(String[] args) throws IOException {
      try (HiveFileSystem fs = HiveFileSystems.open(Path.of(args[0]), EDIT)) {
        byte[] bulk = new byte[2 << 20];
        for (int round = 0; round < 1000; round++) {
          Arrays.fill(bulk, (byte) round);
          Registry.writeInt(fs.getPath("round"), round);
          Registry.write(fs.getPath("bulk"), ValueType.REG_BINARY, bulk);
          fs.commit();
          System.out.println("committed");
        }
      }
    }
  }
}

package io.hivefs.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.Registry;
import io.hivefs.RegistryKey;
import io.hivefs.testkit.Listings;
import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiffTest {
  @TempDir Path temp;

  private static Map<String, String> byPath(List<String> listing) {
    return listing.stream()
        .collect(
            Collectors.toMap(
                line -> line.substring(0, 2) + line.split("\t")[1].replace("%val", ""),
                line -> line.split("\t", 3)[2]));
  }

  @Test
  void replayingLogsDiffersAsTheListingsDoAndThePatchReproducesIt() throws IOException {
    Path hive = Needs.corpus("logs/system/SYSTEM_B");
    List<String> replayedListing = Listings.expected(hive.resolveSibling("replayed.listing.gz"));
    Map<String, String> stored =
        byPath(Listings.expected(hive.resolveSibling("stored.listing.gz")));
    Map<String, String> replayed = byPath(replayedListing);
    List<String> expected = new ArrayList<>();
    stored.keySet().stream()
        .filter(path -> !replayed.containsKey(path))
        .forEach(path -> expected.add("REMOVED " + path));
    replayed.forEach(
        (path, now) -> {
          String old = stored.get(path);
          if (!now.equals(old)) {
            expected.add(
                (old == null
                        ? "ADDED"
                        : path.startsWith("V")
                            ? "CHANGED"
                            : Long.parseLong(now) > Long.parseLong(old) ? "NEWER" : "OLDER")
                    + " "
                    + path);
          }
        });
    HiveOptions unreplayed = HiveOptions.from(Map.of("logs", "none"));
    List<String> found = new ArrayList<>();
    try (HiveFileSystem before = HiveFileSystems.open(hive, unreplayed);
        HiveFileSystem after = HiveFileSystems.open(hive);
        OutputStream patch = Files.newOutputStream(temp.resolve("patch.reg"))) {
      Diff.compare(
          before.root(),
          after.root(),
          difference -> {
            boolean isKey = difference.entry() instanceof RegistryKey;
            // Listings show neither class names nor descriptors.
            if (!isKey || difference.kind() != Difference.Kind.CHANGED) {
              found.add(
                  difference.kind()
                      + (isKey ? " K\t" : " V\t")
                      + difference.entry().path().replace("%val", ""));
            }
          });
      assertThat(
              Diff.writePatch(
                  before.root(),
                  after.root(),
                  RegFiles.guessPrefix(after),
                  RegFiles.Encoding.UTF_16,
                  patch))
          .isEmpty();
    }
    Listings.assertSameInAnyOrder(found, expected);
    try (HiveFileSystem patched =
        HiveFileSystems.open(
            Files.readAllBytes(hive),
            unreplayed.withForce(true).withAccessMode(HiveOptions.AccessMode.READ_WRITE))) {
      RegFiles.importInto(patched, temp.resolve("patch.reg"));
      Listings.assertSameInAnyOrder(
          Listings.withoutTimes(Listings.of(patched)), Listings.withoutTimes(replayedListing));
    }
  }

  @Test
  void letterCaseClassNamesAndDescriptorsCount() throws IOException {
    HiveOptions fixed = HiveOptions.from(Map.of("clock", "2024-01-01T00:00:00Z"));
    try (HiveFileSystem before = HiveFileSystems.create(fixed);
        HiveFileSystem after = HiveFileSystems.create(fixed);
        OutputStream patch = Files.newOutputStream(temp.resolve("patch.reg"))) {
      Registry.writeInt(Files.createDirectory(before.getPath("a")).resolve("v"), 1);
      Registry.writeInt(Files.createDirectory(after.getPath("A")).resolve("v"), 1);
      Files.setAttribute(after.getPath("/"), "registry:sddl", "D:");
      List<String> found = new ArrayList<>();
      Diff.compare(before.root(), after.root(), difference -> found.add(difference.toString()));
      assertThat(found)
          .containsExactly("CHANGED /", "REMOVED /a", "REMOVED /a/v", "ADDED /A", "ADDED /A/v");
      Diff.writePatch(before.root(), after.root(), "P", RegFiles.Encoding.UTF_8, patch);
      RegFiles.importInto(before, temp.resolve("patch.reg"), "P");
      assertThat(Listings.of(before)).isEqualTo(Listings.of(after));
    }
  }
}

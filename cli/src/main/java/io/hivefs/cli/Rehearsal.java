package io.hivefs.cli;

import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import io.hivefs.cli.command.Status;
import io.hivefs.cli.output.Terminal;
import io.hivefs.viewer.Viewer;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs common commands on a small hive, so that the launcher can archive the classes that they
 * load.
 */
final class Rehearsal {
  private static final List<String> LINES =
      List.of(
          "create",
          "set -p /Select/Current text",
          "cat /Select/Current",
          "cat --content text /Select/Current",
          "info",
          "ls -l /Select",
          "tree",
          "stat /Select",
          "stat /Select/Current",
          "set --type dword /Select/Count 1",
          "mkdir /Key",
          "cp /Select/Count /Key",
          "mv /Key /Moved",
          "rm -r /Moved",
          "tree --depth 2",
          "acl /Select",
          "verify",
          "stats",
          "timeline",
          "find --data text",
          "export -f reg",
          "export -f jsonl");

  private Rehearsal() {}

  public static void main(String[] args) throws IOException, NoSuchMethodException {
    // Java starts with this look-up, which loads every class in the signatures of Main.
    var unused = Main.class.getMethod("main", String[].class);
    Terminal.system().flush();
    Path folder = Files.createTempDirectory("hivefs");
    Path hive = folder.resolve("hive");
    try {
      for (String line : LINES) {
        List<String> words = new ArrayList<>(List.of(line.split(" ")));
        words.add(1, hive.toString());
        Terminal quiet =
            new Terminal(
                System.in, OutputStream.nullOutputStream(), System.err, false, false, Map.of());
        if (Main.run(quiet, null, words.toArray(String[]::new)) != Status.DONE) {
          throw new IOException("cannot rehearse " + line);
        }
      }
      browse(hive);
    } finally {
      Files.deleteIfExists(hive);
      Files.delete(folder);
    }
  }

  /** Asks what the page asks first. */
  private static void browse(Path hive) {
    try (HiveFileSystem source = HiveFileSystems.open(hive);
        Viewer viewer =
            Viewer.start(List.of(new Source("", source, HiveOptions.defaults(), Path::of)), 0)) {
      for (String asked :
          List.of("", "api/sources", "api/subkeys", "api/place?path=Select", "api/known-keys")) {
        URI.create(viewer.url("/") + asked)
            .toURL()
            .openConnection(Proxy.NO_PROXY)
            .getInputStream()
            .close();
      }
    } catch (IOException mayNotListen) {
      // Then only the viewer starts more slowly.
    }
  }
}

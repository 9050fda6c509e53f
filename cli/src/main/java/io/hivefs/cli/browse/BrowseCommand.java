package io.hivefs.cli.browse;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.google.common.io.Closer;
import io.hivefs.HiveFileSystem;
import io.hivefs.Registry;
import io.hivefs.cli.command.PathCommand;
import io.hivefs.cli.command.ReadOptions;
import io.hivefs.cli.command.Status;
import io.hivefs.viewer.Viewer;
import io.hivefs.viewer.source.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Look at a source in your browser: its keys, a search, a timeline, a comparison and a map of its file.",
      "The first line of the output is the address of the page. Only this computer can reach it, and"
          + " only with the secret token in that address. Nothing is changed. The command runs until"
          + " you press Ctrl-C."
    },
    footer = {
      "",
      "Examples:",
      "  hivefs browse --deleted NTUSER.DAT",
      "  hivefs browse --compare after.dat before.dat /Software"
    })
public final class BrowseCommand extends PathCommand {
  @Option(names = "--no-open", description = "Only print the address, and do not open a browser.")
  boolean noOpen;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Listen on this port. The default is any free one.")
  int port;

  @Option(
      names = "--compare",
      paramLabel = "OTHER",
      description =
          "Also open this source, and compare it with the one before it. Give the flag once for"
              + " each source, the oldest first.")
  List<String> others = new ArrayList<>();

  @Override
  protected boolean waitsForUser() {
    return true;
  }

  @Override
  protected void prepare() {
    if (port < 0 || port > 0xFFFF) {
      throw new IllegalArgumentException("--port must be a number from 0 to 65535");
    }
    if (others.size() >= Viewer.MAX_SOURCES) {
      throw new IllegalArgumentException(
          "at most " + Viewer.MAX_SOURCES + " sources can be compared");
    }
  }

  @Override
  protected int read(HiveFileSystem fileSystem, Path path) throws IOException {
    String start = Registry.entry(path, NOFOLLOW_LINKS).path();
    try (Closer closer = Closer.create()) {
      List<Source> sources = new ArrayList<>(List.of(shown(source, fileSystem)));
      for (String other : others) {
        sources.add(shown(other, closer.register(options.open(other))));
      }
      String url = closer.register(Viewer.start(sources, port)).url(start);
      terminal().line(url);
      terminal().flush();
      note("press Ctrl-C to stop the viewer");
      if (!noOpen) {
        Browser.open(url, terminal()::warn);
      }
      new CountDownLatch(1).await();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    return Status.DONE;
  }

  private Source shown(String name, HiveFileSystem fileSystem) {
    return new Source(name, fileSystem, options.toOptions(), ReadOptions::locate);
  }
}

package io.hivefs.cli;

import static java.util.Objects.requireNonNull;

import io.hivefs.Diagnostic;
import io.hivefs.HiveFileSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One command. */
abstract class Subcommand {
  private @Nullable Terminal terminal;
  private @Nullable Place place;
  private boolean damageSkipped;

  abstract int run() throws IOException;

  final int start(Terminal output, @Nullable Place shell) throws IOException {
    terminal = output;
    place = shell;
    int status = run();
    return damageSkipped && status != Status.ERROR ? Status.DAMAGE_SKIPPED : status;
  }

  final Terminal terminal() {
    return requireNonNull(terminal);
  }

  final @Nullable Place place() {
    return place;
  }

  /** Finds a path as the user typed it, which may be as a listing printed it. */
  final Path path(HiveFileSystem fileSystem, String typed) {
    Path base = fileSystem.getPath(place != null ? place.directory().toString() : "/");
    Path exact = base.resolve(typed);
    return typed.contains("%u") && !Files.exists(exact)
        ? base.resolve(Display.fromShownPath(typed))
        : exact;
  }

  /** Tells the user what was unusual about a source. Damage also changes the exit status. */
  final void warnAbout(String source, List<Diagnostic> diagnostics) throws IOException {
    terminal().flush();
    for (Diagnostic diagnostic : diagnostics) {
      damageSkipped |= diagnostic.isDamage();
      // Windows pads nearly every hive, so that is no news.
      if (diagnostic.code() != Diagnostic.Code.PADDING) {
        String level =
            diagnostic.isDamage()
                ? "skipped"
                : diagnostic.code() == Diagnostic.Code.LOG_APPLIED ? "note" : "warning";
        terminal()
            .warn(
                level
                    + ": "
                    + source
                    + (diagnostic.path().equals("/") ? "" : ": " + diagnostic.path())
                    + ": "
                    + diagnostic.message());
      }
    }
  }

  final void markDamageSkipped() {
    damageSkipped = true;
  }
}

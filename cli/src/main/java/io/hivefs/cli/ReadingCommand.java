package io.hivefs.cli;

import io.hivefs.Diagnostic;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.HiveOptions;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that reads one source. */
abstract class ReadingCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "SOURCE",
      description =
          "A hive, a Windows 9x file, .reg text or the folder of a Windows volume; in a ZIP, as FILE.zip!/PATH.")
  String source = "";

  @Mixin ReadOptions options = new ReadOptions();

  abstract int read(HiveFileSystem fileSystem) throws IOException;

  @Override
  final int run() throws IOException {
    Place shell = place();
    if (shell != null && options.areDefault()) {
      int known = shell.fileSystem().diagnostics().size();
      int status = read(shell.fileSystem());
      List<Diagnostic> all = shell.fileSystem().diagnostics();
      warnAbout(source, all.subList(Math.min(known, all.size()), all.size()));
      return status;
    }
    try (HiveFileSystem fileSystem =
        HiveFileSystems.open(ReadOptions.locate(source), adjust(options.toOptions()))) {
      int status;
      try {
        status = read(fileSystem);
      } catch (NoSuchFileException missing) {
        throw explain(missing, fileSystem.diagnostics());
      }
      report(fileSystem.diagnostics());
      return status;
    }
  }

  HiveOptions adjust(HiveOptions given) {
    return given;
  }

  void report(List<Diagnostic> diagnostics) throws IOException {
    warnAbout(source, diagnostics);
  }

  /** "Not found" would be a wrong answer if skipped damage or a missing log may hide the entry. */
  private static NoSuchFileException explain(
      NoSuchFileException missing, List<Diagnostic> diagnostics) {
    Optional<Diagnostic> cause =
        diagnostics.stream()
            .filter(Diagnostic::isDamage)
            .reduce((first, last) -> last)
            .or(
                () ->
                    diagnostics.stream()
                        .filter(
                            diagnostic ->
                                diagnostic.code() == Diagnostic.Code.DIRTY
                                    || diagnostic.code() == Diagnostic.Code.MISSING_SOURCE)
                        .findFirst());
    return cause.isEmpty() || missing.getReason() == null
        ? missing
        : new NoSuchFileException(
            missing.getFile(), null, missing.getReason() + "; note: " + cause.get().message());
  }
}

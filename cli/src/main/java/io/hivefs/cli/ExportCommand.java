package io.hivefs.cli;

import io.hivefs.HiveFileSystem;
import io.hivefs.Registry;
import io.hivefs.RegistryEntry;
import io.hivefs.tools.RegFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Write a subtree in another format.",
    footer = {
      "",
      "Example:",
      "  hivefs export --format reg --output run.reg NTUSER.DAT /Software/Microsoft/Windows/CurrentVersion/Run"
    })
final class ExportCommand extends PathCommand {
  enum Format {
    REG
  }

  @Option(
      names = {"-f", "--format"},
      paramLabel = "reg",
      description = "Default: reg.")
  Format format = Format.REG;

  @Mixin RegOptions reg = new RegOptions();
  @Mixin Output output = new Output();

  @Override
  int read(HiveFileSystem fileSystem, Path path) throws IOException {
    RegistryEntry entry = Registry.entry(path);
    if (output.file != null
        && Files.exists(Path.of(output.file))
        && Files.exists(Path.of(source))
        && Files.isSameFile(Path.of(output.file), Path.of(source))) {
      throw new FileAlreadyExistsException(output.file, null, "it is the source itself");
    }
    output.write(
        terminal(),
        out ->
            warnAbout(
                source,
                RegFiles.export(
                    entry,
                    reg.prefixFor(fileSystem),
                    reg.encoding(output.isScreen(terminal())),
                    out)));
    return Status.DONE;
  }
}

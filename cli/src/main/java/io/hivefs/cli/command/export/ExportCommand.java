package io.hivefs.cli.command.export;

import io.hivefs.HiveFileSystem;
import io.hivefs.analysis.Export;
import io.hivefs.cli.command.Output;
import io.hivefs.cli.command.PathCommand;
import io.hivefs.cli.command.RegOptions;
import io.hivefs.cli.command.Status;
import io.hivefs.cli.command.ValueName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Write a key and everything beneath it in another format.",
    footer = {
      "",
      "Examples:",
      "  hivefs export --format jsonl SYSTEM /Select",
      "  hivefs export --format reg --output env.reg NTUSER.DAT /Environment",
      "  hivefs export --format xlsx --output software.xlsx NTUSER.DAT /Software"
    })
public final class ExportCommand extends PathCommand {
  @Option(
      names = {"-f", "--format"},
      paramLabel = "reg|jsonl|json|csv|xml|xlsx",
      description =
          "The format to write. The default is reg, which regedit imports. xlsx is an Excel workbook, with its times in UTC.")
  Export.Format format = Export.Format.REG;

  @Option(
      names = "--raw",
      description =
          "In json and jsonl, add the offset and the flags of each record, and the permissions of each key as SDDL.")
  boolean raw;

  @Mixin RegOptions reg = new RegOptions();
  @Mixin Output output = new Output();

  @Mixin ValueName valueName = new ValueName();

  @Override
  protected Path narrow(Path typed) {
    return valueName.in(typed);
  }

  @Override
  protected int read(HiveFileSystem fileSystem, Path path) throws IOException {
    if (format == Export.Format.XLSX) {
      Workbooks.refuseScreen(output, terminal());
    }
    boolean isRegOfCollection =
        format == Export.Format.REG && fileSystem.format().equals("collection");
    if (isRegOfCollection && output.file().isPresent()) {
      refuseOutputWithin(fileSystem, path, output.file().get());
    }
    Export export =
        Export.as(format)
            .raw(raw)
            .encoding(reg.encoding(output.isScreen(terminal())))
            .progress(progress());
    Export chosen = format == Export.Format.REG ? export.prefix(reg.prefixFor(fileSystem)) : export;
    output.write(terminal(), List.of(source), out -> tell(chosen.write(path, out)));
    if (isRegOfCollection) {
      note(
          "the keys' paths start with the collection's folders; for text that regedit imports,"
              + " give one volume or file as the source");
    }
    noteHivesOutsideView(fileSystem, path);
    return Status.DONE;
  }

  private void tell(Export.Report report) throws IOException {
    warnAbout(source, report.skipped());
    report.notes().forEach(this::note);
  }
}

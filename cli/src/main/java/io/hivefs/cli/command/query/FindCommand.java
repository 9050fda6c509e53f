package io.hivefs.cli.command.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hivefs.HiveFileSystem;
import io.hivefs.ValueType;
import io.hivefs.analysis.Export;
import io.hivefs.analysis.Hit;
import io.hivefs.analysis.Search;
import io.hivefs.cli.command.Output;
import io.hivefs.cli.command.PathCommand;
import io.hivefs.cli.command.Status;
import io.hivefs.cli.command.edit.SetCommand;
import io.hivefs.cli.command.export.Workbooks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "List the keys or values under a path that pass every given test. Text matches anywhere in a name or in data, ignoring case. A test on values lists values, and tests on keys alone list keys. Otherwise both are listed. The exit status is 1 if nothing is found.",
    footer = {
      "",
      "Examples:",
      "  hivefs find -l --any powershell NTUSER.DAT",
      "  hivefs find --key run --since 2024-01-01 NTUSER.DAT /Software"
    })
public final class FindCommand extends PathCommand {
  enum Format {
    TEXT,
    JSONL,
    CSV,
    XLSX
  }

  @Option(
      names = "--any",
      paramLabel = "TEXT",
      description = "A key's name, a value's name or a value's data holds this.")
  @Nullable String anywhere;

  @Option(
      names = "--name-regex",
      paramLabel = "PATTERN",
      description = "The name of the key or value holds a match of this regular expression.")
  @Nullable String nameRegex;

  @Option(names = "--key", paramLabel = "TEXT", description = "The key's name holds this.")
  @Nullable String keyName;

  @Option(names = "--has-class", description = "The key has a class name.")
  boolean hasClass;

  @Mixin TimeRange times = new TimeRange();

  @Option(names = "--value", paramLabel = "TEXT", description = "The value's name holds this.")
  @Nullable String valueName;

  @Option(
      names = "--data",
      paramLabel = "TEXT",
      description =
          "The data holds this, in UTF-16, ANSI or UTF-8, or as a decoded device property or resource list.")
  @Nullable String text;

  @Option(names = "--hex", paramLabel = "BYTES", description = "The data holds these bytes.")
  @Nullable String hex;

  @Option(
      names = "--regex",
      paramLabel = "PATTERN",
      description =
          "The data holds a match of this regular expression, in the encodings of --data. Case counts unless the pattern starts with (?i).")
  @Nullable String regex;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      split = ",",
      description = "The value has one of these types.")
  List<ValueType> types = new ArrayList<>();

  @Option(
      names = "--min-size",
      paramLabel = "BYTES",
      description = "The data is at least this long.")
  long minSize;

  @Option(
      names = "--max-size",
      paramLabel = "BYTES",
      description = "The data is at most this long.")
  long maxSize = Long.MAX_VALUE;

  @Option(
      names = "--glob",
      paramLabel = "GLOB",
      description =
          "The path matches this glob, as in '**/Run/*'. Unless the glob starts with / or \\, it may match the end of the path. Write [*] for a star itself.")
  @Nullable String glob;

  @Option(names = "--only-deleted", description = "The entry was recovered. Implies --deleted.")
  boolean onlyDeleted;

  @Option(
      names = "--kind",
      paramLabel = "key|value|both",
      description = "What to list, in place of the rule above.")
  Search.@Nullable Kind kind;

  @Option(
      names = {"-l", "--long"},
      description = "Also show a key's time, and a value's type and its data around the match.")
  boolean detailed;

  @Option(
      names = "--time",
      description = "Also give each value the time at which its key was last written.")
  boolean withTime;

  @Option(
      names = {"-f", "--format"},
      paramLabel = "text|jsonl|csv|xlsx",
      description =
          "The format to write. The default is text. The others have the fields of export.")
  Format format = Format.TEXT;

  @Mixin Output output = new Output();

  private boolean found;

  @Override
  protected void prepare() {
    options.deleted |= onlyDeleted;
  }

  private Search search(Path path) throws IOException {
    Search search = Search.under(path).progress(progress());
    search = options.toOptions().charset().map(search::charset).orElse(search);
    search = keyName == null ? search : search.keyName(keyName);
    search = hasClass ? search.withClassName() : search;
    search = times.isGiven() ? search.written(times.span().from(), times.span().before()) : search;
    search = valueName == null ? search : search.valueName(valueName);
    search = types.isEmpty() ? search : search.types(types.toArray(ValueType[]::new));
    search = minSize > 0 || maxSize < Long.MAX_VALUE ? search.size(minSize, maxSize) : search;
    search = text == null ? search : search.data(text);
    search = hex == null ? search : search.bytes(SetCommand.hexBytes(hex));
    search = regex == null ? search : search.dataRegex(regex);
    search = anywhere == null ? search : search.anywhere(anywhere);
    search = nameRegex == null ? search : search.nameRegex(nameRegex);
    search = onlyDeleted ? search.onlyDeleted() : search;
    search = glob == null ? search : search.glob(glob);
    return kind == null ? search : search.listing(kind);
  }

  @Override
  protected int read(HiveFileSystem fileSystem, Path path) throws IOException {
    if (format == Format.XLSX) {
      Workbooks.refuseScreen(output, terminal());
    }
    if (times.isGiven()) {
      noteIfWithoutTimes(fileSystem);
    }
    try (Stream<Hit> hits = search(path).hits()) {
      if (format == Format.TEXT && output.isScreen(terminal())) {
        // Output would show the colours' escapes as text.
        lines(hits, terminal()::asKey, terminal()::asHit, terminal().out);
      } else {
        output.write(terminal(), List.of(source), out -> write(hits, out));
      }
    }
    noteHivesOutsideView(fileSystem);
    return found ? Status.DONE : Status.NEGATIVE;
  }

  private void write(Stream<Hit> hits, OutputStream out) throws IOException {
    switch (format) {
      case TEXT -> lines(hits, UnaryOperator.identity(), UnaryOperator.identity(), out);
      case JSONL -> export(hits, Export.Format.JSONL, out);
      case CSV -> export(hits, Export.Format.CSV, out);
      case XLSX -> export(hits, Export.Format.XLSX, out);
    }
  }

  private void export(Stream<Hit> hits, Export.Format as, OutputStream out) throws IOException {
    Export.Report report = Export.as(as).keyTimes(withTime).write(hits.map(Hit::entry), out);
    report.notes().forEach(this::note);
    found = report.entries() > 0;
  }

  private void lines(
      Stream<Hit> hits, UnaryOperator<String> asKey, UnaryOperator<String> asHit, OutputStream out)
      throws IOException {
    HitLines lines = new HitLines(detailed, withTime, asKey, asHit);
    for (Iterator<Hit> each = hits.iterator(); each.hasNext(); ) {
      out.write((lines.of(each.next()) + "\n").getBytes(UTF_8));
      found = true;
    }
  }
}

package io.hivefs.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.hivefs.HiveFileSystem;
import io.hivefs.Registry;
import io.hivefs.cli.command.CommandType;
import io.hivefs.cli.command.Place;
import io.hivefs.cli.command.Program;
import io.hivefs.cli.command.ReadOptions;
import io.hivefs.cli.command.Status;
import io.hivefs.cli.command.Subcommand;
import io.hivefs.cli.output.Display;
import io.hivefs.cli.output.Terminal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Parser;
import org.jline.reader.SyntaxError;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    description = {
      "Open a source once, and move around in it with cd and ls.",
      "Commands that read or edit it work there too, without their SOURCE argument. The shell"
          + " has a history and completes names with Tab. If its input is a pipe, it runs"
          + " the lines as a script and stops at the first error."
    },
    footer = {"", "Example:", "  hivefs shell NTUSER.DAT"})
public final class ShellCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "SOURCE",
      description = "What to open: a hive file, or any other source that ls can read.")
  String source = "";

  @ParentCommand @Nullable Program program;

  @Mixin ReadOptions options = new ReadOptions();

  /** A backslash separates names, so it escapes nothing. */
  private final DefaultParser parser =
      new DefaultParser().escapeChars(null).eofOnUnclosedQuote(true);

  private @Nullable Place here;
  private boolean outdated;
  private int worst;

  @Override
  protected boolean waitsForUser() {
    return true;
  }

  private ShellCommands commands() {
    return new ShellCommands(requireNonNull(program));
  }

  private Place here() {
    return requireNonNull(here);
  }

  @Override
  protected int run() throws IOException {
    options.staysOpen();
    open("/");
    try {
      if (terminal().outIsScreen && Terminal.isScreen(0)) {
        converse();
        return Status.DONE;
      }
      BufferedReader script = new BufferedReader(new InputStreamReader(terminal().in, UTF_8));
      for (String line = script.readLine(); line != null && execute(line); ) {
        line = worst == Status.ERROR ? null : script.readLine();
      }
      return worst;
    } finally {
      here().fileSystem().close();
    }
  }

  private void open(String directory) throws IOException {
    HiveFileSystem fileSystem = options.open(source);
    if (here != null) {
      here.fileSystem().close();
    } else {
      warnAbout(source, fileSystem.diagnostics());
    }
    here = new Place(fileSystem, options, fileSystem.getPath(directory), () -> outdated = true);
    outdated = false;
  }

  private void converse() throws IOException {
    try (org.jline.terminal.Terminal console = TerminalBuilder.builder().system(true).build()) {
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(console)
              .parser(parser)
              .completer(new ShellCompleter(commands(), this::here))
              .variable(
                  LineReader.HISTORY_FILE,
                  Path.of(System.getProperty("user.home"), ".hivefs_history"))
              .option(LineReader.Option.CASE_INSENSITIVE, true)
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .build();
      for (boolean goesOn = true; goesOn; ) {
        try {
          goesOn =
              execute(reader.readLine(Display.path(here().directory()).replace("%", "%%") + "> "));
        } catch (UserInterruptException lineDropped) {
          // Ctrl-C clears the line.
        } catch (EndOfFileException end) {
          goesOn = false;
        }
      }
    }
  }

  /** Returns whether the shell goes on. */
  private boolean execute(String line) throws IOException {
    if (line.isBlank() || line.stripLeading().startsWith("#")) {
      return true;
    }
    int status = Status.DONE;
    try {
      List<String> words =
          new ArrayList<>(parser.parse(line.strip(), 0, Parser.ParseContext.ACCEPT_LINE).words());
      switch (words.get(0)) {
        case "exit", "quit" -> {
          return false;
        }
        case "pwd" -> terminal().line(Display.path(here().directory()));
        case "cd" ->
            changeDirectory(
                words.size() > 1 ? String.join(" ", words.subList(1, words.size())) : "/");
        case "help" -> status = help(words);
        default -> status = delegate(words);
      }
    } catch (IOException | SyntaxError | IllegalArgumentException e) {
      terminal()
          .fail(
              e instanceof SyntaxError ? new IllegalArgumentException("a quote is not closed") : e);
      status = Status.ERROR;
    }
    terminal().flush();
    worst = status == Status.ERROR ? status : Math.max(worst, status);
    return true;
  }

  private void changeDirectory(String typed) throws IOException {
    Path target = Registry.resolve(here().directory(), typed);
    here =
        new Place(
            here().fileSystem(),
            options,
            here()
                .fileSystem()
                .getPath(
                    Registry.key(
                            Files.exists(target)
                                ? target
                                : here().directory().resolve(Display.fromShownPath(typed)))
                        .path()),
            here().outdated());
  }

  private int help(List<String> words) throws IOException {
    Optional<String> own =
        words.size() == 1
            ? Optional.of(commands().overview())
            : commands().explainOwn(words.get(1));
    if (own.isEmpty()) {
      return commands()
          .program()
          .run(terminal(), here, "help", commands().named(words.get(1)).name());
    }
    terminal().line(own.get());
    return Status.DONE;
  }

  private int delegate(List<String> words) throws IOException {
    int nameAt = words.size() > 1 && words.get(0).equals(Program.QUIET) ? 1 : 0;
    CommandType command = commands().named(words.get(nameAt));
    words.add(nameAt + 1, source);
    int status = commands().program().run(terminal(), here, words.toArray(String[]::new));
    // An edit replaces the file, which the open source does not notice.
    if (command.edits() || outdated) {
      open(here().directory().toString());
    }
    return status;
  }
}

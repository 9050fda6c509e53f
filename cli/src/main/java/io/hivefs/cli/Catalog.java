package io.hivefs.cli;

import static io.hivefs.cli.command.Family.EDIT;
import static io.hivefs.cli.command.Family.EVIDENCE;
import static io.hivefs.cli.command.Family.EXPLORE;
import static io.hivefs.cli.command.Family.EXPORT;
import static io.hivefs.cli.command.Family.HELP;
import static io.hivefs.cli.command.Family.QUERY;
import static io.hivefs.cli.command.Family.SECURITY;
import static io.hivefs.cli.command.Family.VIEW;

import io.hivefs.cli.browse.BrowseCommand;
import io.hivefs.cli.command.CommandType;
import io.hivefs.cli.command.edit.CompactCommand;
import io.hivefs.cli.command.edit.CpCommand;
import io.hivefs.cli.command.edit.CreateCommand;
import io.hivefs.cli.command.edit.ImportCommand;
import io.hivefs.cli.command.edit.MkdirCommand;
import io.hivefs.cli.command.edit.MvCommand;
import io.hivefs.cli.command.edit.RmCommand;
import io.hivefs.cli.command.edit.SetCommand;
import io.hivefs.cli.command.evidence.CellsCommand;
import io.hivefs.cli.command.evidence.RecoverCommand;
import io.hivefs.cli.command.evidence.VerifyCommand;
import io.hivefs.cli.command.export.ExportCommand;
import io.hivefs.cli.command.export.ExtractCommand;
import io.hivefs.cli.command.query.DiffCommand;
import io.hivefs.cli.command.query.FindCommand;
import io.hivefs.cli.command.query.HistoryCommand;
import io.hivefs.cli.command.query.StatsCommand;
import io.hivefs.cli.command.query.TimelineCommand;
import io.hivefs.cli.command.security.AccessCommand;
import io.hivefs.cli.command.security.AclCommand;
import io.hivefs.cli.command.view.CatCommand;
import io.hivefs.cli.command.view.InfoCommand;
import io.hivefs.cli.command.view.LsCommand;
import io.hivefs.cli.command.view.StatCommand;
import io.hivefs.cli.command.view.TreeCommand;
import io.hivefs.cli.mount.MountCommand;
import io.hivefs.cli.output.Suggestions;
import io.hivefs.cli.shell.ShellCommand;
import java.util.List;

/** The one list of commands. Help, completion and the shell all follow it. */
final class Catalog {
  static final List<CommandType> ALL =
      List.of(
          new CommandType("info", VIEW, InfoCommand.class),
          new CommandType("ls", VIEW, LsCommand.class),
          new CommandType("tree", VIEW, TreeCommand.class),
          new CommandType("cat", VIEW, CatCommand.class),
          new CommandType("stat", VIEW, StatCommand.class),
          new CommandType("find", QUERY, FindCommand.class),
          new CommandType("diff", QUERY, DiffCommand.class),
          new CommandType("history", QUERY, HistoryCommand.class),
          new CommandType("timeline", QUERY, TimelineCommand.class),
          new CommandType("stats", QUERY, StatsCommand.class),
          new CommandType("export", EXPORT, ExportCommand.class),
          new CommandType("extract", EXPORT, ExtractCommand.class),
          new CommandType("acl", SECURITY, AclCommand.class),
          new CommandType("access", SECURITY, AccessCommand.class),
          new CommandType("verify", EVIDENCE, VerifyCommand.class),
          new CommandType("cells", EVIDENCE, CellsCommand.class),
          new CommandType("recover", EVIDENCE, RecoverCommand.class),
          new CommandType("create", EDIT, CreateCommand.class),
          new CommandType("set", EDIT, SetCommand.class),
          new CommandType("mkdir", EDIT, MkdirCommand.class),
          new CommandType("rm", EDIT, RmCommand.class),
          new CommandType("cp", EDIT, CpCommand.class),
          new CommandType("mv", EDIT, MvCommand.class),
          new CommandType("import", EDIT, ImportCommand.class),
          new CommandType("compact", EDIT, CompactCommand.class),
          new CommandType("browse", EXPLORE, BrowseCommand.class),
          new CommandType("shell", EXPLORE, ShellCommand.class),
          new CommandType("mount", EXPLORE, MountCommand.class),
          new CommandType("help", HELP, HelpCommand.class),
          new CommandType("completion", HELP, CompletionCommand.class));

  private Catalog() {}

  static CommandType named(String name) {
    for (CommandType command : ALL) {
      if (command.name().equals(name)) {
        return command;
      }
    }
    throw new IllegalArgumentException(
        "there is no command '"
            + name
            + "'"
            + Suggestions.forWord(name, ALL.stream().map(CommandType::name).toList())
            + "; see 'hivefs --help'");
  }
}

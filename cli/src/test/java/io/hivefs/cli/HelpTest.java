package io.hivefs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.cli.command.CommandType;
import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
  static List<CommandType> commands() {
    return Catalog.ALL;
  }

  static List<String> releasedFlags() throws IOException {
    return Files.readAllLines(Needs.project("testdata/0.1.0/flags.txt"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandHasADescriptionAndAnExample(CommandType command) {
    CommandSpec spec = RootCommand.parserOf(command).getCommandSpec();
    assertThat(String.join(" ", spec.usageMessage().description())).matches("[A-Z].{15,}\\.");
    assertThat(spec.args()).allSatisfy(arg -> assertThat(arg.description()).isNotEmpty());
    assertThat(Run.ok("help", command.name()))
        .isEqualTo(Run.ok(command.name(), "--help"))
        .containsPattern("\nExamples?:\n  .*hivefs " + command.name() + " ");
    // An example that is wrapped cannot be pasted.
    assertThat(spec.usageMessage().footer())
        .filteredOn(line -> line.startsWith("  "))
        .allSatisfy(example -> assertThat(Run.ok("help", command.name())).contains(example));
  }

  @Test
  void listsEveryCommandUnderItsFamily() {
    String help = Run.ok("--help");
    assertThat(Run.ok("help")).isEqualTo(help);
    for (CommandType command : Catalog.ALL) {
      assertThat(help)
          .containsPattern(command.family().heading() + ":\n(  .*\n)*  " + command.name() + " ");
    }
  }

  @ParameterizedTest
  @MethodSource("releasedFlags")
  void everyReleasedFlagIsStillAccepted(String line) {
    List<String> words = List.of(line.split(" "));
    CommandSpec spec = RootCommand.parserOf(Catalog.named(words.get(0))).getCommandSpec();
    for (String flag : words.subList(1, words.size())) {
      OptionSpec option = spec.optionsMap().get(flag.replace("=", ""));
      assertThat(option).as(flag).isNotNull();
      assertThat(option.arity().max() > 0)
          .as(flag + " takes a value")
          .isEqualTo(flag.endsWith("="));
    }
  }

  @Test
  void aRunInspectsOnlyItsOwnCommand() {
    assertThat(FullParser.commandsNeededFor("--quiet", "ls", "tree"))
        .extracting(CommandType::name)
        .containsExactly("ls");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "fnid x | no command 'fnid' (did you mean 'find'?);",
        "help timelime | (did you mean 'timeline'?)",
        "stast | (did you mean 'stat' or 'stats'?)",
        "frobnicate | no command 'frobnicate'; see 'hivefs --help'",
        "ls --lnog x | no flag '--lnog' (did you mean '--long'?); see 'hivefs ls --help'",
        "ls --onDamage=fail x | no flag '--onDamage' (did you mean '--on-damage'?)",
        "ls --recur x | (did you mean '--recursive'?)",
        "ls -z x | no flag '-z'; see",
        "--verison | (did you mean '--version'?)"
      })
  void suggestsWhatWasMeant(String line, String message) {
    assertThat(Run.error((Object[]) line.split(" "))).contains(message);
  }
}

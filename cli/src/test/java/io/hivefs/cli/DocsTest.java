package io.hivefs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.hivefs.testkit.Exec;
import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs every {@code java} and {@code console} example of the docs, on real hives. */
class DocsTest {
  private static final Pattern EXAMPLE =
      Pattern.compile("```(java|console)\n(.*?)```", Pattern.DOTALL);
  private static final String PROGRAM =
      """
      import io.hivefs.*; import io.hivefs.security.*; import java.nio.file.*; import java.util.*;
      class Example { public static void main(String[] args) throws Exception {
      EXAMPLE
      } }
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "README.md",
        "docs/command.md",
        "docs/permissions.md",
        "docs/recovery.md",
        "docs/sources.md",
        "docs/writing.md"
      })
  void examplesRun(String page, @TempDir Path folder) throws Exception {
    Files.copy(Needs.corpus("hives/NTUSER-regipy.DAT"), folder.resolve("NTUSER.DAT"));
    for (String suffix : List.of("", ".LOG1", ".LOG2")) {
      Files.copy(Needs.corpus("logs/system/SYSTEM_B" + suffix), folder.resolve("SYSTEM" + suffix));
    }
    List<MatchResult> examples =
        EXAMPLE.matcher(Files.readString(Needs.project(page))).results().toList();
    assertThat(examples).isNotEmpty();
    for (MatchResult example : examples) {
      if (example.group(1).equals("java")) {
        Files.writeString(
            folder.resolve("Example.java"), PROGRAM.replace("EXAMPLE", example.group(2)));
        Exec run = java(folder, "Example.java");
        assertThat(run.status()).as(run.err()).isZero();
      } else {
        for (String line : example.group(2).lines().toList()) {
          Exec run =
              java(
                  folder,
                  Main.class.getName(),
                  (Object[]) line.substring("$ hivefs ".length()).split(" "));
          // Finding differences is status 1.
          assertThat(run.status())
              .as(line + ": " + run.err())
              .isEqualTo(line.matches(". hivefs diff .*") ? 1 : 0);
        }
      }
    }
  }

  private static Exec java(Path folder, String main, Object... args)
      throws IOException, InterruptedException {
    return Exec.run(
        Stream.concat(
                Stream.of(Needs.program("sh"), "-c", "cd \"$0\" && exec \"$@\"", folder.toString()),
                Exec.java("-Xshare:auto", main, args).stream())
            .toArray());
  }
}

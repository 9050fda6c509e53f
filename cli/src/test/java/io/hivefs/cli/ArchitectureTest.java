package io.hivefs.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.hivefs.cli.command.Subcommand;
import io.hivefs.testkit.Needs;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Command;

/** Holds the command's packages to their order. */
class ArchitectureTest {
  private static final String CLI = "io.hivefs.cli.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter().importPath(Needs.project("cli/target/classes"));

  @ParameterizedTest
  @CsvSource({
    "output, output",
    "command, command output",
    "command.*, command.* command output",
    "shell, shell command output",
    "browse, browse command output",
    "mount, mount command output"
  })
  void packagesUseOnlyThoseBeneathThem(String name, String allowed) {
    String[] packages = Stream.of(allowed.split(" ")).map(CLI::concat).toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(CLI + name)
        .should()
        .dependOnClassesThat(resideInAPackage(CLI + ".").and(resideOutsideOfPackages(packages)))
        .check(CLASSES);
  }

  @Test
  void thereAreNoCycles() {
    slices().matching("io.hivefs.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void usesOnlyWhatTheLibrariesExport() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.hivefs..internal..")
        .check(CLASSES);
  }

  @Test
  void theCatalogListsEveryCommandOnce() {
    assertThat(Catalog.ALL.stream().map(command -> command.type().getName()))
        .containsExactlyInAnyOrderElementsOf(
            CLASSES.stream()
                .filter(type -> type.isAssignableTo(Subcommand.class))
                .filter(type -> type.isAnnotatedWith(Command.class))
                .map(JavaClass::getName)
                .toList());
  }
}

package io.hivefs;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.hivefs.testkit.Exec;
import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.spi.FileSystemProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the code to docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter().importPath(Needs.project("provider/target/classes"));

  @ParameterizedTest
  @CsvSource({
    "io,",
    "tree.name, io",
    "tree.damage, io",
    "tree, tree.. io",
    "tree.edit, tree.. io",
    "tree.typed, tree io",
    "regf.record, tree.. io",
    "regf.read, regf.record tree.. io",
    "regf.log, regf.record tree.. io",
    "regf.recovery, regf.read regf.record tree.. io",
    "regf.fragment, regf.read regf.record tree.. io",
    "regf.history, regf.log regf.read regf.record tree.. io",
    "regf.verify, regf.read regf.record tree.. io",
    "regf.write, regf.verify regf.log regf.read regf.record tree.. io",
    "regf, regf.. tree.. io",
    "win9x, tree.. io",
    "memory, tree.. io",
    "regtext, memory tree.. io",
    "policy, memory tree.. io",
    "wine, memory tree.. io",
    "layered, tree..",
    "volume, tree.. io",
    "compose, volume tree.. io",
    "image, compose tree.. io",
    "collection, volume tree.. io",
    "source.disk, tree.name io",
    "source, source.disk regf regf.fragment regf.record regf.log regf.write win9x regtext policy wine memory compose collection image volume tree.. io",
    "nio.match, tree.name",
    "nio.watch, nio tree..",
    "nio.attribute, nio tree.. io",
    "nio.channel, nio nio.attribute nio.watch tree.. io",
    "nio, nio.. source tree.. io"
  })
  void internalPackagesUseOnlyThoseBeneathThem(String name, String beneath) {
    onlyUses("io.hivefs.internal." + name, beneath == null ? name : name + " " + beneath);
  }

  @Test
  void toolsStandOnTheTreeAndSecurityOnBytes() {
    onlyUses("io.hivefs.tools", "regtext policy tree.. io");
    onlyUses("io.hivefs.security", "io");
  }

  private static void onlyUses(String user, String internals) {
    String[] allowed =
        Stream.of(internals.split(" "))
            .map(name -> "io.hivefs.internal." + name)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(user)
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.hivefs.internal..").and(resideOutsideOfPackages(allowed)))
        .check(LIBRARY);
  }

  @Test
  void nothingBeneathTheFileSystemReachesItThroughTheApi() {
    noClasses()
        .that()
        .resideInAPackage("io.hivefs.internal..")
        .and()
        .resideOutsideOfPackage("io.hivefs.internal.nio..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.hivefs.tools")
                .or(
                    belongToAnyOf(
                        Registry.class,
                        HiveFileSystem.class,
                        HiveFileSystems.class,
                        HiveComposer.class)))
        .check(LIBRARY);
  }

  @Test
  void theFileSystemDoesNotCallItsOwnFactory() {
    noClasses()
        .that()
        .resideInAPackage("io.hivefs.internal..")
        .should()
        .dependOnClassesThat(belongToAnyOf(HiveFileSystems.class))
        .check(LIBRARY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"analysis", "archive", "viewer", "cli", "samples", "spark", "benchmarks"})
  void otherModulesUseTheExportedApiAlone(String module) throws IOException {
    try (Stream<Path> files = Files.walk(Needs.project(module + "/src"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".java")))
          .isNotEmpty()
          .allSatisfy(file -> assertThat(file).content(UTF_8).doesNotContain("io.hivefs.internal"));
    }
  }

  /** Lists the providers, as any program may. */
  static final class Bystander {
    private Bystander() {}

    public static void main(String[] args) {
      System.out.println(FileSystemProvider.installedProviders().size());
    }
  }

  @Test
  void beingInstalledLoadsOnlyTheProvider() throws Exception {
    assertThat(
            Exec.output(Exec.java("-verbose:class", Bystander.class.getName()).toArray())
                .lines()
                .filter(line -> line.contains("] io.hivefs.") && !line.contains("Bystander"))
                .filter(line -> !line.contains("ArchiveFileSystemProvider")))
        .singleElement()
        .asString()
        .contains("HiveFileSystemProvider");
  }
}

package io.smal;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The layering of all that the command line is built from. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.smal");

  /** Each package may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "io.smal.matrix",
          "io.smal.internal.linalg",
          "io.smal.internal.atom",
          "io.smal.internal.backend",
          "io.smal.internal.problem",
          "io.smal.internal.certificate",
          "io.smal.internal.evaluate",
          "io.smal.internal.lagrangian",
          "io.smal.internal.inner..",
          "io.smal.internal.strategy..",
          "io.smal",
          "io.smal.data",
          "io.smal.internal.model.common",
          "io.smal.internal.model.column",
          "io.smal.internal.model.loss",
          "io.smal.internal.model.constraint",
          "io.smal.internal.model.validation",
          "io.smal.internal.model.kernel",
          "io.smal.model",
          "io.smal.internal.io..",
          "io.smal.io",
          "io.smal.cli.text",
          "io.smal.cli.terminal",
          "io.smal.cli.option",
          "io.smal.cli.findings",
          "io.smal.cli.report",
          "io.smal.cli.command",
          "io.smal.cli",
          "io.smal.internal.python");

  private static final String[] BACKENDS = {"..simd", "..cuda", "..kernels"};

  @Test
  void arrowsPointDownOnly() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(LAYERS.subList(0, layer).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(LAYERS.get(layer))
          .check(PRODUCT);
    }
  }

  @Test
  void everyPackageHasALayer() {
    classes()
        .that()
        .resideOutsideOfPackages(BACKENDS)
        .should()
        .resideInAnyPackage(LAYERS.toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void theProblemKnowsNoBackend() {
    noClasses()
        .that()
        .resideInAPackage("..internal.problem")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..internal.backend")
        .check(PRODUCT);
  }

  @Test
  void theCertificateKnowsNothingOfTheSolver() {
    classes()
        .that()
        .resideInAPackage("..internal.certificate..")
        .should()
        .onlyDependOnClassesThat(
            resideOutsideOfPackage("io.smal..")
                .or(
                    resideInAnyPackage(
                        "..internal.certificate..",
                        "..internal.problem",
                        "..internal.backend",
                        "..internal.atom",
                        "..internal.linalg",
                        "io.smal.matrix")))
        .check(PRODUCT);
  }

  @Test
  void onlyTheStrategyUsesTheCertificate() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..internal.strategy..", "..internal.certificate..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..internal.certificate..")
        .check(PRODUCT);
  }

  @Test
  void innerSolversKnowNothingOfEachOther() {
    slices()
        .matching("io.smal.internal.inner.(*)..")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
  }

  @Test
  void dataFormatsKnowNothingOfEachOther() {
    slices()
        .matching("io.smal.internal.io.(csv|libsvm|mtx|numpy|parquet|xlsx)")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
  }

  @Test
  void theSolverAsksAnEvaluatorWhatItCanDo() {
    noClasses()
        .that()
        .resideInAnyPackage("..internal.lagrangian", "..internal.inner..", "..internal.strategy..")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("LocalEvaluator")
        .check(PRODUCT);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void nothingAboveABackendNamesOne() {
    classes()
        .that()
        .resideInAnyPackage(BACKENDS)
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage(BACKENDS)
        .check(PRODUCT);
  }

  @Test
  void backendsKnowNothingOfTheSolver() {
    noClasses()
        .that()
        .resideInAnyPackage(BACKENDS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(LAYERS.subList(4, LAYERS.size()).toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void modelsAndCommandsUseThePublicApiOfCoreAlone() {
    int core = LAYERS.indexOf("io.smal");
    noClasses()
        .that()
        .resideInAnyPackage(LAYERS.subList(core + 1, LAYERS.size()).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(LAYERS.subList(1, core).toArray(String[]::new))
        .check(PRODUCT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "io"})
  void aModuleAloneUsesItsInternals(String name) {
    String internals = "io.smal.internal." + name + "..";
    classes()
        .that()
        .resideInAPackage(internals)
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage(internals, "io.smal." + name)
        .check(PRODUCT);
  }

  /** The JVM passes over a name that matches nothing, so a move would only slow the start. */
  @Test
  void theJvmOptionsNameClassesThatExist() throws IOException {
    String options = Files.readString(Path.of("src/main/dist/lib/jvm.options"));
    assertThat(Pattern.compile("(io\\.smal\\.[\\w.*]+)::").matcher(options).results())
        .isNotEmpty()
        .map(found -> found.group(1).replace("*", ".*"))
        .allMatch(name -> PRODUCT.stream().anyMatch(type -> type.getName().matches(name)));
  }

  @Test
  void noPublicSignatureShowsAnInternalType() {
    List<String> leaks =
        PRODUCT.stream()
            .filter(type -> !isInternal(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(member -> member.getAllInvolvedRawTypes().stream().anyMatch(this::isInternal))
            .map(JavaMember::getFullName)
            .toList();
    // The Spark module's two ways in, which the Javadoc hides.
    assertThat(leaks)
        .containsExactlyInAnyOrder(
            "io.smal.ConvexFunction.internal(io.smal.internal.problem.TermDefinition)",
            "io.smal.Elementwise.atom()");
  }

  private boolean isInternal(JavaClass type) {
    return resideInAPackage("io.smal.internal..").test(type);
  }
}

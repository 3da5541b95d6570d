package dev.tideway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.tideway");

  /** From the bottom up. A package uses only those of earlier tiers. */
  private static final List<String> TIERS =
      List.of(
          "geo mdp",
          "chart",
          "flow",
          "model",
          "solver",
          "plan",
          "learn",
          "fleet",
          "format",
          "mqtt journal web kafka fetch",
          "service",
          "server",
          "sim link",
          "bench",
          "cli");

  private static final String NUMERIC = "geo mdp chart flow model solver plan learn";

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" ", -1))
        .map(name -> "dev.tideway." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void everyClassIsInATier() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.tideway")
        .should()
        .resideOutsideOfPackages(packages(String.join(" ", TIERS)))
        .check(PRODUCT);
  }

  @Test
  void noPackageUsesALaterTier() {
    for (int tier = 0; tier < TIERS.size() - 1; tier++) {
      String later = String.join(" ", TIERS.subList(tier + 1, TIERS.size()));
      noClasses()
          .that()
          .resideInAnyPackage(packages(TIERS.get(tier)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(later))
          .check(PRODUCT);
    }
  }

  @Test
  void packagesOfOneTierDoNotKnowEachOther() {
    slices()
        .matching("dev.tideway.(mqtt|journal|web|kafka|fetch)..")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
    slices().matching("dev.tideway.(sim|link)..").should().notDependOnEachOther().check(PRODUCT);
    slices().matching("dev.tideway.(geo|mdp)..").should().notDependOnEachOther().check(PRODUCT);
  }

  @Test
  void theNumericPackagesUseNoFramework() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(NUMERIC))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("reactor..", "com.fasterxml..", "org.eclipse.paho..")
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource({
    "org.eclipse.paho.., mqtt",
    "com.hivemq..,       mqtt",
    "jj2000..,           format.forecast",
    "io.jhdf..,          format.forecast",
    "org.apache.kafka.., kafka",
    "picocli..,          cli",
  })
  void aLibraryStaysBehindOnePackage(String library, String owner) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(owner))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  @Test
  void planningNeverReadsTheWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(NUMERIC + " fleet"))
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandLinePrints() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("cli"))
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(PRODUCT);
  }
}

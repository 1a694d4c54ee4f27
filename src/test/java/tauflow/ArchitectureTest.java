package tauflow;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.cohort.Wave;

class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test"))
            .importPackages("tauflow");
    private static final String[] STATISTICS = Stream.of(
                    "cohort",
                    "kernel",
                    "random",
                    "model",
                    "bart",
                    "linear",
                    "causal",
                    "law",
                    "regime",
                    "simulator",
                    "question",
                    "estimand",
                    "planning",
                    "estimator",
                    "compare",
                    "calibrate",
                    "summary",
                    "synthetic")
            .map(name -> "tauflow." + name + "..")
            .toArray(String[]::new);
    private static final DescribedPredicate<JavaClass> FORWARD = DescribedPredicate.describe(
            "are deprecated",
            type -> type.isAnnotatedWith(Deprecated.class)
                    || type.getEnclosingClass()
                            .filter(outer -> outer.isAnnotatedWith(Deprecated.class))
                            .isPresent());
    private static final List<String> SERVICES = List.of("ingest", "fit", "simulate", "aggregate", "dashboard");

    @Test
    void theStatisticsKnowNoFrameworkAndDoNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage(STATISTICS)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.kafka..",
                        "kafka..",
                        "org.apache.avro..",
                        "io.micronaut..",
                        "reactor..",
                        "com.fasterxml..",
                        "org.slf4j..",
                        "java.io..",
                        "java.nio.file..",
                        "java.net..",
                        "tauflow.avro..",
                        "tauflow.messaging..",
                        "tauflow.service..",
                        "tauflow.input..",
                        "tauflow.cli..")
                .check(SOURCE);
    }

    @Test
    void theModelsKnowNothingOfCohorts() {
        noClasses()
                .that()
                .resideInAnyPackage("tauflow.bart..", "tauflow.linear..", "tauflow.kernel..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("tauflow.cohort..", "tauflow.causal..", "tauflow.law..")
                .check(SOURCE);
    }

    @Test
    void servicesKnowTopicsAndNeverEachOther() {
        for (String service : SERVICES) {
            noClasses()
                    .that()
                    .resideInAPackage("tauflow.service." + service + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(SERVICES.stream()
                            .filter(other -> !other.equals(service))
                            .map(other -> "tauflow.service." + other + "..")
                            .toArray(String[]::new))
                    .check(SOURCE);
        }
    }

    @Test
    void eachIdeaOfTheCoreUsesOnlyThoseAboveIt() {
        List<String> ideas =
                List.of("cohort", "law", "regime", "simulator", "question", "estimand", "planning", "estimator");
        for (int k = 0; k < ideas.size() - 1; k++) {
            noClasses()
                    .that()
                    .resideInAPackage("tauflow." + ideas.get(k) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(ideas.stream()
                            .skip(k + 1L)
                            .map(idea -> "tauflow." + idea + "..")
                            .toArray(String[]::new))
                    .check(SOURCE);
        }
    }

    @Test
    void theLawAndTheSimulatorAssumeNoSoleExposureOrOutcome() {
        noClasses()
                .that()
                .resideInAnyPackage("tauflow.law..", "tauflow.regime..", "tauflow.simulator..")
                .should()
                .callMethod(Wave.class, "exposure")
                .orShould()
                .callMethod(Wave.class, "outcome")
                .check(SOURCE);
    }

    @Test
    void everyPackageSaysWhatItHolds() {
        assertThat(SOURCE.stream()
                        .map(JavaClass::getPackageName)
                        .distinct()
                        .filter(name -> !name.startsWith("tauflow.avro")))
                .isNotEmpty()
                .allSatisfy(name -> assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                        .content()
                        .containsPattern("(?i)may\\W+use|uses\\W+(no|only)"));
    }

    @Test
    void noServiceRunsAnAnalysisInMemory() {
        noClasses()
                .that()
                .resideInAPackage("tauflow.service..")
                .should()
                .callMethodWhere(target(name("draws")).and(target(owner(name("tauflow.estimator.GComputation")))))
                .check(SOURCE);
    }

    /** The settings only ask. What was fitted is in the plan, which a summary from an earlier release has rebuilt for it. */
    @Test
    void noViewReadsTheModelsSettings() {
        noClasses()
                .that(JavaClass.Predicates.resideInAnyPackage(
                                "tauflow.report..",
                                "tauflow.results",
                                "tauflow.cli.output",
                                "tauflow.cli.terminal",
                                "tauflow.service.dashboard")
                        .or(nameMatching(".*\\.(AnswerWords|DrawEstimates|ReadRoutes)")))
                .and()
                .haveNameNotMatching(".*\\.(StoredSettings|EarlierPlan)(\\$.*)?")
                .and(DescribedPredicate.not(FORWARD))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(
                                "tauflow.bart..",
                                "tauflow.linear..",
                                "tauflow.law..",
                                "tauflow.estimand..",
                                "tauflow.estimator..")
                        .or(nameMatching(
                                "tauflow\\..*\\.(ModelOptions(\\$.*)?|Specification|Analysis|StoredSettings\\$Model)")))
                .check(SOURCE);
    }

    @Test
    void noSourceUsesAForward() {
        noClasses()
                .that(DescribedPredicate.not(FORWARD))
                .and()
                // Version and Lookup each have a deprecated method that must return a forward.
                .haveNameNotMatching(".*\\$(Definition|Introspection).*|.*\\.(board\\.Version|http\\.Lookup)")
                .should()
                .dependOnClassesThat(FORWARD.and(JavaClass.Predicates.resideInAPackage("tauflow..")))
                .check(SOURCE);
    }

    /** A forward stays in its old package and points to its successor, so it is left out. Nothing else may use one. */
    @Test
    void packagesHaveNoCycles() {
        slices().matching("tauflow.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(FORWARD, DescribedPredicate.alwaysTrue())
                .check(SOURCE);
    }
}

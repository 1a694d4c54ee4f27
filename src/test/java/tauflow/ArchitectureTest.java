package tauflow;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
                    "compare",
                    "summary",
                    "synthetic")
            .map(name -> "tauflow." + name + "..")
            .toArray(String[]::new);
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
                .resideInAnyPackage("tauflow.cohort..", "tauflow.causal..")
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
    void noServiceCallsTheInMemoryEstimator() {
        noClasses()
                .that()
                .resideInAPackage("tauflow.service..")
                .should()
                .dependOnClassesThat()
                .haveFullyQualifiedName("tauflow.causal.Estimator")
                .check(SOURCE);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("tauflow.(*)..").should().beFreeOfCycles().check(SOURCE);
    }
}

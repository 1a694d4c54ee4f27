package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.cohort.Intake;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.summary.Estimate;

/** The manual's route from a file to draws. */
class JavaExampleTest {
    @Test
    @Slow
    void theExampleEstimatesTheEffect(@TempDir Path folder) {
        Printed.by("generate", "trial", "--out", folder.toString());
        Path file = folder.resolve("trial.yaml");

        Analysis analysis = AnalysisFile.read(file, List.of("sampling.draws=400"));
        Table table = Tables.read(analysis.data(), analysis.name(), analysis.rules());
        Intake intake = CohortBuilder.build(table, analysis.rules());
        GComputation computation = new GComputation(intake.cohort(), analysis.specificationFor(intake.cohort()));
        List<DrawResult> draws = computation.draws();
        Estimate tau = Estimate.of(draws.stream().mapToDouble(DrawResult::tau).toArray());

        assertThat(draws).hasSize(400);
        // The truth is 3, and the estimate's sd over cohorts is 0.35.
        assertThat(tau.mean()).isCloseTo(3, within(1.2));
    }

    @Test
    void theManualShowsThoseVeryLines() throws IOException {
        String example = Files.readString(Path.of("docs/java.md")).split("```(java)?\n", -1)[1];
        String source = Files.readString(Path.of("src/test/java/tauflow/cli/JavaExampleTest.java"));

        assertThat(example).contains("computation.draws()");
        assertThat(source.replaceAll("\\s", "")).contains(example.replaceAll("\\s", ""));
    }
}

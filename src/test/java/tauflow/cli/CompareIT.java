package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.compare.Method;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.results.Json;
import tauflow.summary.Samples;
import tauflow.synthetic.SyntheticCohort;

/** Takes the G-computations through the broker. */
class CompareIT {
    private static final List<String> SHORT_CHAINS = List.of(
            "--set=sampling={chains: 2, burn_in: 20, draws: 20, thin: 1, pseudo_people: 512}", "--bootstrap=20");

    @TempDir
    Path folder;

    private Path analysis;

    @BeforeEach
    void writeCohort() {
        analysis = GeneratedFiles.write(SyntheticCohort.WIDOWHOOD_MNAR, 1, folder);
    }

    @Test
    void givesEachMethodsOwnEstimateWithTheSensitivityParametersAtZero() throws IOException {
        Printed printed = compare("--json", "--out=" + folder, "--set=subgroups=[sex]", "--set=overlap=restrict");
        assertThat(printed.code()).as(printed.err()).isZero();
        JsonNode result = Json.parse(printed.out());
        assertThat(result.get("methods").findValuesAsText("method"))
                .containsExactly("BSP-GC1", "BSP-GC2", "BP-GC", "IPTW-W", "IPTW-SW", "TMLE");

        Analysis read = AnalysisFile.read(analysis, List.of());
        Cohort cohort = CohortBuilder.build(Tables.read(read.data(), "data", read.rules()), read.rules())
                .cohort();
        for (int row = 0; row < 3; row++) {
            Specification plain = Specification.of(
                    Method.PAPER.get(row).models(ModelOptions.DEFAULTS),
                    new Sampling(2, 20, 20, 1, 512, 1),
                    Sensitivity.NONE);
            double[] draws = new GComputation(cohort, plain)
                    .draws().stream().mapToDouble(DrawResult::tau).toArray();
            assertThat(result.get("methods").get(row).get("mean").asDouble())
                    .isCloseTo(Samples.mean(draws), within(1e-12));
        }
        assertThat(result.at("/methods/5/mean").asDouble()).isCloseTo(-1.97808457, within(1e-5));
        assertThat(result.at("/methods/4/weights/max").asDouble()).isCloseTo(7.71648272, within(1e-4));
        assertThat(result.get("notes").toString())
                .contains("sensitivity is set aside", "subgroups is set aside", "restrict is set aside");
        assertThat(folder.resolve("compare.json")).hasContent(printed.out());
        assertThat(Files.readString(folder.resolve("compare.svg"))).contains("Effect of widowed on memory");
    }

    private Printed compare(String... flags) {
        return Printed.by(Stream.of(List.of("compare", analysis.toString()), SHORT_CHAINS, List.of(flags))
                .flatMap(List::stream)
                .toArray(String[]::new));
    }
}

package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.Shared;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;
import tauflow.results.Json;
import tauflow.summary.Estimate;

/**
 * Against the R estimator on dbarts, held to its birth and death moves: τ's mean within a quarter of a posterior sd, and its sd
 * within 15%. Either side's Monte Carlo error is about 0.04 sd.
 */
@Slow
class PeerTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void agreesWithTheReferenceOnTheSamePrior(int entry) throws IOException {
        JsonNode expected = Json.parse(Files.readString(Shared.file("reference/expected.json")))
                .get("fitted")
                .get(entry);
        Analysis analysis = AnalysisFile.parse(
                "columns: " + expected.get("columns"),
                List.of(
                        "columns.id=id",
                        "columns.wave=wave",
                        "columns.alive=alive",
                        "sensitivity=" + expected.get("sensitivity"),
                        "sampling.pseudo_people=3000"));
        Table table = Tables.read(Shared.file("cohorts/" + expected.get("data").asText()), "peer", analysis.rules());
        Estimate tau = Estimate.of(
                Edits.taus(CohortBuilder.build(table, analysis.rules()).cohort(), analysis.specification()));
        double sd = expected.get("sd").asDouble();
        assertThat(tau.mean()).isCloseTo(expected.get("mean").asDouble(), within(0.25 * sd));
        assertThat(tau.sd()).isCloseTo(sd, withinPercentage(15));
    }
}

package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tauflow.causal.Preset;
import tauflow.messaging.Connection;
import tauflow.service.http.ApiClient;
import tauflow.synthetic.SyntheticCohort;

/** Automatic sampling through real topics, with more chains than one process runs at once. */
class AutomaticSamplingIT {
    /** Unthinned chains of few trees are slow enough to fail the first checkpoint. */
    private static final String[] SLOW = {
        "name=slow", "model.trees=10", "sampling={chains: 10, burn_in: auto, draws: auto, thin: 1, pseudo_people: auto}"
    };

    @Test
    void chainsGoOnPastCheckpointsToTheBitsOfOneThreadAndAreReused(@TempDir Path folder) {
        Inputs inputs = Inputs.of(SyntheticCohort.WIDOWHOOD, 400, 2, folder);
        Connection connection = TestKafka.fresh(3);
        try (Served served = Served.of(connection, Role.values());
                Served helper = Served.of(connection, Role.FIT, Role.SIMULATE)) {
            ObjectNode first = served.complete(served.submit(inputs.analysis(), SLOW));

            assertThat(first.get("draws").asInt())
                    .isGreaterThan(1000)
                    .isEqualTo(first.get("draws_planned").asInt());
            assertThat(first.at("/provenance/sampled/draws")).isEqualTo(first.get("draws"));
            assertThat(first.at("/provenance/sampled/pseudo_people").asInt()).isGreaterThanOrEqualTo(1024);
            assertThat(first.at("/provenance/settings/sampling/draws").asText()).isEqualTo("auto");
            assertThat(served.client().draws("slow", 1)).isEqualTo(inputs.expectedDraws(SLOW));
            assertThat(served.count(Counters.Count.DRAWS_FITTED) + helper.count(Counters.Count.DRAWS_FITTED))
                    .isGreaterThan(1000);

            String[] otherBeliefs = Stream.concat(Stream.of(SLOW), Stream.of("sensitivity.unmeasured_confounding=1"))
                    .toArray(String[]::new);
            ObjectNode second = served.complete(served.submit(inputs.analysis(), otherBeliefs));

            assertThat(served.client().draws("slow", 2)).isEqualTo(inputs.expectedDraws(otherBeliefs));
            assertThat(second.at("/models/fitted").asInt()).isZero();
        }
    }

    @Test
    void aStoredAnalysisKeepsWhatItsPresetGave(@TempDir Path folder) {
        Inputs inputs = Inputs.of(SyntheticCohort.TRIAL, 400, 3, folder);
        try (Served served = Served.all()) {
            ObjectNode first = served.complete(served.submit(
                    inputs.analysis(),
                    Inputs.QUICK,
                    "regimes=",
                    "estimand=",
                    "data=" + inputs.rows((id, wave) -> wave < 2)));
            ObjectNode reply = served.client()
                    .addRows("trial", ApiClient.DataFile.of(inputs.rows((id, wave) -> wave == 2)))
                    .orThrow();
            ObjectNode second = served.complete(reply);

            assertThat(first.at("/provenance/preset/name").asText()).isEqualTo("recommended");
            assertThat(first.at("/provenance/preset/gave").findValuesAsText("setting"))
                    .contains("model.outcome")
                    .doesNotContain("sampling.draws");
            assertThat(second.at("/provenance/preset")).isEqualTo(first.at("/provenance/preset"));
            // The history stays open, as further waves may bring pooled models.
            assertThat(served.await(reply, version -> true)
                            .analysis()
                            .specification()
                            .model()
                            .preset()
                            .open())
                    .containsExactly(Preset.Part.HISTORY);
        }
    }
}

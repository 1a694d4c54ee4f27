package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Table;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.estimator.GComputation;
import tauflow.input.Tables;
import tauflow.random.Fingerprint;
import tauflow.results.Draws;
import tauflow.results.DrawsCsv;

/** Each kind of analysis that release 0.2.0 generates keeps its draws.csv. The hashes are of that release's own. */
class ReleasedDrawsTest {
    @ParameterizedTest
    @CsvSource({
        "widowhood, 562ffd424ced2056, ''",
        "widowhood, 1461231212a2ec94, 'sensitivity=paper;overlap=restrict;estimand.onset=2;model.outcome=effect_forest;model.survival_after_dropout=observed'",
        "widowhood, d2375f8404bf222d, 'sensitivity=paper;sensitivity.draw=per_person;model.family=linear;model.errors=t;model.history=1'",
        "widowhood-mnar, 475146308d04ce8a, ''",
        "normal, 4078b2e22439c106, ''",
        "t3, a549a387debf7b09, ''",
        "no-overlap, 625783d1815fda5f, ''",
        "large, 2f45b3651155120f, ''",
        "frail-dropouts, 899edf4854f7094a, ''",
        "subgroups, 7a320c7a2837ef83, ''",
        "survey-weights, 3fe7b505083bf89d, ''",
        "binary, 4bc43ecb4edb8436, ''",
        "lasting, 6b9f7be4c9598cc3, ''",
        "steep-effect, 9dd05c64bc9af6c7, ''",
    })
    void drawsAreTheReleasesBitForBit(String name, String hash, String settings, @TempDir Path folder) {
        assertThat(Printed.by("generate", name, "--people", "700", "--out", folder.toString())
                        .code())
                .isZero();
        String sampling = "sampling={chains: 2, burn_in: 10, draws: 4, thin: 1, pseudo_people: 700};";
        Analysis analysis =
                AnalysisFile.read(folder.resolve(name + ".yaml"), List.of((sampling + settings).split(";")));
        Table table = Tables.read(analysis.data(), name, analysis.rules());
        GComputation computation =
                new GComputation(CohortBuilder.build(table, analysis.rules()).cohort(), analysis.specification());

        assertThat(new Fingerprint()
                        .add(DrawsCsv.of(computation.outline(), new Draws(computation.draws())))
                        .hex())
                .startsWith(hash);
    }
}

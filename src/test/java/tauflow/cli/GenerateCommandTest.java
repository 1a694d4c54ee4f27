package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.compare.weighting.Weighting;
import tauflow.input.Tables;
import tauflow.results.Json;
import tauflow.synthetic.SyntheticCohort;

class GenerateCommandTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(SyntheticCohort.class)
    void itsFilesReadBackAsTheSameCohort(SyntheticCohort kind) {
        assertThat(Printed.by("generate", kind.label(), "--people=600", "--waves=3", "--seed=5", "--out=" + folder)
                        .code())
                .isZero();
        Analysis analysis = AnalysisFile.read(folder.resolve(kind.label() + ".yaml"), List.of());
        Path data = folder.resolve(kind.label() + ".csv");
        Cohort read = CohortBuilder.build(Tables.read(data, "data", analysis.rules()), analysis.rules())
                .cohort();

        assertThat(analysis.specification().sensitivity().beliefs())
                .isEqualTo(kind.sensitivity().beliefs());
        assertThat(read.weights())
                .containsExactlyInAnyOrder(kind.generate(600, 3, 5).weights());
        assertThat(new Weighting(read, true).bootstrap(3, 1, 1, () -> {}))
                .isEqualTo(new Weighting(kind.generate(600, 3, 5), true).bootstrap(3, 1, 1, () -> {}));
    }

    @ParameterizedTest
    @CsvSource({
        "frail-dropouts, /model/survival_after_dropout, observed",
        "subgroups, /subgroups/0, sex",
        "survey-weights, /columns/weight, weight",
        "binary, /columns/outcome, impaired",
        "lasting, /estimand/onset, 1",
        "steep-effect, /model/outcome, effect_forest"
    })
    void aCohortComesWithTheSettingThatItShows(String name, String setting, String value) {
        assertThat(Printed.by("generate", name, "--out=" + folder).code()).isZero();
        Analysis analysis = AnalysisFile.read(folder.resolve(name + ".yaml"), List.of());
        assertThat(Json.parse(analysis.toJson()).at(setting).asText()).isEqualTo(value);
    }

    @Test
    void refusesAnUnknownNameOrTooFewWaves() {
        assertThat(Printed.by("generate", "widow").err()).contains("choose from widowhood");
        assertThat(Printed.by("generate", "normal", "--waves=1").code()).isEqualTo(2);
    }
}

package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cohort.Cases;
import tauflow.cohort.Cohort;
import tauflow.cohort.Intake;
import tauflow.cohort.Status;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.compare.weighting.Weighting;
import tauflow.input.Tables;
import tauflow.results.Json;
import tauflow.synthetic.SyntheticCohort;

class GenerateCommandTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(to = "STEEP_EFFECT")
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
    @EnumSource(from = "PRESSURE", to = "EVENTS")
    void aCohortForRegimesReadsBackWithItsQuestion(SyntheticCohort kind) {
        Analysis analysis = generated(kind);
        Cohort read = intake(analysis).cohort();
        Cohort made = kind.generate(600, kind.waves(), 1);

        assertThat(analysis.specification().question()).isEqualTo(kind.question());
        assertThat(read.protocol()).isEqualTo(made.protocol());
        for (int wave = 0; wave < kind.waves(); wave++) {
            for (Status status : List.of(Status.SEEN, Status.DEAD)) {
                assertThat(Collections.frequency(List.of(read.wave(wave).status()), status))
                        .as(status + " at wave " + wave)
                        .isEqualTo(Collections.frequency(List.of(made.wave(wave).status()), status));
            }
            assertThat(read.wave(wave).outcome().values())
                    .containsExactlyInAnyOrder(made.wave(wave).outcome().values());
        }
    }

    @Test
    void theGapsCohortHasReturnersAndSkippedItems() {
        Intake intake = intake(generated(SyntheticCohort.GAPS));
        assertThat(Cases.affected(intake, "return_after_miss")).isGreaterThan(30);
        assertThat(Cases.affected(intake, "skipped_item")).isGreaterThan(100);
    }

    private Analysis generated(SyntheticCohort kind) {
        assertThat(Printed.by("generate", kind.label(), "--people=600", "--out=" + folder)
                        .code())
                .isZero();
        return AnalysisFile.read(folder.resolve(kind.label() + ".yaml"), List.of());
    }

    private static Intake intake(Analysis analysis) {
        return CohortBuilder.build(
                Tables.read(Objects.requireNonNull(analysis.data()), "data", analysis.rules()), analysis.rules());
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

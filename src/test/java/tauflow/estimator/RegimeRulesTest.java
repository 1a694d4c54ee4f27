package tauflow.estimator;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.Outline;
import tauflow.cohort.Intake;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;

/** Whom a regime's words pick out in a file, and what is said where they would mislead. Person p has z = bit j of p. */
class RegimeRulesTest {
    private static final String ALWAYS_NEVER = "regimes: {always: 1, never: 0}\n";

    private static final String ABSENT = "absent";

    @TempDir
    Path folder;

    @Test
    void peopleWithImputedValuesFollowOnlyWhatTheirExposuresShow() throws IOException {
        // Everyone from 48 on lacks w at wave 1, and the rule cannot be judged for them.
        GComputation plan = plan(
                3,
                (p, j) -> "1," + (p >= 48 && j == 1 ? "" : p % 2 + j / 4.0) + "," + (p >> j & 1) + "," + p % 7 * j,
                "policies: {skipped_item: impute}\n"
                        + "regimes: {always: 1, usual: natural, high: {when: {w: {min: 0}}, then: 1, else: 0}}");

        assertThat(followers(plan)).containsExactly(List.of(-1, 48, 24), List.of(-1, 96, 96), List.of(-1, 24, 12));
    }

    @Test
    void formerAndNeverAreNotBothTakenForANo() throws IOException {
        BiFunction<Integer, Integer, String> smoking =
                (p, j) -> "1,1," + "CCCFFN".charAt((p + j) % 6) + "," + p % 7 * j;
        assertThat(followers(plan(2, smoking, "regimes: {former: F, never: N}")))
                .containsExactly(List.of(-1, 32), List.of(-1, 16));
        assertThatThrownBy(() -> plan(2, smoking, "regimes: {current: C, other: no}"))
                .hasMessageContaining("write C, F or N");

        // Just the former smokers are exposed.
        GComputation rule = plan(
                2,
                (p, j) -> "CFN".charAt(p % 3) + ",1," + (p % 3 == 1 ? j : 0) + "," + p % 7 * j,
                "regimes: {former: {when: {x: [F]}, then: 1, else: 0}, never: 0}");
        assertThat(followers(rule).get(0)).containsExactly(-1, 96);
    }

    @Test
    void aRuleInAListStaysOnlyFromWhenItIsInForce() throws IOException {
        // Everyone meets the condition at wave 1, and only those who are then exposed meet it at wave 2.
        GComputation plan = plan(
                3,
                (p, j) -> "1," + (j == 2 ? p % 2 : 1) + "," + (j == 2 ? p % 2 : 0) + "," + p % 7 * j,
                "regimes: {late: [0, {when: {w: [1]}, then: 1, else: 0, stay: true}], never: 0}");

        assertThat(followers(plan).get(0)).containsExactly(-1, 96, 96);
    }

    @Test
    void aRuleMayListTheValuesOfABinaryOutcomeOrExposure() throws IOException {
        BiFunction<Integer, Integer, String> row = (p, j) -> "1,1," + (j == 0 ? 1 - p % 2 : p % 2) + "," + (p + j) % 2;
        GComputation plan = plan(
                2,
                row,
                "regimes: {ill: {when: {y: [yes]}, then: 1, else: 0}, swap: {when: {z: [0]}, then: 1, else: 0}, never: 0}");

        assertThat(followers(plan)).containsExactly(List.of(-1, 96), List.of(-1, 96), List.of(-1, 48));
        assertThatThrownBy(() -> plan(
                        2,
                        row,
                        "codes: {exposed: [0]}\nregimes: {a: {when: {z: {min: 1}}, then: exposed}, b: unexposed}"))
                .hasMessageContaining("tests the exposure");
    }

    @Test
    void aBoundAtAValueThatManyHaveDrawsAWarning() throws IOException {
        BiFunction<Integer, Integer, String> row = (p, j) -> "1," + p % 4 + "," + (p >> j & 1) + "," + p % 7 * j;

        String smooth = "model: {errors: normal}\n";

        assertThat(plan(2, row, smooth + "regimes: {a: {when: {w: {min: 2}}, then: 1}, b: 0}")
                        .warnings())
                .anyMatch(warning -> warning.contains("has its bound at 2"));
        assertThat(plan(2, row, "regimes: {a: {when: {w: {min: 2}}, then: 1}, b: 0}")
                        .warnings())
                .as("empirical errors keep to the four values")
                .noneMatch(warning -> warning.contains("has its bound"));
        assertThat(plan(2, row, smooth + "regimes: {a: {when: {w: {min: 1.5}}, then: 1}, b: 0}")
                        .warnings())
                .noneMatch(warning -> warning.contains("has its bound"));
    }

    @Test
    void anEntryForAWaveWithNoExposureDrawsAWarning() throws IOException {
        BiFunction<Integer, Integer, String> row = (p, j) -> "1,1," + (j == 2 ? "" : p >> j & 1) + "," + p % 7 * j;

        assertThat(plan(4, row, "regimes: {late: [0, 1], skips: [0, natural, 1]}")
                        .warnings())
                .filteredOn(warning -> warning.contains("is not used"))
                .singleElement()
                .asString()
                .startsWith("regimes.late: its entry for wave 2");
    }

    @Test
    void anOutcomeMeasuredOnceSeesEveryExposureOrIsToldThatItDoesNot() throws IOException {
        BiFunction<Integer, Integer, String> row = (p, j) -> "1,1," + (p >> j & 1) + "," + (j == 6 ? p % 7 : "");

        assertThat(plan(7, row, ALWAYS_NEVER).outline().models())
                .filteredOn(model -> model.response().equals("y") && model.wave() == 6)
                .singleElement()
                .satisfies(model -> assertThat(model.predictors()).contains("z, wave 1", "z, wave 3", "z, wave 6"));
        assertThat(plan(7, row, ALWAYS_NEVER + "model: {preset: paper}").warnings())
                .anyMatch(warning -> warning.contains("see only each variable's last 2 measurements"));
        assertThat(plan(7, row, ALWAYS_NEVER).warnings()).noneMatch(warning -> warning.contains("pooled"));
    }

    @Test
    void anEventThatNobodyHasDrawsAWarning() throws IOException {
        assertThat(plan(2, (p, j) -> "1,1," + (p >> j & 1) + ",0", ALWAYS_NEVER + "model: {outcome_type: event}")
                        .warnings())
                .anyMatch(warning -> warning.contains("nobody who is followed has the event"));
    }

    @Test
    void mortalityConfoundingWithNoSurvivalToActOnDrawsAWarning() throws IOException {
        BiFunction<Integer, Integer, String> row =
                (p, j) -> p < 8 && j > 0 ? "" : "1,1," + (p >> j & 1) + "," + p % 7 * j;
        String settings = ALWAYS_NEVER + "sensitivity: {mortality_confounding: 0.5}";

        assertThat(plan(2, row, settings).warnings())
                .anyMatch(warning -> warning.contains("mortality_confounding has no effect"));
        assertThat(plan(3, row, settings).warnings()).noneMatch(warning -> warning.contains("mortality_confounding"));
    }

    @Test
    void imputedNumbersAreNeverLeftOutOfEveryGroup() throws IOException {
        BiFunction<Integer, Integer, String> row =
                (p, j) -> (p < 9 ? "" : p % 3) + ",1," + (p >> j & 1) + "," + p % 7 * j;
        String settings = ALWAYS_NEVER + "policies: {missing_baseline: impute}\n";

        assertThatThrownBy(() -> plan(2, row, settings + "subgroups: [x]")).hasMessageContaining("in no group");
        assertThat(plan(2, row, settings + "subgroups: [{x: [0.5, 1.5]}]")
                        .outline()
                        .subgroups())
                .hasSize(3);
    }

    @Test
    void aTrialsTableLeavesOutWhatHasNoMeaningThere() throws IOException {
        assertThat(plan(2, (p, j) -> "1,1," + p % 2 + "," + p % 7 * j, "sensitivity_analysis: true")
                        .outline()
                        .scenarios())
                .extracting(Outline.Scenario::label)
                .contains("unmeasured_confounding = 0")
                .doesNotContain("exposure_among_dead = 0");
    }

    @Test
    void thoseWhoWereAwayAndDiedCountAsReturnersDo() throws IOException {
        // Of 24 who have no row at wave 1, half come back and half are dead at wave 2.
        String settings = ALWAYS_NEVER + "policies: {return_after_miss: impute}";
        BiFunction<Integer, Integer, String> row =
                (p, j) -> p < 24 && j == 1 ? ABSENT : p < 12 && j == 2 ? "" : "1,1," + (p >> j & 1) + "," + p % 7 * j;

        assertThat(plan(3, row, settings).outline().models())
                .filteredOn(model -> model.response().equals("survival"))
                .extracting(Outline.Fit::wave, Outline.Fit::rows)
                .containsExactly(tuple(2, 96));
        assertThat(intake(3, row, analysis(settings)).warnings())
                .anyMatch(warning -> warning.startsWith("12 people had their death recorded after"));
    }

    @Test
    void eventsThatOnlyReturnersCouldReportDrawAWarning() throws IOException {
        Analysis analysis =
                analysis(ALWAYS_NEVER + "policies: {return_after_miss: impute}\nmodel: {outcome_type: event}");
        for (int leavers : List.of(0, 12)) {
            BiFunction<Integer, Integer, String> row = (p, j) -> (p < 24 && j == 1) || (p < leavers && j == 2)
                    ? ABSENT
                    : "1,1," + (p >> j & 1) + "," + (p >= 80 && j > 0 ? 1 : 0);

            assertThat(intake(3, row, analysis).warnings())
                    .filteredOn(warning -> warning.contains("nobody came back with it"))
                    .hasSize(leavers == 0 ? 0 : 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "0, 1"})
    void aPooledLinearModelDoesNotCountTheFirstExposureTwice(int exposed, int unexposed) throws IOException {
        // Exposure adds 1 at once and 2 two waves on, so always against never is 3 at wave 3. The noise's sd is 0.02.
        BiFunction<Integer, Integer, String> row = (p, j) -> "1,1," + ((p >> j & 1) == 1 ? exposed : unexposed) + ","
                + ((p >> j & 1) + (j < 2 ? 0 : 2 * (p >> (j - 2) & 1)) + (p + 3 * j) * (p + j) % 7 / 100.0);
        GComputation plan = plan(
                4,
                row,
                "regimes: {always: " + exposed + ", never: " + unexposed
                        + "}\nmodel: {family: linear, pool_waves: true}\n"
                        + "sampling: {chains: 1, burn_in: 20, draws: 1, pseudo_people: 512}");

        assertThat(plan.draws().get(0).tau()).isCloseTo(3, within(0.1));
    }

    private static List<List<Integer>> followers(GComputation plan) {
        return requireNonNull(plan.outline().regimes()).arms().stream()
                .map(Outline.Arm::followers)
                .toList();
    }

    private GComputation plan(int waves, BiFunction<Integer, Integer, String> row, String settings) throws IOException {
        Analysis analysis = analysis(settings);
        return new GComputation(intake(waves, row, analysis).cohort(), analysis.specification());
    }

    private static Analysis analysis(String settings) {
        return AnalysisFile.parse(
                "columns: {id: id, wave: wave, dead: dead, baseline: [x], confounders: [w], exposure: z, outcome: y}\n"
                        + settings,
                List.of());
    }

    /** Reads 96 people. A row is one's x, w, z and y at a wave, and is empty for the dead. */
    private Intake intake(int waves, BiFunction<Integer, Integer, String> row, Analysis analysis) throws IOException {
        StringBuilder csv = new StringBuilder("id,wave,dead,x,w,z,y\n");
        for (int p = 0; p < 96; p++) {
            for (int j = 0; j < waves; j++) {
                String items = row.apply(p, j);
                if (!items.equals(ABSENT)) {
                    csv.append(p + "," + j + (items.isEmpty() ? ",1,,,," : ",0," + items) + "\n");
                }
            }
        }
        Path data = Files.writeString(folder.resolve("data.csv"), csv, StandardCharsets.UTF_8);
        return CohortBuilder.build(Tables.read(data, "data.csv", analysis.rules()), analysis.rules());
    }
}

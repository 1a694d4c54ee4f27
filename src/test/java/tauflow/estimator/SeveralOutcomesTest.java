package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.WaveResult;
import tauflow.cohort.Cases;
import tauflow.error.UsageException;
import tauflow.regime.Regime;
import tauflow.report.Habits;
import tauflow.summary.Estimate;

/** Two exposures and two outcomes, from the file to the draws. An answer may be three posterior sds off, as 3 in 1,000 are. */
class SeveralOutcomesTest {
    private static final String QUICK = "sampling={chains: 1, burn_in: 10, draws: 3, pseudo_people: 512}";
    private static final String ROWS = Habits.csv(300);

    @Slow
    @Test
    void eachOutcomeGetsItsTrueContrastThoughTheExposuresInteract() {
        Answer memory = Answer.of(Habits.csv(3000), Habits.YAML, "estimand.strata=overall", "sampling.draws=100");
        Answer mood = new Answer(
                memory.plan(),
                memory.draws().stream().map(draw -> draw.otherOutcomes().get(0)).toList());
        double[] usual = Habits.truth(false, 0);

        Map.of("both", Habits.truth(true, 4), "quit", Habits.truth(true, 0)).forEach((regime, truth) -> {
            for (int k = 0; k < 2; k++) {
                Estimate found = (k == 0 ? mood : memory).at(2, regime, "usual", Measure.SURVIVORS);
                assertThat(found.mean())
                        .as("%s, outcome %d", regime, k)
                        .isCloseTo(truth[k] - usual[k], within(3 * found.sd()));
                assertThat(found.sd()).isLessThan(0.1);
            }
        });
    }

    @Test
    void namingAnotherOutcomeRefitsNothingAndOnlyChangesTheOrder() {
        String beliefs =
                "sensitivity={dropout_shift: {by_outcome: {mood: {uniform: [-2, 0]}}}, monotonicity: {uniform: [0, 1]}}";
        Answer memory = Answer.of(ROWS, Habits.YAML, QUICK, beliefs, "sensitivity_analysis=true");
        Answer mood =
                Answer.of(ROWS, Habits.YAML, QUICK, beliefs, "sensitivity_analysis=true", "estimand.outcome=mood");

        assertThat(identities(mood)).isEqualTo(identities(memory));
        assertThat(PinnedDrawsTest.text(mood.draws()))
                .isEqualTo(PinnedDrawsTest.text(others(memory)))
                .isNotEqualTo(PinnedDrawsTest.text(memory.draws()));
        assertThat(PinnedDrawsTest.text(others(mood))).isEqualTo(PinnedDrawsTest.text(memory.draws()));
        assertThat(mood.at(2, "both", "usual", Measure.ALIVE_UNDER_BOTH))
                .isEqualTo(memory.at(2, "both", "usual", Measure.ALIVE_UNDER_BOTH));
    }

    @Test
    void anOutcomeThatEndsEarlyIsComparedAtItsOwnLastWave() {
        String rows = ROWS.replaceAll("(?m)^(\\d+,2,(?:[^,]*,){5})[^,]*", "$1");

        Answer answer = Answer.of(rows, Habits.YAML, QUICK, "sensitivity_analysis=true");

        assertThat(answer.draws().get(0).waves()).extracting(WaveResult::wave).containsExactly(1, 2);
        assertThat(others(answer).get(0).waves()).extracting(WaveResult::wave).containsExactly(1);
        assertThat(answer.plan().warnings())
                .anyMatch(warning -> warning.startsWith("for mood, nobody's outcome is known after wave 1"));
    }

    @Test
    void blanksInEitherOutcomeOrExposureAreImputedBesideClusters() {
        String rows =
                ROWS.replaceAll("(?m)^(\\d*7,1,(?:[^,]*,){5})[^,]*", "$1").replaceAll("(?m)^(\\d*3,1,.*,)[^,]*$", "$1");

        Answer answer =
                Answer.of(rows, Habits.YAML, QUICK, "policies.skipped_item=impute", "columns.cluster=ward_code");

        assertThat(answer.plan().outline().imputed())
                .extracting(Outline.Imputed::column)
                .contains("mood", "hours");
        assertThat(answer.tau().mean()).isBetween(0.0, 3.0);
    }

    @Test
    void followersKeptAllOfARegimesRulesAndTheScarceOneIsNamed() {
        Outline.Arm both = Answer.of(ROWS, Habits.YAML, QUICK, "regimes.both={set: {smokes: 0, hours: {min: 5}}}")
                .plan()
                .outline()
                .regimes()
                .arms()
                .get(0);
        long atFirst = ROWS.lines()
                .skip(1)
                .map(line -> line.split(","))
                .filter(cells -> cells[1].equals("0") && cells[9].equals("0.0") && Double.parseDouble(cells[10]) >= 5)
                .count();

        assertThat(both.followers().get(0))
                .isEqualTo((int) atFirst)
                .isGreaterThan(both.followers().get(1));
        assertThat(both.scarce()).isEqualTo("hours");
    }

    @Test
    void aConditionMayTestAColumnThatNoModelSees() {
        Answer plain = Answer.of(ROWS, Habits.YAML, QUICK, "regimes.both={set: {smokes: 0}}");
        Answer north =
                Answer.of(ROWS, Habits.YAML, QUICK, "regimes.both={set: {smokes: {when: {region: north}, then: 0}}}");

        assertThat(identities(north)).isEqualTo(identities(plain));
        assertThat(north.tau().mean() / plain.tau().mean()).isCloseTo(1 / 3.0, within(0.1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            regimes.both=1 | does not say which of columns.exposures it sets
            regimes.both={set: {smoke: 0}} | is not an exposure or a confounder
            regimes.both=[{set: {smokes: 0}}] | set comes first
            regimes.both={set: {hours: {when: {bmi: {min: 0}}, then: 4, stay: true, within: 1}}} | a grace period needs an exposure that is 0 or 1
            regimes.both={set: {smokes: {when: {bmi: {min: 0}}, then: 0, within: 1}}} | needs within, stay: true
            regimes.both={set: {bmi: {odds: 2}}} | bmi is a confounder
            regimes.both={set: {smokes: {when: {alive: 1}, then: 0}}} | so a regime's condition cannot test it
            regimes.at_{x}={set: {hours: 3}, for: {x: [1, 2]}} | a family needs {x}
            regimes=null | needs regimes
            columns.exposure=smokes | cannot be used together with columns.exposure
            codes.exposed=[1] | is for one exposure
            estimand.outcome=bmi | is not an outcome
            estimand.death_value=0 | is in one outcome's units
            model.outcome_type=event | must be the only outcome
            model.correction=doubly_robust | derived for one exposure
            sensitivity.unmeasured_confounding=1 | not derived for several exposures
            sensitivity.dropout_shift={by_exposure: {1: -1}} | not derived for several exposures
            sensitivity.dropout_shift={by_outcome: {moods: -1}} | is not an outcome
            sensitivity.monotonicity={by_outcome: {mood: 1}} | by_outcome has no meaning here
            estimand.exposure_acts=before_baseline | is for a single assignment
            """)
    void whatHasNoMeaningIsRefusedByName(String setting, String reason) {
        assertThatThrownBy(() -> Answer.of(ROWS, Habits.YAML, QUICK, setting))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aConditionOnAColumnThatChangesAndIsNotSimulatedIsRefused() {
        assertThatThrownBy(() -> Answer.of(
                        ROWS,
                        Habits.YAML,
                        QUICK,
                        "columns.confounders=[]",
                        "regimes.both={set: {smokes: {when: {bmi: {min: 0}}, then: 0}}}"))
                .hasMessageContaining("List it in columns.confounders");
    }

    @Test
    void theSettingsAreStoredAsTheyWereMeant() {
        Analysis analysis = AnalysisFile.parse(
                Habits.YAML,
                List.of(
                        "regimes.least_{x}={set: {hours: {times: 1.5, min: \"{x}\"}}, for: {x: [1, 2.5]}}",
                        "regimes.soon={set: {smokes: {when: {natural: 1}, then: 0, stay: true, within: 2, start: uniform}}}",
                        "sensitivity.dropout_shift={by_outcome: {mood: {by_exposure: {1: [-1, {uniform: [0, 1]}]}}, memory: 2}}"));

        assertThat(AnalysisFile.parse(analysis.toJson(), List.of())
                        .specification()
                        .question())
                .isEqualTo(analysis.specification().question());
        assertThat(AnalysisFile.parse(analysis.toJson(), List.of())
                        .specification()
                        .sensitivity())
                .isEqualTo(analysis.specification().sensitivity());
        assertThat(analysis.specification().question().regimes().get("least_2.5"))
                .isEqualTo(new Regime.Joint(Map.of("hours", new Regime.Shift(0, 2.5, Double.POSITIVE_INFINITY, 1.5))));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[mood, memory] | true",
                "[wt71, wt82] | false",
                "[pre, post] | false",
                "[sbp_baseline, sbp_final] | false",
                "[bdi.pre, bdi.2m] | false"
            })
    void aListOfDifferentVariablesUnderOutcomeIsPointedOut(String columns, boolean different) {
        List<String> notices = Cases.rules("columns: {id: id, exposure: z, outcome: " + columns + "}")
                .notices();

        assertThat(notices.stream().anyMatch(notice -> notice.contains("list them as columns.outcomes")))
                .isEqualTo(different);
    }

    private static List<DrawResult> others(Answer answer) {
        return answer.draws().stream().map(draw -> draw.otherOutcomes().get(0)).toList();
    }

    private static List<String> identities(Answer answer) {
        return answer.plan().fits().stream().map(fit -> fit.identity(0)).toList();
    }
}

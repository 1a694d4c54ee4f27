package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.Slow;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Cases;
import tauflow.summary.Estimate;

/** The default models for regimes, on untidy cohorts. An answer may be three posterior sds off, as 3 in 1,000 are. */
class DefaultModelsTest {
    private static final String REGIMES = """
            columns: {id: id, wave: wave, baseline: [age], exposure: z, outcome: y}
            estimand: {exposure_acts: next_wave, reference: never}
            regimes: {always: 1, never: 0}
            """;
    private static final String TRIAL = """
            columns: {id: id, baseline: [age], exposure: arm, death_time: day, died: died}
            waves: {at: [0, 90, 180, 270, 360]}
            """;

    private final SplittableRandom random = new SplittableRandom(4);

    @Slow
    @ParameterizedTest
    @ValueSource(strings = {"bart", "linear"})
    void peoplesOwnLevelsDoNotPassForAnEffect(String family) {
        String rows = withLevels(2000, 8, wave -> 0);
        Estimate twoLags = Answer.of(rows, REGIMES, "model={history: 2, family: " + family + "}")
                .tau();

        assertNear(Answer.of(rows, REGIMES, "model.family=" + family).tau(), 0);
        assertThat(twoLags.mean() / twoLags.sd())
                .as("the law needs the older history")
                .isLessThan(-4);
    }

    @Slow
    @Test
    void norDoTheyOverDozensOfWaves() {
        Answer answer = Answer.of(withLevels(600, 30, wave -> 0), REGIMES);

        assertNear(answer.tau(), 0);
        assertThat(answer.plan().outline().models())
                .allMatch(model -> model.predictors().size() < 25);
    }

    @Slow
    @Test
    void anEffectThatChangesFromWaveToWaveSurvivesPooling() {
        IntToDoubleFunction effect = wave -> wave % 2 == 0 ? 1 : -0.5;
        Answer answer = Answer.of(withLevels(2000, 8, effect), REGIMES);

        assertThat(answer.plan().outline().pooledHistory()).isEqualTo(8);
        for (int wave = 1; wave <= 8; wave++) {
            Estimate found = answer.at(wave, "always", "never", Measure.SURVIVORS);
            assertNear(found, effect.applyAsDouble(wave));
            assertThat(found.sd()).isLessThan(0.15);
        }
    }

    @Test
    void aContrastIsTheSameWhateverOtherRegimesAreListed() {
        String rows = withLevels(200, 3, wave -> 0.5);
        String quick = "sampling={chains: 1, burn_in: 20, draws: 10, pseudo_people: 512}";

        assertThat(Answer.of(rows, REGIMES, quick, "regimes={always: 1, usual: natural, never: 0}")
                        .draws())
                .extracting(DrawResult::tau)
                .isEqualTo(Answer.of(rows, REGIMES, quick).draws().stream()
                        .map(DrawResult::tau)
                        .toList());
    }

    /** Jeffreys priors give the ratio an upper limit of 2.0. */
    @ParameterizedTest
    @ValueSource(strings = {"none", "doubly_robust"})
    void twoDeathsAgainstNoneLeaveTheRatioInDoubt(String correction) {
        String rows = Cases.people(
                "id,age,arm,day,died",
                600,
                id -> "#," + (45 + id % 35) + "," + id % 2 + "," + (id == 10 ? "120,1" : id == 20 ? "300,1" : "400,0"));
        Answer answer = Answer.of(
                rows,
                TRIAL,
                "model.correction=" + correction,
                "sampling={chains: 2, burn_in: 200, draws: 1000, thin: 2, pseudo_people: 512}");

        assertThat(answer.at(4, "1", "0", Measure.RISK_RATIO).upper()).isBetween(1.0, 5.3);
        assertThat(answer.plan().warnings())
                .anyMatch(warning ->
                        warning.startsWith("few deaths: the comparison rests on 2 deaths (0 under 1 and 2 under 0)"));
    }

    @Test
    void noWarningNamesAnArmOfTwoOrCountsItsDeaths() {
        String rows = Cases.people(
                "id,age,arm,day,died",
                102,
                id -> "#," + (45 + id % 35) + "," + (id > 100 ? "herbs" : id % 2 == 0 ? "drug" : "placebo") + ","
                        + (id % 25 == 1 ? "120,1" : "400,0"));

        assertThat(Answer.of(rows, TRIAL, "sampling={chains: 1, burn_in: 0, draws: 2, pseudo_people: 10}")
                        .plan()
                        .warnings())
                .anyMatch(warning -> warning.contains("only 2 people followed the regime of a rare value"))
                .anyMatch(warning -> warning.contains("5 deaths (2 under drug and 2 under placebo)"))
                .noneMatch(warning -> warning.contains("herbs"));
    }

    /** A confounder that nine in ten keep exactly decides the exposure, and y is the exposure. */
    @Test
    void aConfounderThatMostlyStaysAsItWasIsSimulatedSo() {
        StringJoiner rows = new StringJoiner("\n", "id,wave,age,w,z,y\n", "");
        for (int id = 0; id < 1500; id++) {
            double dose = 0;
            for (int wave = 0; wave < 4; wave++) {
                dose = wave == 0 || random.nextDouble() < 0.1 ? Math.exp(random.nextGaussian()) : dose;
                int exposed = random.nextInt(2);
                rows.add(id + "," + wave + "," + id % 40 + "," + dose + "," + exposed + ","
                        + (exposed + 0.1 * random.nextGaussian()));
            }
        }
        Answer answer = Answer.of(rows.toString(), """
                columns: {id: id, wave: wave, baseline: [age], confounders: [w], exposure: z, outcome: y}
                regimes: {ever: {when: {w: {min: 1}}, then: 1, else: 0, stay: true}, never: 0}
                """);

        assertThat(answer.plan().outline().models())
                .extracting(Outline.Fit::response)
                .contains("w unchanged");
        // Half meet the rule at wave 1, and a twentieth of the rest at each later one. The share's standard error is
        // 0.013.
        assertThat(answer.tau().mean()).isCloseTo(1 - 0.5 * 0.95 * 0.95, within(0.04));
    }

    /** A score is the person's level plus noise. Treatment follows the last score and the last treatment. */
    private String withLevels(int people, int waves, IntToDoubleFunction effect) {
        StringJoiner rows = new StringJoiner("\n", "id,wave,age,z,y\n", "");
        for (int id = 0; id < people; id++) {
            double level = random.nextGaussian();
            int treated = 0;
            for (int wave = 0; wave <= waves; wave++) {
                double score = level + treated * effect.applyAsDouble(wave) + random.nextGaussian();
                treated = (wave == 0 ? 0 : 2 * treated - 1) - 0.5 * score > random.nextGaussian() ? 1 : 0;
                rows.add(id + "," + wave + "," + (40 + id % 40) + "," + treated + "," + (float) score);
            }
        }
        return rows.toString();
    }

    private static void assertNear(Estimate found, double truth) {
        assertThat(found.mean()).isCloseTo(truth, within(3 * found.sd()));
    }
}

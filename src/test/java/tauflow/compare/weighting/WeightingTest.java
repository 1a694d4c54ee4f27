package tauflow.compare.weighting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.error.DataException;
import tauflow.synthetic.SyntheticCohort;

class WeightingTest {
    private static final Cohort WIDOWHOOD = SyntheticCohort.WIDOWHOOD.generate(1059, 4, 1);

    /** From R 4's glm and lm, and ltmle 1.3.0, on the files that {@code generate} writes with seed 1. */
    @ParameterizedTest
    @CsvSource({
        "NORMAL, 1000, 3, -0.0711692289, -0.102417773, 1.00011844, 1490.94209, 0.0944336379, 77.5289885",
        "T3, 1000, 3, -0.117199447, -0.0522771413, 1.0017356, 13262.1468, 0.112533971, 1034.44745",
        "NO_OVERLAP, 1000, 3, -0.0992796356, -0.0833956522, 1.0000028, 260.775698, 0.0759905739, 18.5150746",
        "WIDOWHOOD, 1059, 4, -2.39278415, -1.97808457, 1.01962849, 81.6251783, 0.161250105, 7.71648272",
        "LARGE, 3000, 4, -1.15494914, -1.15662983, 1.00779233, 515.278182, 0.0563957891, 9.69562094"
    })
    void agreesWithR(
            SyntheticCohort kind,
            int people,
            int waves,
            double iptw,
            double tmle,
            double least,
            double most,
            double leastStabilised,
            double mostStabilised) {
        Cohort cohort = kind.generate(people, waves, 1);
        assertEstimates(cohort, iptw, tmle);
        Weighting weighting = new Weighting(cohort, false);
        assertThat(weighting.weights(false).getMin()).isCloseTo(least, withinPercentage(0.01));
        assertThat(weighting.weights(false).getMax()).isCloseTo(most, withinPercentage(0.01));
        assertThat(weighting.weights(true).getMin()).isCloseTo(leastStabilised, withinPercentage(0.01));
        assertThat(weighting.weights(true).getMax()).isCloseTo(mostStabilised, withinPercentage(0.01));
    }

    @Test
    void aWaveWithNoOutcomeIsLeftOut() {
        Wave last = WIDOWHOOD.wave(3);
        double[] blank = new double[WIDOWHOOD.people()];
        Arrays.fill(blank, Double.NaN);
        List<Wave> waves = new ArrayList<>(WIDOWHOOD.waves());
        waves.set(
                3,
                new Wave(
                        last.status(),
                        last.confounders(),
                        last.exposure(),
                        Column.numeric(last.outcome().name(), blank)));
        Weighting.Result without = new Weighting(
                        new Cohort(WIDOWHOOD.baseline(), waves.subList(0, 3), WIDOWHOOD.weights()), true)
                .bootstrap(2, 1, 1, () -> {});

        assertEstimates(
                new Cohort(WIDOWHOOD.baseline(), waves, WIDOWHOOD.weights()),
                without.iptw().estimate(),
                without.tmle().estimate());
    }

    @Test
    void agreesWithRWithoutConfounders() {
        assertEstimates(
                eachWave(w -> new Wave(w.status(), List.of(), w.exposure(), w.outcome())), -1.95348571, -2.19966753);
    }

    @Test
    void agreesWithROnABinaryOutcome() {
        assertEstimates(withOutcome(y -> y < 30 ? 1 : 0), 0.126066974, 0.103267108);
    }

    @Test
    void followsTheOutcomesUnits() {
        assertEstimates(withOutcome(y -> 1e8 - 2 * y), 2 * 2.39278415, 2 * 1.97808457);
    }

    @Test
    void aResampleIsTheEstimatorOnThosePeople() {
        int[] people = new SplittableRandom(1).ints(1059, 0, 1059).toArray();
        int[] times = new int[1059];
        Arrays.stream(people).forEach(person -> times[person]++);
        Weighting.Pooled resampled = new Weighting(WIDOWHOOD, true).resample(times);
        assertEstimates(Canonical.sorted(WIDOWHOOD).select(people), resampled.iptw(), resampled.tmle());
    }

    @Test
    void intervalsDependOnNeitherThreadsNorRowOrder() {
        Cohort reversed =
                WIDOWHOOD.select(IntStream.range(0, 1059).map(p -> 1058 - p).toArray());
        Weighting.Result result = run(WIDOWHOOD, 40, 1);
        assertThat(run(reversed, 40, 2)).isEqualTo(result);
        assertThat(result.tmle().estimate())
                .isBetween(result.tmle().lower(), result.tmle().upper());
    }

    @Test
    void countsResamplesThatLoseAWavesOnlyExposedPerson() {
        // With only the first score as a predictor, the one exposed person has unexposed neighbours.
        List<Wave> waves = WIDOWHOOD.waves().stream()
                .limit(2)
                .map(w -> new Wave(w.status(), List.of(), w.exposure(), w.outcome()))
                .toList();
        Cohort cohort = new Cohort(List.of(), waves, WIDOWHOOD.weights());
        int[] exposed = cohort.where(cohort.wave(1)::exposed);
        Cohort rare = cohort.select(cohort.where(p -> !cohort.wave(1).exposed(p) || p == exposed[1]));
        // A resample misses one person with probability 1/e: 147 of 400, with an sd of 10.
        assertThat(run(rare, 400, 1).iptw().failed()).isBetween(107, 187);
    }

    @Test
    void leavesOutAWaveWithNoNewExposure() {
        Cohort cohort = WIDOWHOOD.select(WIDOWHOOD.where(
                p -> !(WIDOWHOOD.atRisk(3, p) && WIDOWHOOD.wave(3).exposed(p))));
        Cohort shorter = new Cohort(cohort.baseline(), cohort.waves().subList(0, 3), cohort.weights());
        Weighting.Result expected = run(shorter, 0, 1);
        assertEstimates(cohort, expected.iptw().estimate(), expected.tmle().estimate());
        assertThat(new Weighting(cohort, true).warnings())
                .singleElement()
                .asString()
                .startsWith("Wave 3 has no newly");
    }

    @Test
    void refusesAnExposureThatTheHistoryDetermines() {
        Cohort cohort = eachWave(w -> new Wave(w.status(), List.of(w.exposure()), w.exposure(), w.outcome()));
        assertThatThrownBy(() -> new Weighting(cohort, true))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("wave 1 the history predicts exposure perfectly");
    }

    private static void assertEstimates(Cohort cohort, double iptw, double tmle) {
        Weighting.Result result = run(cohort, 0, 1);
        assertThat(result.iptw().estimate()).isCloseTo(iptw, within(1e-5));
        assertThat(result.tmle().estimate()).isCloseTo(tmle, within(1e-5));
    }

    private static Weighting.Result run(Cohort cohort, int resamples, int threads) {
        return new Weighting(cohort, true).bootstrap(resamples, 1, threads, () -> {});
    }

    private static Cohort withOutcome(DoubleUnaryOperator change) {
        return eachWave(w -> new Wave(
                w.status(),
                w.confounders(),
                w.exposure(),
                Column.numeric(
                        "y",
                        Arrays.stream(w.outcome().values())
                                .map(y -> Double.isNaN(y) ? y : change.applyAsDouble(y))
                                .toArray())));
    }

    private static Cohort eachWave(UnaryOperator<Wave> change) {
        return new Cohort(
                WIDOWHOOD.baseline(), WIDOWHOOD.waves().stream().map(change).toList(), WIDOWHOOD.weights());
    }
}

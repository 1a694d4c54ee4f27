package tauflow.estimand.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.causal.Outline;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.model.Link;

/**
 * The exposed have frailty higher by 1, and smoke with chance 0.7 against 0.3. These
 * are independent given the exposure, so leaving one out biases the contrast by its coefficient times that gap.
 */
class ConfounderBenchmarksTest {
    private static final int PEOPLE = 40_000;

    @ParameterizedTest
    @EnumSource(names = {"SAME_WAVE", "NEXT_WAVE"})
    void eachBenchmarkUndoesItsColumnsKnownBias(Protocol.Order order) {
        int wave = order == Protocol.Order.SAME_WAVE ? 1 : 0;
        List<Outline.Benchmark> found =
                ConfounderBenchmarks.of(cohort(order, latent -> latent), 0, new int[] {wave}, wave == 1, null);
        assertThat(found)
                .extracting(Outline.Benchmark::column)
                .startsWith("frailty", "smoker")
                .containsOnly("frailty", "smoker", "coin", "y");
        // Each has a standard error under 0.01.
        assertThat(found.get(0).xi()).isCloseTo(-0.8, within(0.03));
        assertThat(found.get(1).xi()).isCloseTo(0.5 * 0.4, within(0.03));
        assertThat(found.get(2).xi()).isCloseTo(0, within(0.03));
    }

    @Test
    void aBinaryOutcomeIsBenchmarkedOnItsLinksScale() {
        Cohort cohort = cohort(Protocol.Order.SAME_WAVE, latent -> latent > 0 ? 1 : 0);
        // A linear yardstick for a probit: held to a tenth, where the risk scale would give about a third of the value.
        assertThat(ConfounderBenchmarks.of(cohort, 0, new int[] {1}, true, Link.PROBIT)
                        .get(0)
                        .xi())
                .isCloseTo(-0.8, within(0.08));
    }

    @Test
    void tooFewPeopleGiveNoBenchmark() {
        Cohort few = cohort(Protocol.Order.SAME_WAVE, latent -> latent)
                .select(IntStream.range(0, 12).toArray());
        assertThat(ConfounderBenchmarks.of(few, 0, new int[] {1}, true, null)).isEmpty();
    }

    private static Cohort cohort(Protocol.Order order, DoubleUnaryOperator observe) {
        Random random = new Random(1);
        double[] z = column(p -> random.nextBoolean() ? 1 : 0);
        double[] frailty = column(p -> z[p] + random.nextGaussian());
        double[] smoker = column(p -> random.nextDouble() < 0.3 + 0.4 * z[p] ? 1 : 0);
        double[] coin = column(p -> random.nextGaussian());
        double[] y = column(p -> observe.applyAsDouble(
                -0.3 * z[p] + 0.8 * frailty[p] - 0.5 * smoker[p] + 0.3 * coin[p] + random.nextGaussian()));
        Status[] seen = new Status[PEOPLE];
        Arrays.fill(seen, Status.SEEN);
        boolean same = order == Protocol.Order.SAME_WAVE;
        double[] unrelated = column(p -> random.nextGaussian());
        Wave first = new Wave(
                seen,
                List.of(Column.numeric("frailty", same ? unrelated : frailty)),
                Column.numeric("z", same ? new double[PEOPLE] : z),
                Column.numeric("y", column(p -> observe.applyAsDouble(random.nextGaussian()))));
        // Where the exposure acts at the next wave, that wave's confounder follows it, and must not be adjusted for.
        Wave second = new Wave(
                seen,
                List.of(Column.numeric("frailty", same ? frailty : y)),
                Column.numeric("z", z),
                Column.numeric("y", y));
        return new Cohort(
                List.of(Column.numeric("coin", coin), new Column("smoker", smoker, List.of("no", "yes"))),
                List.of(first, second),
                column(p -> 1),
                new Protocol(order, false, false, List.of(), List.of()));
    }

    private static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, PEOPLE).mapToDouble(value).toArray();
    }
}

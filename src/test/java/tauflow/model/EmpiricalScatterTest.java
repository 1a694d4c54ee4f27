package tauflow.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.random.Key;

/** A bin has 625 rows, so a share from it has a standard error of at most 0.02. The draws add under 0.003. */
class EmpiricalScatterTest {
    private static final int ROWS = 20_000;
    private static final int BLOCKS = 64;

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aLogNormalNumberKeepsItsSkewAndItsGrowingSpread() {
        Scatter scatter = learn(1, 9, (mean, noise) -> mean * Math.exp(0.6 * noise - 0.18));

        for (double mean : new double[] {2, 8}) {
            double[] drawn = draws(scatter, mean);
            assertThat(average(drawn)).isCloseTo(mean, within(0.02 * mean));
            // Φ(0.3) of a log-normal with this sd lies below its mean, and Φ(-0.86) below half of it.
            assertThat(share(drawn, Double.NEGATIVE_INFINITY, mean)).isCloseTo(0.618, within(0.05));
            assertThat(share(drawn, Double.NEGATIVE_INFINITY, mean / 2)).isCloseTo(0.196, within(0.05));
        }
    }

    @Test
    void aScaleKeepsToItsStepsAndToTheMeanThatIsWanted() {
        Scatter scatter = learn(2, 4, (mean, noise) -> Math.max(1, Math.min(5, Math.round(mean + 0.7 * noise))));

        for (double mean : new double[] {1.2, 2.5, 3.3, 4.9}) {
            double[] drawn = draws(scatter, mean);
            assertThat(Arrays.stream(drawn).allMatch(value -> value == Math.rint(value) && value >= 1 && value <= 5))
                    .isTrue();
            assertThat(average(drawn)).isCloseTo(mean, within(0.02));
        }
    }

    @Test
    void aCeilingIsHeapedAndNeverPassed() {
        Scatter scatter = learn(20, 32, (mean, noise) -> Math.min(30, mean + 2 * noise));
        // The mean of min(30, Normal(30, 2²)) is 30 - 2 φ(0).
        double[] drawn = draws(scatter, 29.2);

        assertThat(Arrays.stream(drawn).max().orElseThrow()).isEqualTo(30);
        assertThat(share(drawn, 30, 31)).isCloseTo(0.5, within(0.08));
        assertThat(draws(scatter, 40)).containsOnly(30);
    }

    @Test
    void beyondTheFittedMeansTheErrorsGoOnAsTheyWere() {
        double[] drawn = draws(learn(0, 10, Double::sum), 25);

        assertThat(average(drawn)).isCloseTo(25, within(0.03));
        assertThat(share(drawn, 24, 26)).isCloseTo(0.683, within(0.05));
    }

    private Scatter learn(double from, double to, DoubleBinaryOperator value) {
        double[] means = random.doubles(ROWS, from, to).toArray();
        return new EmpiricalScatter(
                Arrays.stream(means)
                        .map(mean -> value.applyAsDouble(mean, random.nextGaussian()))
                        .toArray(),
                means);
    }

    private static double[] draws(Scatter scatter, double mean) {
        float[] means = new float[Surface.BLOCK];
        Arrays.fill(means, (float) mean);
        return IntStream.range(0, BLOCKS)
                .boxed()
                .flatMapToDouble(block -> {
                    float[] out = new float[Surface.BLOCK];
                    scatter.draw(means, Key.of(block), new float[Surface.BLOCK], out);
                    return IntStream.range(0, out.length).mapToDouble(i -> out[i]);
                })
                .toArray();
    }

    private static double average(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static double share(double[] values, double from, double below) {
        return (double) Arrays.stream(values)
                        .filter(value -> value >= from && value < below)
                        .count()
                / values.length;
    }
}

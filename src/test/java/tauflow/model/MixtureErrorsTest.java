package tauflow.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tauflow.bart.BartModel;
import tauflow.bart.EffectForest;
import tauflow.bart.SplitPrior;
import tauflow.linear.LinearModel;
import tauflow.random.Key;
import tauflow.summary.Estimate;
import tauflow.summary.Samples;

/** y = 10 + 2x + z + e, where e is -1 three times in four and 3 otherwise, plus a normal of sd 0.5. */
class MixtureErrorsTest {
    private static final int ROWS = 1500;
    private static final double[] ORIGINS = {0, 0};
    private static final double SD = Math.sqrt(3.25);

    private static Rows rows() {
        SplittableRandom random = new SplittableRandom(3);
        double[] x = random.doubles(ROWS).toArray();
        double[] z = random.ints(ROWS, 0, 2).asDoubleStream().toArray();
        double[] y = new double[ROWS];
        Arrays.setAll(y, row -> 10 + 2 * x[row] + z[row] + (row % 4 == 0 ? 3 : -1) + 0.5 * random.nextGaussian());
        return new Rows(y, new double[][] {x, z});
    }

    static Stream<Arguments> models() {
        Rows rows = rows();
        return Stream.of(
                        Named.of("linear", new LinearModel(rows, Likelihood.MIXTURE)),
                        Named.of("forest", new BartModel(rows, Likelihood.MIXTURE, 20, SplitPrior.UNIFORM)),
                        Named.of(
                                "effect forest",
                                new EffectForest(
                                        rows, 1, Likelihood.MIXTURE, 20, SplitPrior.UNIFORM, Key.of(1).stream())))
                .flatMap(model -> Stream.of(Arguments.of(model, false), Arguments.of(model, true)));
    }

    /** With normal errors the effect's sd would be 2 SD / √ROWS, or 0.093. Knowing each row's component makes it 0.026. */
    @ParameterizedTest
    @MethodSource("models")
    void theErrorsShapeIsLearntAndSharpensTheEffect(ResumableModel model, boolean resumed) {
        Rows rows = rows();
        UniformRandomProvider random = Key.of(2).stream();
        Sampler sampler = model.start(random);
        List<ModelDraw> draws = new ArrayList<>();
        for (int sweep = -300; sweep < 300; sweep++) {
            sampler = resumed && sweep % 10 == 5 ? model.resume(rows, sampler.draw(), random) : sampler;
            sampler.sweep();
            if (sweep >= 0 && sweep % 5 == 0) {
                draws.add(sampler.draw());
            }
        }
        Estimate effect = over(
                draws,
                draw -> Samples.mean(Predictions.of(model.difference(draw, exposure(1), exposure(0)), rows, ORIGINS)));
        assertThat(effect.sd()).isLessThan(0.04);
        assertThat(effect.mean()).isCloseTo(1, within(3 * 0.026));

        // The function is the mean, and not the commoner component's.
        assertThat(over(
                                draws,
                                draw -> Samples.mean(Predictions.of(
                                        model.surface(draw, Predictions.direct(ORIGINS)), rows, ORIGINS)))
                        .mean())
                .isCloseTo(Samples.mean(rows.response()), within(0.05));
        assertThat(over(draws, ModelDraw::sigma).mean()).isCloseTo(SD, within(0.1));
        // Three quarters of the errors lie below the gap at 1, and Φ(0.674) is 0.75.
        assertThat(over(draws, draw -> ErrorLaw.of(Likelihood.MIXTURE, draw).standardised(1))
                        .mean())
                .isCloseTo(0.674, within(0.05));
    }

    @Test
    void bothWaysOfDrawingErrorsFollowTheDensity() {
        double[] shares = {0.75, 0.25, 0, 0, 0, 0, 0, 0};
        ErrorLaw errors = new NormalMixture(
                shares, new double[] {4, 8, 0, 0, 0, 0, 0, 0}, new double[] {0.5, 1, 1, 1, 1, 1, 1, 1});
        assertThat(errors.centre()).isEqualTo(5);
        assertThat(errors.logDensity(-1) - errors.logDensity(3)).isCloseTo(Math.log(6), within(1e-3));

        float[] block = new float[20_000];
        errors.add(new float[block.length], Key.of(4), new float[block.length], block);
        ContinuousSampler sampler = errors.sampler(Key.of(4).stream());
        for (double[] drawn : List.of(
                IntStream.range(0, block.length).mapToDouble(i -> block[i]).toArray(),
                sampler.samples(block.length).toArray())) {
            // The standard errors are 0.013 for the mean, and 0.035 for the variance.
            assertThat(Samples.mean(drawn)).isCloseTo(0, within(0.05));
            assertThat(Samples.variance(drawn)).isCloseTo(3 + 0.75 * 0.25 + 0.25, within(0.14));
        }
    }

    private static Binding exposure(double z) {
        return new Binding(new int[] {0, 1}, ORIGINS, new double[] {Double.NaN, z}, 0);
    }

    private static Estimate over(List<ModelDraw> draws, ToDoubleFunction<ModelDraw> quantity) {
        return Estimate.of(draws.stream().mapToDouble(quantity).toArray());
    }
}

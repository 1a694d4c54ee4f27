package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Predictions;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.random.Key;
import tauflow.summary.Samples;

/** The effect forest on one regression with four uniform predictors and a confounded exposure, which comes last. */
class EffectForestTest {
    private static final int EXPOSURE = 4;
    private static final double[] ORIGINS = {0.5, -3, 0, 0.25, 0};

    @Test
    void theExposedSurfaceLessTheUnexposedIsTheDifference() {
        Rows rows = rows(300, x -> 3 * x[0] + x[1], x -> 1 + x[2], 1);
        EffectForest model = model(rows, List.of(2));
        ModelDraw draw = draws(model, 1).get(0);
        double[] exposed = Predictions.of(model.surface(draw, fixedAt(1)), rows, ORIGINS);
        double[] unexposed = Predictions.of(model.surface(draw, fixedAt(0)), rows, ORIGINS);
        double[] difference = Predictions.of(model.difference(draw, fixedAt(1), fixedAt(0)), rows, ORIGINS);
        double[] observed = Predictions.of(model.surface(draw, Predictions.direct(ORIGINS)), rows, ORIGINS);
        for (int row = 0; row < exposed.length; row++) {
            assertThat(exposed[row] - unexposed[row]).isCloseTo(difference[row], within(1e-5));
            assertThat(observed[row]).isEqualTo((rows.columns()[EXPOSURE][row] == 1 ? exposed : unexposed)[row]);
        }
    }

    /** σ is drawn from the sampler's own residuals, so it matches the surface's only if the two are one function. */
    @Test
    void theSurfaceIsTheFunctionThatWasFitted() {
        Rows rows = rows(2000, x -> 100 + 30 * x[1] + 4 * Math.sin(9 * x[0]), x -> 5 + 10 * x[2], 1);
        EffectForest model = model(rows, List.of());
        ModelDraw draw = draws(model, 1).get(0);
        double[] fit = Predictions.of(model.surface(draw, Predictions.direct(ORIGINS)), rows, ORIGINS);
        double squares = IntStream.range(0, fit.length)
                .mapToDouble(row -> Math.pow(rows.response()[row] - fit[row], 2))
                .sum();
        // Given the residuals, σ's draw has a relative sd of 1 / √(2 × 2,000), or 1.6%.
        assertThat(Math.sqrt(squares / fit.length) / draw.sigma()).isCloseTo(1, within(0.05));
        assertThat(draw.sigma()).isCloseTo(1, within(0.15));
    }

    @Test
    void theSmallForestGrowsToFitAnEffectThatNoLineCan() {
        ToDoubleFunction<double[]> bump = x -> Math.abs(x[2] - 0.5) < 0.2 ? 2.5 : 0;
        Rows rows = rows(1000, x -> 3 * x[0], bump, 1);
        double[] effects = meanEffects(rows, model(rows, List.of()));
        double squares = IntStream.range(0, effects.length)
                .mapToDouble(row -> Math.pow(effects[row] - bump.applyAsDouble(person(rows, row)), 2))
                .sum();
        // The best line misses by the bump's own sd, 1.22. The forest must explain three quarters of that variance.
        assertThat(Math.sqrt(squares / effects.length)).isLessThan(0.61);
    }

    @Test
    void anEffectFarLargerThanTheNoiseIsNotShrunkAway() {
        Rows rows = rows(400, x -> 20 * x[0] - 30 * x[1], x -> 50, 0.01);
        assertThat(Samples.mean(meanEffects(rows, model(rows, List.of())))).isCloseTo(50, within(0.5));
    }

    @Test
    void usageCreditsAPredictorThatOnlyALinearTermCarries() {
        EffectForest model = model(rows(500, x -> 20 * x[3], x -> 1, 1), List.of());
        double[] usage = model.usage(draws(model, 1).get(0));
        assertThat(Arrays.stream(usage).sum()).isCloseTo(1, within(1e-12));
        // Its term has an sd of 5.8, and the exposure's is under 0.5.
        assertThat(usage[3]).isGreaterThan(0.7);
    }

    private static Rows rows(
            int count, ToDoubleFunction<double[]> prognosis, ToDoubleFunction<double[]> effect, double sigma) {
        SplittableRandom random = new SplittableRandom(5);
        Rows rows = new Rows(new double[count], new double[EXPOSURE + 1][count]);
        for (int row = 0; row < count; row++) {
            double[] x = random.doubles(EXPOSURE + 1).toArray();
            x[EXPOSURE] = random.nextGaussian() < 2 * x[0] - 1.5 ? 1 : 0;
            for (int k = 0; k < x.length; k++) {
                rows.columns()[k][row] = x[k];
            }
            rows.response()[row] =
                    prognosis.applyAsDouble(x) + x[EXPOSURE] * effect.applyAsDouble(x) + sigma * random.nextGaussian();
        }
        return rows;
    }

    private static double[] person(Rows rows, int row) {
        return Arrays.stream(rows.columns()).mapToDouble(column -> column[row]).toArray();
    }

    private static EffectForest model(Rows rows, List<Integer> modifiers) {
        return new EffectForest(
                rows, EXPOSURE, modifiers, Likelihood.NORMAL, 50, SplitPrior.UNIFORM, Key.of(1).stream());
    }

    private static List<ModelDraw> draws(EffectForest model, int count) {
        Sampler sampler = model.start(Key.of(2).stream());
        IntStream.range(0, 600).forEach(sweep -> sampler.sweep());
        return Stream.generate(() -> {
                    IntStream.range(0, 5).forEach(sweep -> sampler.sweep());
                    return sampler.draw();
                })
                .limit(count)
                .toList();
    }

    private static double[] meanEffects(Rows rows, EffectForest model) {
        List<ModelDraw> draws = draws(model, 40);
        double[] means = new double[rows.response().length];
        for (ModelDraw draw : draws) {
            double[] effects = Predictions.of(model.difference(draw, fixedAt(1), fixedAt(0)), rows, ORIGINS);
            Arrays.setAll(means, row -> means[row] + effects[row] / draws.size());
        }
        return means;
    }

    private static Binding fixedAt(double exposure) {
        Binding binding = Predictions.direct(ORIGINS);
        binding.fixed()[EXPOSURE] = exposure;
        return binding;
    }
}

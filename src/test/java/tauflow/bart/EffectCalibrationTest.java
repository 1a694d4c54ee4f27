package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.GoodnessOfFit;
import tauflow.Slow;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Sampler;
import tauflow.random.Key;

/** {@link CalibrationTest} for the effect forest's sampler, with its linear terms and the unknown sizes of its forests. */
@Slow
class EffectCalibrationTest {
    private static final int REPLICATES = 600;
    private static final int DRAWS = 9;
    private static final int THIN = 60;
    private static final int ROWS = 25;
    private static final int TREES = 2;
    /** For each of the 18 rank histograms, so about 1 in 55 for the class. */
    private static final double FALSE_ALARM = 0.001;

    private static final double UNIT = StepScale.STEPS_IN_PROBIT;
    private static final ForestPrior FOREST = new ForestPrior(TREES, 0.95, 2, 0.2 * UNIT, SplitPrior.UNIFORM);
    private static final List<Slope> SLOPES = List.of(Slope.constant(0.3 * UNIT), new Slope(1, 0.5, 0.6 * UNIT, 0, 1));

    private final SplittableRandom random = new SplittableRandom(12);
    private final PriorDraws prior = PriorDraws.over(ROWS, random);
    private final double[] centredExposure = IntStream.range(0, ROWS)
            .mapToDouble(row -> row % 2 - prior.columns()[0][row])
            .toArray();

    @ParameterizedTest
    @ValueSource(strings = {"normal", "t", "probit"})
    void theTruthsRankIsUniform(String errors) {
        Likelihood likelihood = Map.of(
                        "normal", Likelihood.NORMAL, "t", Likelihood.student(3), "probit", Likelihood.BINARY)
                .get(errors);
        long[][] ranks = new long[6][DRAWS + 1];
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            Curve prognosis = fromPrior();
            Curve effect = fromPrior();
            double sigma = likelihood.binary() ? 1 : 0.5 * prior.spread(8);
            Sampler sampler = sampler(
                    likelihood,
                    replicate,
                    row -> at(prognosis, row)
                            + centredExposure[row] * at(effect, row)
                            + sigma * prior.noise(likelihood));
            double[] actual = statistics(prognosis, effect, sigma);
            int[] below = new int[actual.length];
            for (int sweep = -3 * THIN + 1; sweep <= DRAWS * THIN; sweep++) {
                sampler.sweep();
                if (sweep > 0 && sweep % THIN == 0) {
                    ModelDraw draw = sampler.draw();
                    double[] drawn = statistics(part(draw, 1), part(draw, 0), draw.sigma());
                    Arrays.setAll(below, k -> below[k] + (drawn[k] < actual[k] ? 1 : 0));
                }
            }
            IntStream.range(0, below.length).forEach(k -> ranks[k][below[k]]++);
        }
        for (long[] histogram : ranks) {
            assertThat(GoodnessOfFit.uniformPValue(histogram))
                    .as("ranks %s", Arrays.deepToString(ranks))
                    .isGreaterThan(FALSE_ALARM);
        }
    }

    private Sampler sampler(Likelihood likelihood, int seed, IntToDoubleFunction response) {
        StepScale scale = new StepScale(likelihood.binary() ? -0.5 : 0, 1 / UNIT);
        double[] y = IntStream.range(0, ROWS)
                .mapToDouble(row -> scale.centre() + response.applyAsDouble(row))
                .toArray();
        double[] target = likelihood.binary()
                ? Arrays.stream(y).map(latent -> latent > 0 ? 1 : 0).toArray()
                : scale.steps(y);
        double[] ones = DoubleStream.generate(() -> 1).limit(ROWS).toArray();
        return new SlopedSumSampler(
                new BartModel.Setup(
                        prior.bins(), scale, target, FOREST, new VariancePrior(8, 0.25 * UNIT * UNIT, UNIT * UNIT)),
                List.of(
                        SlopedForest.of(prior.bins(), FOREST, SLOPES, prior.columns(), ones),
                        SlopedForest.of(prior.bins(), FOREST, SLOPES, prior.columns(), centredExposure)),
                likelihood,
                false,
                null,
                Key.of(seed).stream());
    }

    private Curve fromPrior() {
        return new Curve(
                prior.forest(TREES, FOREST.leafSd() * prior.spread(3)),
                SLOPES.get(0).scale() * prior.spread(3) * random.nextGaussian(),
                SLOPES.get(1).scale() * prior.spread(3) * random.nextGaussian());
    }

    private static Curve part(ModelDraw draw, int index) {
        return new Curve(
                Tree.of(Forest.unpack(draw.trees())).subList(index * TREES, (index + 1) * TREES),
                draw.coefficients()[2 * index],
                draw.coefficients()[2 * index + 1]);
    }

    private double at(Curve curve, int row) {
        return (Tree.sum(curve.trees(), prior.columns(), row, prior.bins())
                        + curve.constant()
                        + curve.slope() * (prior.columns()[1][row] - 0.5))
                / UNIT;
    }

    /** Sizes are among them, as a prior of the wrong width leaves a signed value's rank nearly uniform. */
    private double[] statistics(Curve prognosis, Curve effect, double sigma) {
        return DoubleStream.of(
                        at(prognosis, 0),
                        IntStream.range(0, ROWS)
                                .mapToDouble(row -> at(effect, row))
                                .sum(),
                        Math.abs(effect.slope()),
                        Math.abs(Tree.sum(effect.trees(), prior.columns(), 0, prior.bins())),
                        Math.abs(prognosis.constant()),
                        sigma)
                .map(value -> value + 1e-7 * random.nextDouble())
                .toArray();
    }

    private record Curve(List<Tree> trees, double constant, double slope) {}
}

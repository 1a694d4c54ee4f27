package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tauflow.GoodnessOfFit;
import tauflow.Slow;
import tauflow.law.Links;
import tauflow.model.ErrorLaw;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.ModelDraw;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.random.Key;

/**
 * Simulation-based calibration of a forest whose rows change between sweeps. A predictor is hidden, more often where
 * the response is high, and is drawn from its conditional posterior in turn with the forest. Rows are so few that many
 * trees have an empty leaf.
 */
@Slow
class ResumedCalibrationTest {
    private static final int REPLICATES = 500;
    private static final int DRAWS = 9;
    private static final int THIN = 15;
    private static final int ROWS = 12;
    private static final int TREES = 3;
    /** For each of the 12 rank histograms. */
    private static final double FALSE_ALARM = 0.001;

    private static final double UNIT = StepScale.STEPS_IN_PROBIT;
    private static final double LEAF_SD = 0.6;

    private final SplittableRandom random = new SplittableRandom(12);
    private final PriorDraws prior = PriorDraws.over(ROWS, random);

    static Stream<Likelihood> likelihoods() {
        return Stream.of(Likelihood.NORMAL, Likelihood.student(3), Likelihood.BINARY);
    }

    @ParameterizedTest
    @MethodSource("likelihoods")
    void theRanksOfTheForestAndOfTheBlanksAreUniform(Likelihood likelihood) {
        BartModel model = new BartModel(
                new BartModel.Setup(
                        prior.bins(),
                        new StepScale(0, 1 / UNIT),
                        new double[ROWS],
                        new ForestPrior(TREES, 0.95, 2, LEAF_SD * UNIT, SplitPrior.UNIFORM),
                        new VariancePrior(8, 0.25 * UNIT * UNIT, UNIT * UNIT)),
                likelihood);
        long[][] ranks = new long[4][DRAWS + 1];
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            List<Tree> truth = prior.forestWithEmptyLeaves(TREES, LEAF_SD * UNIT);
            double sigma = likelihood.binary() ? 1 : 0.5 * prior.spread(8);
            double[][] x = {random.doubles(ROWS).toArray(), prior.columns()[1]};
            double[] y = IntStream.range(0, ROWS)
                    .mapToDouble(row -> fit(truth, x, row) + sigma * prior.noise(likelihood))
                    .map(value -> !likelihood.binary() ? value : value > 0 ? 1 : 0)
                    .toArray();
            double[] actual = statistics(truth, sigma, x, y);
            int[] hidden = IntStream.range(0, ROWS)
                    .filter(row -> row == 0 || random.nextDouble() < (y[row] > 0.5 ? 0.6 : 0.2))
                    .toArray();
            Arrays.stream(hidden).forEach(row -> x[0][row] = random.nextDouble());

            int[] below = new int[actual.length];
            UniformRandomProvider stream = Key.of(replicate).stream();
            ModelDraw draw = null;
            for (int round = -3 * THIN + 1; round <= DRAWS * THIN; round++) {
                Sampler sampler = model.resume(new Rows(y, x), draw, stream);
                IntStream.range(0, 3).forEach(sweep -> sampler.sweep());
                draw = sampler.draw();
                List<Tree> trees = Tree.of(Forest.unpack(draw.trees()));
                for (int row : hidden) {
                    double before = x[0][row];
                    double log = logLikelihood(likelihood, draw, y[row], fit(trees, x, row));
                    x[0][row] = random.nextDouble();
                    if (Math.log(random.nextDouble())
                            > logLikelihood(likelihood, draw, y[row], fit(trees, x, row)) - log) {
                        x[0][row] = before;
                    }
                }
                if (round > 0 && round % THIN == 0) {
                    double[] drawn = statistics(trees, draw.sigma(), x, y);
                    Arrays.setAll(below, k -> below[k] + (drawn[k] < actual[k] ? 1 : 0));
                }
            }
            IntStream.range(0, below.length).forEach(k -> ranks[k][below[k]]++);
        }
        for (long[] histogram : ranks) {
            assertThat(GoodnessOfFit.uniformPValue(histogram))
                    .as("ranks %s", Arrays.toString(histogram))
                    .isGreaterThan(FALSE_ALARM);
        }
    }

    private static double logLikelihood(Likelihood likelihood, ModelDraw draw, double y, double fit) {
        return likelihood.binary()
                ? Math.log(Links.probability(Link.PROBIT, y == 1 ? fit : -fit))
                : ErrorLaw.of(likelihood, draw).logDensity(y - fit);
    }

    private double fit(List<Tree> trees, double[][] x, int row) {
        return Tree.sum(trees, x, row, prior.bins()) / UNIT;
    }

    /** A blank, how well the forest fits, its size and σ. Jitter breaks ties at random. */
    private double[] statistics(List<Tree> trees, double sigma, double[][] x, double[] y) {
        double agreement = IntStream.range(0, ROWS)
                .mapToDouble(row -> (y[row] - 0.5) * fit(trees, x, row))
                .sum();
        return DoubleStream.of(
                        x[0][0],
                        agreement,
                        trees.stream().mapToInt(Tree::leaves).sum(),
                        sigma)
                .map(value -> value + 1e-7 * random.nextDouble())
                .toArray();
    }
}

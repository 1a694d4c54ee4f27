package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.GoodnessOfFit;
import tauflow.Slow;
import tauflow.causal.Moments;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Sampler;
import tauflow.random.Key;

/**
 * Simulation-based calibration (Talts et al. 2018): with data drawn from the prior, the truth's rank among the
 * posterior draws is uniform. Cut points, scale and hyperparameters are fixed, since the data would otherwise set them.
 */
@Slow
class CalibrationTest {
    private static final int REPLICATES = 1000;
    private static final int DRAWS = 9;
    private static final int THIN = 50;
    private static final int ROWS = 25;
    private static final int TREES = 3;
    /** For each of the 12 rank histograms, so about 1 in 80 for the class. */
    private static final double FALSE_ALARM = 0.001;

    private static final double UNIT = StepScale.STEPS_IN_PROBIT;
    private static final double LEAF_SD = 0.6;
    private static final VariancePrior VARIANCE = new VariancePrior(8, 0.25 * UNIT * UNIT, UNIT * UNIT);

    private final SplittableRandom random = new SplittableRandom(11);
    private final PriorDraws prior = PriorDraws.over(ROWS, random);
    private final double[][] columns = prior.columns();
    private final Bins bins = prior.bins();

    @Test
    void continuous() {
        assertCalibrated(Likelihood.NORMAL);
    }

    @Test
    void student() {
        assertCalibrated(Likelihood.student(3));
    }

    @Test
    void probit() {
        assertCalibrated(Likelihood.BINARY);
    }

    private void assertCalibrated(Likelihood likelihood) {
        StepScale scale = new StepScale(likelihood.binary() ? -0.5 : 0, 1 / UNIT);
        long[][] ranks = new long[4][DRAWS + 1];
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            List<Tree> truth = prior.forest(TREES, LEAF_SD * UNIT);
            double sigma = likelihood.binary() ? 1 : 0.5 * prior.spread(8);
            double[] y = new double[ROWS];
            for (int row = 0; row < ROWS; row++) {
                double noise = prior.noise(likelihood);
                y[row] = scale.centre() + Tree.sum(truth, columns, row, bins) / UNIT + sigma * noise;
            }
            double[] target = likelihood.binary()
                    ? Arrays.stream(y).map(latent -> latent > 0 ? 1 : 0).toArray()
                    : scale.steps(y);
            BartModel.Setup setup = new BartModel.Setup(
                    bins, scale, target, new ForestPrior(TREES, 0.95, 2, LEAF_SD * UNIT, SplitPrior.UNIFORM), VARIANCE);
            Sampler sampler = new BartModel(setup, likelihood).start(Key.of(replicate).stream());
            double[] actual = statistics(truth, sigma);
            int[] below = new int[actual.length];
            for (int sweep = -3 * THIN + 1; sweep <= DRAWS * THIN; sweep++) {
                sampler.sweep();
                if (sweep > 0 && sweep % THIN == 0) {
                    ModelDraw draw = sampler.draw();
                    double[] drawn = statistics(Tree.of(Forest.unpack(draw.trees())), draw.sigma());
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

    /** A fitted value, the fit's spread, the forest's size and σ. Jitter breaks ties at random. */
    private double[] statistics(List<Tree> trees, double sigma) {
        double[] fit = IntStream.range(0, ROWS)
                .mapToDouble(row -> Tree.sum(trees, columns, row, bins))
                .toArray();
        return DoubleStream.of(
                        fit[0],
                        Moments.of(fit).sd(),
                        trees.stream().mapToInt(Tree::leaves).sum(),
                        sigma)
                .map(value -> value + 1e-7 * random.nextDouble())
                .toArray();
    }
}

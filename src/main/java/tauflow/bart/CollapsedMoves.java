package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.Combinations;
import tauflow.linear.Cholesky;

/**
 * Metropolis moves of a probit's linear terms, with its latent normals integrated out. Given those normals, every row
 * constrains a slope, though only the events are informative. So with rare events a Gibbs sampler mixes slowly, and a
 * short chain stays near its start and understates the posterior variance. The latent normals must be drawn anew after
 * these moves.
 */
final class CollapsedMoves {
    private static final double RARE = 0.02;
    /** A move costs a pass over the rows. A sweep makes one for every few slopes, and more where the rows are few. */
    private static final int SLOPES_A_MOVE = 3;

    private static final int ROWS_A_SWEEP = 60_000;
    private static final int MOST_MOVES = 24;
    /** In posterior sds; the best size for a random walk in one dimension (Gelman, Roberts and Gilks 1996). */
    private static final double STEP = 2.4;

    private static final double UNIT = 1.0 / StepScale.STEPS_IN_PROBIT;

    private final SlopeSampler slopes;
    private final LatentNoise latent;
    private final int attempts;
    private final double offset;
    private final Period[] periods;
    /** Of the approximate posterior precision. It gives directions along which the slopes are nearly independent. */
    private final Cholesky precision;

    private final double[] move;
    private final float[] factors;
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;

    CollapsedMoves(
            BartModel.Setup setup,
            SlopedForest function,
            SlopeSampler slopes,
            LatentNoise latent,
            UniformRandomProvider random) {
        this.slopes = slopes;
        this.latent = latent;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        attempts = Math.min(
                MOST_MOVES,
                Math.max(1 + function.slopes().size() / SLOPES_A_MOVE, ROWS_A_SWEEP / setup.target().length));
        offset = setup.scale().centre();
        periods = function.terms().stream()
                .map(terms -> new Period(terms, setup.target()))
                .toArray(Period[]::new);
        move = new double[function.slopes().size()];
        factors = new float[move.length];
        precision = new Cholesky(move.length);
        precision.factor(precision(function.terms(), setup.target()));
    }

    static boolean rare(double[] response) {
        double share = Arrays.stream(response).average().orElseThrow();
        return Math.min(share, 1 - share) < RARE;
    }

    /** Each event has about the information of 1 + offset² normal rows, and the other rows have almost none. */
    private double[][] precision(List<SlopedForest.Terms> byPeriod, double[] response) {
        double rarer = offset < 0 ? 1 : 0;
        double information = (1 + offset * offset) * UNIT * UNIT;
        double[][] lower = new double[move.length][move.length];
        IntStream.range(0, move.length).forEach(k -> lower[k][k] = 1);
        for (SlopedForest.Terms terms : byPeriod) {
            for (int i = 0; i < terms.rows().length; i++) {
                for (int k = 0; response[terms.rows()[i]] == rarer && k < move.length; k++) {
                    for (int other = 0; other <= k; other++) {
                        lower[k][other] += information * terms.columns()[k][i] * terms.columns()[other][i];
                    }
                }
            }
        }
        return lower;
    }

    void run(double[] residuals) {
        double current = 0;
        for (Period period : periods) {
            current += period.load(residuals);
        }
        for (int attempt = 0; attempt < attempts; attempt++) {
            Arrays.fill(move, 0);
            int last = random.nextInt(move.length);
            move[last] = STEP * normal.sample();
            precision.solveUpper(move);
            for (int k = 0; k <= last; k++) {
                factors[k] = (float) (UNIT * move[k]);
            }
            double proposed = 0;
            for (Period period : periods) {
                proposed += period.propose(last + 1);
            }
            if (StrictMath.log(random.nextDouble()) < proposed - current + slopes.priorGain(move)) {
                current = proposed;
                slopes.move(move);
                for (Period period : periods) {
                    period.accept();
                }
            }
        }
        slopes.settle(residuals);
    }

    /** One period's rows. Its methods return their log likelihood. */
    private final class Period {
        private final SlopedForest.Terms terms;
        /** +1 where the response is 1, -1 where it is 0, and 0 in the padding, which so adds only a constant. */
        private final float[] signs;

        private final float[] chances;
        private float[] index;
        private float[] proposed;

        Period(SlopedForest.Terms terms, double[] response) {
            this.terms = terms;
            signs = new float[terms.columns()[0].length];
            for (int i = 0; i < terms.rows().length; i++) {
                signs[i] = response[terms.rows()[i]] > 0 ? 1 : -1;
            }
            chances = new float[signs.length];
            index = new float[signs.length];
            proposed = new float[signs.length];
        }

        double load(double[] residuals) {
            int[] rows = terms.rows();
            for (int i = 0; i < rows.length; i++) {
                index[i] = (float) (offset + UNIT * latent.fit(rows[i], residuals));
            }
            return logLikelihood(index);
        }

        /** @param moved how many of the first slopes the move changes */
        double propose(int moved) {
            System.arraycopy(index, 0, proposed, 0, index.length);
            Combinations.add(terms.columns(), factors, moved, proposed);
            return logLikelihood(proposed);
        }

        void accept() {
            float[] spare = index;
            index = proposed;
            proposed = spare;
        }

        /** Chances are multiplied, so that one logarithm serves many rows. None is under 1e-16. */
        private double logLikelihood(float[] fits) {
            BlockKernels.BEST.multiply(fits, signs, chances);
            BlockKernels.BEST.normalCdf(chances, chances);
            double log = 0;
            double product = 1;
            for (int i = 0; i < chances.length; i += 4) {
                product *= (double) (chances[i] * chances[i + 1]) * (chances[i + 2] * chances[i + 3]);
                if (product < 1e-200) {
                    log += StrictMath.log(product);
                    product = 1;
                }
            }
            return log + StrictMath.log(product);
        }
    }
}

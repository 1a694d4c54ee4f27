package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.Combinations;

/**
 * Gibbs sampling of linear terms, one slope at a time, so that the cost grows only with their number. Each has a t
 * prior, as a scale mixture of normals: it shrinks noise, and lets a strong signal through.
 *
 * <p>With several periods, that prior is on the slope that they share. Each period's own is normal about it, with an
 * unknown variance, so the data decide how far each slope is pooled. Coefficients are in units of their priors' scales.
 */
final class SlopeSampler {
    private static final double DEGREES_OF_FREEDOM = 3;
    /** Of the inverse-χ² prior on a slope's variance between periods. Its long tail lets a real difference through. */
    private static final double VARIATION_DEGREES_OF_FREEDOM = 1;

    private final List<Slope> slopes;
    private final Period[] periods;
    private final double[] shared;
    private final ContinuousSampler normal;
    private final ContinuousSampler chiSquared;
    private final ContinuousSampler variationChiSquared;

    /** @param slopes at least one */
    SlopeSampler(List<Slope> slopes, List<SlopedForest.Terms> terms, UniformRandomProvider random) {
        this.slopes = slopes;
        periods = terms.stream().map(Period::new).toArray(Period[]::new);
        shared = new double[slopes.size()];
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        chiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(random, (DEGREES_OF_FREEDOM + 1) / 2, 2);
        variationChiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(
                random, (VARIATION_DEGREES_OF_FREEDOM + periods.length) / 2, 2);
    }

    /** Draws every coefficient, and takes the change out of the residuals. */
    void sweep(double[] residuals, Noise noise) {
        for (Period period : periods) {
            period.load(residuals, noise);
        }
        for (int k = 0; k < shared.length; k++) {
            draw(k, noise);
        }
        settle(residuals);
    }

    /** The shared slope with the periods' own integrated out, and then each of those. */
    private void draw(int k, Noise noise) {
        double variance = periods.length == 1 ? 0 : varianceBetweenPeriods(k);
        double precision = chiSquared.sample() / (DEGREES_OF_FREEDOM + shared[k] * shared[k]);
        double pull = 0;
        for (Period period : periods) {
            period.measure(k, noise);
            precision += period.information / (1 + variance * period.information);
            pull += period.pull / (1 + variance * period.information);
        }
        shared[k] = pull / precision + normal.sample() / Math.sqrt(precision);
        for (Period period : periods) {
            double own = shared[k];
            if (variance > 0) {
                double ownPrecision = period.information + 1 / variance;
                own += (period.pull - period.information * own) / ownPrecision
                        + normal.sample() / Math.sqrt(ownPrecision);
            }
            period.set(k, own);
        }
    }

    private double varianceBetweenPeriods(int k) {
        double scale = slopes.get(k).variation();
        double squares = VARIATION_DEGREES_OF_FREEDOM * scale * scale;
        for (Period period : periods) {
            squares += (period.coefficients[k] - shared[k]) * (period.coefficients[k] - shared[k]);
        }
        return squares / variationChiSquared.sample();
    }

    /** How much the log of the prior would rise, were every period's coefficients moved alike. */
    double priorGain(double[] move) {
        double ratio = 1;
        for (int k = 0; k < shared.length; k++) {
            double moved = shared[k] + move[k];
            ratio *= (DEGREES_OF_FREEDOM + shared[k] * shared[k]) / (DEGREES_OF_FREEDOM + moved * moved);
        }
        return (DEGREES_OF_FREEDOM + 1) / 2 * StrictMath.log(ratio);
    }

    /** Applies that move. The residuals reflect it only after {@link #settle}. */
    void move(double[] move) {
        for (int k = 0; k < shared.length; k++) {
            shared[k] += move[k];
            for (Period period : periods) {
                period.coefficients[k] += move[k];
            }
        }
    }

    /** Takes any change in the coefficients out of the residuals. */
    void settle(double[] residuals) {
        for (Period period : periods) {
            period.settle(residuals);
        }
    }

    /** Before the first sweep, resumes from an earlier draw's coefficients. */
    void restore(double[] drawn, double[] residuals) {
        for (int place = 0; place <= periods.length; place++) {
            int first = (periods.length == 1 ? 0 : place) * shared.length;
            Arrays.setAll(
                    place < periods.length ? periods[place].coefficients : shared,
                    k -> drawn[first + k] / slopes.get(k).scale());
        }
        settle(residuals);
    }

    /** As {@link SlopedForest.Draw} has them. */
    double[] coefficients() {
        return Stream.concat(
                        Arrays.stream(periods)
                                .map(period -> period.coefficients)
                                .filter(own -> periods.length > 1),
                        Stream.of(shared))
                .flatMapToDouble(some -> IntStream.range(0, some.length)
                        .mapToDouble(k -> some[k] * slopes.get(k).scale()))
                .toArray();
    }

    /** One period's rows and coefficients. */
    private static final class Period {
        final double[] coefficients;
        /** The information in the rows about the slope last measured: its precision, and that times its estimate. */
        double information;

        double pull;

        private final int[] rows;
        private final float[][] columns;
        private final double[] squares;
        private final float[] factors;
        /** The terms' sum, as it was last taken out of the residuals. */
        private final float[] fit;

        private final float[] working;
        private final float[] weights;
        private final float[] scratch;

        Period(SlopedForest.Terms terms) {
            rows = terms.rows();
            columns = terms.columns();
            coefficients = new double[columns.length];
            factors = new float[columns.length];
            squares = IntStream.range(0, columns.length)
                    .mapToDouble(terms::squares)
                    .toArray();
            fit = new float[columns[0].length];
            working = fit.clone();
            weights = fit.clone();
            scratch = fit.clone();
        }

        void load(double[] residuals, Noise noise) {
            gather(residuals, working);
            if (!noise.unweighted()) {
                gather(noise.weights(), weights);
            }
        }

        void measure(int k, Noise noise) {
            float[] weighted = columns[k];
            double sumOfSquares = squares[k];
            if (!noise.unweighted()) {
                weighted = scratch;
                BlockKernels.BEST.multiply(columns[k], weights, weighted);
                sumOfSquares = BlockKernels.BEST.dot(weighted, columns[k]);
            }
            information = sumOfSquares / noise.variance();
            pull = BlockKernels.BEST.dot(weighted, working) / noise.variance() + information * coefficients[k];
        }

        void set(int k, double coefficient) {
            BlockKernels.BEST.addScaled(columns[k], (float) (coefficients[k] - coefficient), working, working);
            coefficients[k] = coefficient;
        }

        /** The sum is made anew, so that rounding cannot build up. */
        void settle(double[] residuals) {
            Arrays.fill(scratch, 0);
            for (int k = 0; k < columns.length; k++) {
                factors[k] = (float) coefficients[k];
            }
            Combinations.add(columns, factors, columns.length, scratch);
            for (int i = 0; i < rows.length; i++) {
                residuals[rows[i]] += (double) fit[i] - scratch[i];
            }
            System.arraycopy(scratch, 0, fit, 0, fit.length);
        }

        private void gather(double[] values, float[] out) {
            for (int i = 0; i < rows.length; i++) {
                out[i] = (float) values[rows[i]];
            }
        }
    }
}

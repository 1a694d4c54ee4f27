package tauflow.bart;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.kernel.BlockKernels;

/**
 * Gibbs sampling of linear terms, one coefficient at a time, so that the cost grows only with their number. Each has a
 * t prior, as a scale mixture of normals: it shrinks noise, and lets a strong signal through.
 */
final class SlopeSampler {
    private static final double DEGREES_OF_FREEDOM = 3;

    /** Like the coefficients, in units of the priors' scales. */
    private final float[][] columns;

    private final double[] scales;
    private final double[] coefficients;
    private final double[] squares;
    /** The terms' sum, as it was last taken out of the residuals. */
    private final float[] fit;

    private final float[] working;
    private final float[] weights;
    private final float[] scratch;
    private final ContinuousSampler normal;
    private final ContinuousSampler chiSquared;

    /** @param columns at least one */
    SlopeSampler(float[][] columns, double[] scales, UniformRandomProvider random) {
        this.columns = columns;
        this.scales = scales;
        coefficients = new double[columns.length];
        squares = Arrays.stream(columns)
                .mapToDouble(column -> BlockKernels.BEST.dot(column, column))
                .toArray();
        fit = new float[columns[0].length];
        working = fit.clone();
        weights = fit.clone();
        scratch = fit.clone();
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        chiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(random, (DEGREES_OF_FREEDOM + 1) / 2, 2);
    }

    /** Draws every coefficient, and takes the change out of the residuals. */
    void sweep(double[] residuals, Noise noise) {
        narrow(residuals, working);
        if (!noise.unweighted()) {
            narrow(noise.weights(), weights);
        }
        for (int k = 0; k < columns.length; k++) {
            float[] column = columns[k];
            double before = coefficients[k];
            double priorPrecision = chiSquared.sample() / (DEGREES_OF_FREEDOM + before * before);
            float[] weighted = column;
            double sumOfSquares = squares[k];
            if (!noise.unweighted()) {
                weighted = scratch;
                BlockKernels.BEST.multiply(column, weights, weighted);
                sumOfSquares = BlockKernels.BEST.dot(weighted, column);
            }
            double information = sumOfSquares / noise.variance();
            double precision = information + priorPrecision;
            double pull = BlockKernels.BEST.dot(weighted, working) / noise.variance() + information * before;
            coefficients[k] = pull / precision + normal.sample() / Math.sqrt(precision);
            BlockKernels.BEST.addScaled(column, (float) (before - coefficients[k]), working, working);
        }
        settle(residuals);
    }

    /** Before the first sweep, takes up an earlier draw's coefficients. */
    void restore(double[] drawn, double[] residuals) {
        Arrays.setAll(coefficients, k -> drawn[k] / scales[k]);
        settle(residuals);
    }

    /** The sum is made anew, so that rounding cannot build up. */
    private void settle(double[] residuals) {
        Arrays.fill(scratch, 0);
        for (int k = 0; k < columns.length; k++) {
            BlockKernels.BEST.addScaled(columns[k], (float) coefficients[k], scratch, scratch);
        }
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] += (double) fit[row] - scratch[row];
        }
        System.arraycopy(scratch, 0, fit, 0, fit.length);
    }

    private static void narrow(double[] values, float[] out) {
        for (int row = 0; row < values.length; row++) {
            out[row] = (float) values[row];
        }
    }

    double[] coefficients() {
        return IntStream.range(0, scales.length)
                .mapToDouble(k -> coefficients[k] * scales[k])
                .toArray();
    }
}

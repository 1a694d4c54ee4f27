package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.linear.Vectors;

/**
 * Gibbs sampling of linear terms, one coefficient at a time, so that the cost grows only with their number. Each has a
 * t prior, as a scale mixture of normals: it shrinks noise, and lets a strong signal through.
 */
final class SlopeSampler {
    private static final double DEGREES_OF_FREEDOM = 3;

    private final double[][] columns;
    private final double[] scales;
    private final double[] coefficients;
    private final double[] squares;
    private final double[] scratch;
    private final ContinuousSampler normal;
    private final ContinuousSampler chiSquared;

    /** @param columns at least one */
    SlopeSampler(double[][] columns, double[] scales, UniformRandomProvider random) {
        this.columns = columns;
        this.scales = scales;
        coefficients = new double[columns.length];
        squares = Arrays.stream(columns)
                .mapToDouble(column -> Vectors.dot(column, column))
                .toArray();
        scratch = new double[columns[0].length];
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        chiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(random, (DEGREES_OF_FREEDOM + 1) / 2, 2);
    }

    /** Draws every coefficient, and takes each change out of the residuals. */
    void sweep(double[] residuals, Noise noise) {
        for (int k = 0; k < columns.length; k++) {
            double[] column = columns[k];
            double before = coefficients[k];
            double priorPrecision =
                    chiSquared.sample() / (DEGREES_OF_FREEDOM * scales[k] * scales[k] + before * before);
            double[] weighted = column;
            double sumOfSquares = squares[k];
            if (!noise.unweighted()) {
                weighted = scratch;
                Vectors.multiply(column, noise.weights(), weighted, column.length);
                sumOfSquares = Vectors.dot(weighted, column);
            }
            double information = sumOfSquares / noise.variance();
            double precision = information + priorPrecision;
            double pull = Vectors.dot(weighted, residuals) / noise.variance() + information * before;
            coefficients[k] = pull / precision + normal.sample() / Math.sqrt(precision);
            subtract(coefficients[k] - before, column, residuals);
        }
    }

    /** Before the first sweep, takes up an earlier draw's coefficients. */
    void restore(double[] drawn, double[] residuals) {
        for (int k = 0; k < columns.length; k++) {
            coefficients[k] = drawn[k];
            subtract(drawn[k], columns[k], residuals);
        }
    }

    private static void subtract(double times, double[] column, double[] residuals) {
        for (int row = 0; row < column.length; row++) {
            residuals[row] -= times * column[row];
        }
    }

    double[] coefficients() {
        return coefficients;
    }
}

package tauflow.compare.weighting;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tauflow.linear.Cholesky;
import tauflow.linear.Logistic;
import tauflow.linear.Vectors;

/**
 * Weighted logistic regression by Newton's method, for a response anywhere from 0 to 1: R's {@code glm} with the
 * quasibinomial family. Under separation it stops once the fitted probabilities have settled.
 */
final class LogisticFit {
    private static final int MOST_STEPS = 300;
    private static final double SETTLED = 1e-10;
    /** The curvature is computed again once some row's log odds have moved this far. */
    private static final double STALE = 0.2;

    private final double[][] columns;
    private final double[] response;
    private final double[] weights;
    private final int rows;
    private final double[] coefficients;
    private final double[] logOdds;
    private final double[] fitted;
    private final double[] change;
    private final double[] scratch;
    private final double[] gradient;
    private final Cholesky curvature;

    /**
     * Prepares a fit on as many rows as there are weights, and as many columns as there are starting values.
     *
     * @param offset added to each row's log odds
     */
    LogisticFit(double[][] columns, double[] response, double[] weights, double[] start, double @Nullable [] offset) {
        this.columns = columns;
        this.response = response;
        this.weights = weights;
        rows = weights.length;
        coefficients = start.clone();
        logOdds = new double[rows];
        fitted = new double[rows];
        change = new double[rows];
        scratch = new double[rows];
        gradient = new double[start.length];
        curvature = new Cholesky(start.length);
        Vectors.combine(columns, coefficients, logOdds, rows);
        if (offset != null) {
            for (int row = 0; row < rows; row++) {
                logOdds[row] += offset[row];
            }
        }
    }

    double[] coefficients() {
        findGradient();
        double drift = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS; step++) {
            if (drift > STALE) {
                factorCurvature();
                drift = 0;
            }
            double[] direction = gradient.clone();
            curvature.solve(direction);
            if (Vectors.dot(direction, gradient) < SETTLED) {
                Arrays.setAll(coefficients, k -> coefficients[k] + direction[k]);
                return coefficients;
            }
            drift += climb(direction);
        }
        throw new NoEstimate("a logistic regression did not converge");
    }

    /** Steps uphill, and returns the largest move in any row's log odds. */
    private double climb(double[] direction) {
        Vectors.combine(columns, direction, change, rows);
        double reach = 0;
        for (int row = 0; row < rows; row++) {
            double size = Math.abs(change[row]);
            if (size > reach && weights[row] > 0) {
                reach = size;
            }
        }
        double share = 1;
        move(direction, share);
        // A short Newton step always gains. A long one does if the slope at its end is still uphill.
        while (share * reach > 1 && Vectors.dot(direction, gradient) < 0) {
            share /= 2;
            move(direction, -share);
        }
        return share * reach;
    }

    private void move(double[] direction, double share) {
        for (int k = 0; k < coefficients.length; k++) {
            coefficients[k] += share * direction[k];
        }
        for (int row = 0; row < rows; row++) {
            logOdds[row] += share * change[row];
        }
        findGradient();
    }

    private void findGradient() {
        System.arraycopy(logOdds, 0, fitted, 0, rows);
        Logistic.expit(fitted, rows);
        for (int row = 0; row < rows; row++) {
            scratch[row] = weights[row] * (response[row] - fitted[row]);
        }
        for (int k = 0; k < gradient.length; k++) {
            gradient[k] = Vectors.dot(columns[k], scratch, rows);
        }
    }

    private void factorCurvature() {
        for (int row = 0; row < rows; row++) {
            change[row] = weights[row] * fitted[row] * (1 - fitted[row]);
        }
        double[][] matrix = new double[gradient.length][gradient.length];
        for (int k = 0; k < matrix.length; k++) {
            Vectors.multiply(columns[k], change, scratch, rows);
            for (int other = 0; other <= k; other++) {
                matrix[k][other] = Vectors.dot(scratch, columns[other], rows);
            }
        }
        curvature.factor(matrix);
    }
}

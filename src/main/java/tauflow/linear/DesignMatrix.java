package tauflow.linear;

import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * A regression's rows on the scale of its priors.
 *
 * @param columns the intercept's ones, then each predictor
 */
record DesignMatrix(double[][] columns, double[] response) {
    private static final double INTERCEPT_PRIOR_SD = 5;
    private static final double SLOPE_PRIOR_SD = 2.5;

    int rows() {
        return response.length;
    }

    int coefficients() {
        return columns.length;
    }

    static double priorPrecision(int coefficient) {
        double sd = coefficient == 0 ? INTERCEPT_PRIOR_SD : SLOPE_PRIOR_SD;
        return 1 / (sd * sd);
    }

    void predict(double[] coefficients, double[] out) {
        Vectors.combine(columns, coefficients, out, rows());
    }

    /** The mean square of the residuals at the posterior mean, were σ² equal to the response's variance. */
    double roughVariance() {
        Moments moments = moments(columns[0]);
        double[] coefficients = new double[coefficients()];
        moments.draw(1, () -> 0, coefficients);
        return Math.max(1e-6, moments.residualSquares(coefficients) / Math.max(1, rows() - coefficients()));
    }

    /** The weighted sums that a normal likelihood needs. */
    Moments moments(double[] weights) {
        double[][] gram = new double[coefficients()][coefficients()];
        double[] cross = new double[coefficients()];
        double[] weighted = new double[rows()];
        for (int k = 0; k < coefficients(); k++) {
            Vectors.multiply(columns[k], weights, weighted, rows());
            cross[k] = Vectors.dot(weighted, response);
            for (int other = 0; other <= k; other++) {
                gram[k][other] = Vectors.dot(weighted, columns[other]);
                gram[other][k] = gram[k][other];
            }
        }
        Vectors.multiply(response, weights, weighted, rows());
        return new Moments(gram, cross, Vectors.dot(weighted, response));
    }

    /** X'WX, X'Wy and y'Wy. */
    record Moments(double[][] gram, double[] cross, double squares) {
        /** Writes a draw of the coefficients, given the variance of a row of weight 1. */
        void draw(double variance, ContinuousSampler normal, double[] coefficients) {
            double[][] precision = new double[cross.length][cross.length];
            for (int k = 0; k < cross.length; k++) {
                for (int other = 0; other <= k; other++) {
                    precision[k][other] = gram[k][other] / variance;
                }
                precision[k][k] += priorPrecision(k);
                coefficients[k] = cross[k] / variance;
            }
            Cholesky factor = new Cholesky(cross.length);
            factor.factor(precision);
            factor.solveLower(coefficients);
            for (int k = 0; k < cross.length; k++) {
                coefficients[k] += normal.sample();
            }
            factor.solveUpper(coefficients);
        }

        double residualSquares(double[] coefficients) {
            double sum = squares;
            for (int k = 0; k < coefficients.length; k++) {
                sum += coefficients[k] * (Vectors.dot(gram[k], coefficients) - 2 * cross[k]);
            }
            return Math.max(sum, 0);
        }
    }
}

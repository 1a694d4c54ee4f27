package tauflow.linear;

import java.util.Arrays;

/** The log posterior of a logistic regression, and its slope. One thread at a time may use it. */
final class LogisticPosterior {
    private static final int MOST_NEWTON_STEPS = 100;

    private final DesignMatrix design;
    private final double[] logOdds;
    private final double[] residuals;

    LogisticPosterior(DesignMatrix design) {
        this.design = design;
        logOdds = new double[design.rows()];
        residuals = new double[design.rows()];
    }

    /** Moves to these coefficients, and writes the gradient there. */
    void moveTo(double[] coefficients, double[] gradient) {
        design.predict(coefficients, logOdds);
        System.arraycopy(logOdds, 0, residuals, 0, logOdds.length);
        Logistic.expit(residuals, residuals.length);
        double[] response = design.response();
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] = response[row] - residuals[row];
        }
        for (int k = 0; k < coefficients.length; k++) {
            gradient[k] =
                    Vectors.dot(design.columns()[k], residuals) - DesignMatrix.priorPrecision(k) * coefficients[k];
        }
    }

    /** The log density, up to a constant, at the coefficients last moved to. */
    double logDensity(double[] coefficients) {
        double density = Vectors.dot(design.response(), logOdds) - Logistic.sumOfSoftplus(logOdds);
        for (int k = 0; k < coefficients.length; k++) {
            density -= DesignMatrix.priorPrecision(k) * coefficients[k] * coefficients[k] / 2;
        }
        return density;
    }

    /** Finds the mode by Newton's method. It only guides the sampler, so it need not be exact. */
    Mode mode() {
        double[] position = new double[design.coefficients()];
        double[] gradient = new double[position.length];
        Cholesky curvature = new Cholesky(position.length);
        for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
            moveTo(position, gradient);
            curvature.factor(curvature());
            double[] direction = gradient.clone();
            curvature.solve(direction);
            if (Vectors.dot(direction, gradient) < 1e-6) {
                break;
            }
            position = climb(position, direction, gradient);
        }
        return new Mode(position, curvature);
    }

    private double[] climb(double[] from, double[] direction, double[] gradient) {
        double before = logDensity(from);
        double[] to = new double[from.length];
        for (double share = 1; share > 1e-6; share /= 2) {
            for (int k = 0; k < to.length; k++) {
                to[k] = from[k] + share * direction[k];
            }
            moveTo(to, gradient);
            if (logDensity(to) >= before) {
                return to;
            }
        }
        return from;
    }

    private double[][] curvature() {
        double[] variances = Arrays.stream(logOdds)
                .map(Logistic::expit)
                .map(p -> p * (1 - p))
                .toArray();
        double[][] matrix = design.moments(variances).gram();
        for (int k = 0; k < matrix.length; k++) {
            matrix[k][k] += DesignMatrix.priorPrecision(k);
        }
        return matrix;
    }

    /** The posterior's peak, and the factor of its curvature there. */
    record Mode(double[] coefficients, Cholesky curvature) {}
}

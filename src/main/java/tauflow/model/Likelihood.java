package tauflow.model;

/**
 * How a response scatters about its model.
 *
 * @param degreesOfFreedom of t errors; infinite for normal errors and for a binary response
 * @param mixture whether the errors are a Dirichlet-process mixture of normals, whose scale is their sd
 */
public record Likelihood(boolean binary, double degreesOfFreedom, boolean mixture) {
    public static final Likelihood BINARY = new Likelihood(true, Double.POSITIVE_INFINITY);
    public static final Likelihood NORMAL = new Likelihood(false, Double.POSITIVE_INFINITY);
    public static final Likelihood MIXTURE = new Likelihood(false, Double.POSITIVE_INFINITY, true);

    public Likelihood(boolean binary, double degreesOfFreedom) {
        this(binary, degreesOfFreedom, false);
    }

    public static Likelihood student(double degreesOfFreedom) {
        return new Likelihood(false, degreesOfFreedom);
    }

    public boolean heavyTailed() {
        return Double.isFinite(degreesOfFreedom);
    }

    /** The errors' standard deviation, given their scale. */
    public double residualSd(double sigma) {
        return heavyTailed() ? sigma * Math.sqrt(degreesOfFreedom / (degreesOfFreedom - 2)) : sigma;
    }
}

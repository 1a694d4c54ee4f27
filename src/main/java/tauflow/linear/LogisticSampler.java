package tauflow.linear;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.model.ModelDraw;
import tauflow.model.RestorableSampler;

/**
 * Hamiltonian Monte Carlo (Neal 2011) for a logistic regression, with the curvature at the mode as the mass matrix.
 * Unlike samplers with latent variables, it mixes as well for rare events as for common ones.
 */
final class LogisticSampler implements RestorableSampler {
    private static final int LEAPS = 2;

    private final LogisticPosterior posterior;
    private final Cholesky mass;
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    private final double longestStep;
    private final double[] momentum;
    private final double[] velocity;
    private Point current;
    private Point proposal;

    LogisticSampler(DesignMatrix design, LogisticPosterior.Mode mode, UniformRandomProvider random) {
        int size = design.coefficients();
        this.random = random;
        posterior = new LogisticPosterior(design);
        mass = mode.curvature();
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        // The energy error grows as the dimension times the fourth power of the step.
        longestStep = Math.min(1.1, 1.8 / Math.sqrt(Math.sqrt(size)));
        momentum = new double[size];
        velocity = new double[size];
        current = new Point(size);
        proposal = new Point(size);

        // Chains start apart, at draws from the normal approximation.
        Arrays.setAll(velocity, k -> normal.sample());
        mass.solveUpper(velocity);
        Arrays.setAll(current.position, k -> mode.coefficients()[k] + velocity[k]);
        settle();
    }

    @Override
    public void restore(ModelDraw draw) {
        System.arraycopy(draw.coefficients(), 0, current.position, 0, current.position.length);
        settle();
    }

    private void settle() {
        findForce(current);
        current.logDensity = posterior.logDensity(current.position);
    }

    @Override
    public void sweep() {
        // Some short steps let the chain through places more curved than the mode.
        double step = longestStep * Math.sqrt(random.nextDouble());
        Arrays.setAll(momentum, k -> normal.sample());
        double before = current.logDensity - Vectors.dot(momentum, momentum) / 2;
        Point from = current;
        for (int leap = 0; leap < LEAPS; leap++) {
            push(from, step / 2);
            System.arraycopy(momentum, 0, velocity, 0, momentum.length);
            mass.solveUpper(velocity);
            for (int k = 0; k < velocity.length; k++) {
                proposal.position[k] = from.position[k] + step * velocity[k];
            }
            findForce(proposal);
            push(proposal, step / 2);
            from = proposal;
        }
        proposal.logDensity = posterior.logDensity(proposal.position);
        double after = proposal.logDensity - Vectors.dot(momentum, momentum) / 2;
        if (StrictMath.log(random.nextDouble()) < after - before) {
            proposal = current;
            current = from;
        }
    }

    @Override
    public ModelDraw draw() {
        return new ModelDraw(new byte[0], current.position.clone(), 1);
    }

    private void findForce(Point point) {
        posterior.moveTo(point.position, point.force);
        mass.solveLower(point.force);
    }

    private void push(Point at, double time) {
        for (int k = 0; k < momentum.length; k++) {
            momentum[k] += time * at.force[k];
        }
    }

    /** Coefficients, with the gradient there in the coordinates where the mass matrix is the identity. */
    private static final class Point {
        final double[] position;
        final double[] force;
        double logDensity;

        Point(int size) {
            position = new double[size];
            force = new double[size];
        }
    }
}

package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;

/** Gibbs sampling of a {@link SlopedForest}, given the residuals of the whole model that it is part of. */
final class SlopedForestSampler {
    /** Of the inverse-χ² prior on the leaves' variance. */
    private static final double DEGREES_OF_FREEDOM = 3;

    private final Noise noise;
    private final SharedResiduals shared;
    private final ForestSampler forest;
    private final SlopeSampler slopes;
    private final VariancePrior leafPrior;
    private final UniformRandomProvider random;
    private double leafVariance;

    SlopedForestSampler(SlopedForest function, Noise noise, UniformRandomProvider random) {
        this.random = random;
        this.noise = noise;
        shared = SharedResiduals.of(function.multipliers(), noise);
        forest = new ForestSampler(function.bins(), function.prior(), shared.ofForest(), random);
        slopes = new SlopeSampler(function.slopes(), function.terms(), random);
        leafVariance = function.prior().leafSd() * function.prior().leafSd();
        leafPrior = new VariancePrior(DEGREES_OF_FREEDOM, leafVariance, leafVariance);
    }

    /** Draws the function anew, and takes the change out of the residuals. */
    void sweep(double[] residuals) {
        slopes.sweep(residuals, noise);
        shared.lend(residuals);
        forest.sweep(noise.variance(), leafVariance);
        settle(residuals);
    }

    /** Before the first sweep, resumes from an earlier draw. */
    void restore(SlopedForest.Draw draw, double[] residuals) {
        slopes.restore(draw.coefficients(), residuals);
        shared.lend(residuals);
        forest.restore(draw.forest());
        settle(residuals);
    }

    /** Takes the forest out of the residuals, and draws its leaves' variance. */
    private void settle(double[] residuals) {
        shared.takeBack(residuals);
        int leaves = 0;
        double squares = 0;
        for (TreeNode root : forest.roots()) {
            leaves += root.leaves();
            squares += root.leafSquares();
        }
        leafVariance = leafPrior.posterior(leaves, random).applyAsDouble(squares);
    }

    SlopeSampler slopes() {
        return slopes;
    }

    SlopedForest.Draw draw() {
        return new SlopedForest.Draw(Forest.of(forest.roots()), slopes.coefficients());
    }
}

package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;

/** Gibbs sampling of a {@link SlopedForest}, given the residuals of the whole model that it is part of. */
final class SlopedForestSampler {
    /** Of the inverse-χ² prior on the leaves' variance. */
    private static final double DEGREES_OF_FREEDOM = 3;

    private final double[] multipliers;
    private final WeightedResiduals fit;
    private final double[] target;
    private final double[] weights;
    private final ForestSampler forest;
    private final SlopeSampler slopes;
    private final VariancePrior leafPrior;
    private final UniformRandomProvider random;
    private double leafVariance;

    SlopedForestSampler(SlopedForest function, UniformRandomProvider random) {
        this.random = random;
        multipliers = function.multipliers();
        fit = new WeightedResiduals(multipliers.length);
        target = new double[multipliers.length];
        weights = new double[multipliers.length];
        forest = new ForestSampler(function.bins(), function.prior(), fit, random);
        slopes = new SlopeSampler(
                function.terms(),
                function.slopes().stream().mapToDouble(Slope::scale).toArray(),
                random);
        leafVariance = function.prior().leafSd() * function.prior().leafSd();
        leafPrior = new VariancePrior(DEGREES_OF_FREEDOM, leafVariance, leafVariance);
    }

    /** Draws the function anew, and takes the change out of the residuals. */
    void sweep(double[] residuals, Noise noise) {
        slopes.sweep(residuals, noise);
        // Dividing through by the multiplier makes this an ordinary weighted regression.
        double[] rowWeights = noise.weights();
        for (int row = 0; row < residuals.length; row++) {
            double multiplier = multipliers[row];
            residuals[row] += multiplier * fit.fit(row);
            weights[row] = rowWeights[row] * multiplier * multiplier;
            target[row] = multiplier == 0 ? 0 : residuals[row] / multiplier;
        }
        fit.aim(target, weights);
        forest.sweep(noise.variance(), leafVariance);
        settle(residuals);
    }

    /** Before the first sweep, takes up an earlier draw. */
    void restore(SlopedForest.Draw draw, double[] residuals) {
        slopes.restore(draw.coefficients(), residuals);
        forest.restore(draw.forest());
        settle(residuals);
    }

    /** Takes the forest out of the residuals, and draws its leaves' variance. */
    private void settle(double[] residuals) {
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] -= multipliers[row] * fit.fit(row);
        }
        int leaves = 0;
        double squares = 0;
        for (TreeNode root : forest.roots()) {
            leaves += root.leaves();
            squares += root.leafSquares();
        }
        leafVariance = leafPrior.posterior(leaves, random).applyAsDouble(squares);
    }

    SlopedForest.Draw draw() {
        return new SlopedForest.Draw(
                Forest.of(forest.roots()), slopes.coefficients().clone());
    }
}

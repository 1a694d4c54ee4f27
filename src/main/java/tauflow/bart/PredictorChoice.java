package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;

/** The prior on the predictor that a rule takes. */
interface PredictorChoice {
    static PredictorChoice of(SplitPrior prior, Bins bins, UniformRandomProvider random) {
        return prior == SplitPrior.SPARSE ? new SparseChoice(bins, random) : new FixedChoice(prior, bins, random);
    }

    /** For a node with an open predictor. The one drawn may have no cut point left there. */
    int draw(TreeNode node);

    /** The chance that {@link #draw} gives a predictor that is open at the node. */
    double chance(TreeNode node, int predictor);

    /** Draws any unknowns of its own, given the trees. */
    default void update(TreeNode[] roots) {}

    /** The same, for trees that come from an earlier draw. */
    default void restore(TreeNode[] roots) {}
}

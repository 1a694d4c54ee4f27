package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.Exponentials;

/** The posterior odds of trees, with their leaf values integrated out. */
final class TreeOdds {
    /** A split this deep has a prior probability far below anything that data could overcome. */
    private static final int DEEPEST = 64;

    private final double[] splitProbability = new double[DEEPEST + 2];
    private double variance;
    /** The prior's worth in rows: σ² over the leaves' prior variance. */
    private double priorWeight;

    TreeOdds(ForestPrior prior) {
        Arrays.setAll(splitProbability, depth -> depth < DEEPEST ? prior.splitProbability(depth) : 0);
    }

    void given(double errorVariance, double leafVariance) {
        variance = errorVariance;
        priorWeight = errorVariance / leafVariance;
    }

    /** The prior chance that a node is a leaf, or that it is a split, whichever it is. */
    double shape(TreeNode node) {
        return node.leaf() ? staysLeaf(node) : splitProbability[node.depth];
    }

    /**
     * The odds of a split against none, but for {@link #splitGain}. The rule's own prior is left out, as it cancels against
     * the chance of proposing it.
     */
    double splitOdds(TreeNode node, TreeNode left, TreeNode right) {
        double split = splitProbability[node.depth];
        double shapes = split / (1 - split) * staysLeaf(left) * staysLeaf(right);
        return shapes
                * Math.sqrt(priorWeight
                        * (priorWeight + node.weight)
                        / ((priorWeight + left.weight) * (priorWeight + right.weight)));
    }

    /** The exponent of those odds: how much more of the residuals two leaves explain than one. */
    double splitGain(TreeNode node, TreeNode left, TreeNode right) {
        return (explained(left) + explained(right) - explained(node)) / (2 * variance);
    }

    /** What a subtree's likelihood pays for its leaves' unknown values. */
    double cost(TreeNode node) {
        return node.leaf()
                ? Math.sqrt(priorWeight / (priorWeight + node.weight))
                : cost(node.left()) * cost(node.right());
    }

    /** The exponent of that likelihood. */
    double gain(TreeNode node) {
        return node.leaf() ? explained(node) / (2 * variance) : gain(node.left()) + gain(node.right());
    }

    /** A leaf's value, at a standard normal quantile of its posterior. */
    int value(TreeNode leaf, double quantile) {
        double inverse = 1 / (priorWeight + leaf.weight);
        return (int) Math.rint(leaf.pull * inverse + Math.sqrt(variance * inverse) * quantile);
    }

    /** The Metropolis-Hastings test. */
    static boolean accept(double odds, double gain, UniformRandomProvider random) {
        double uniform = random.nextDouble();
        // 1 + x ≤ e^x ≤ 1 / (1 - x + x² / 2) below zero, which spares most exponentials.
        if (uniform < odds * (1 + gain)) {
            return true;
        }
        if (gain < 0 && uniform * (1 - gain + gain * gain / 2) >= odds) {
            return false;
        }
        return uniform < odds * (Math.abs(gain) < 40 ? Exponentials.exp(gain) : StrictMath.exp(gain));
    }

    private double staysLeaf(TreeNode node) {
        return node.open == 0 ? 1 : 1 - splitProbability[node.depth];
    }

    private double explained(TreeNode node) {
        return node.pull * node.pull / (priorWeight + node.weight);
    }
}

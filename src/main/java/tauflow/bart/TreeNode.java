package tauflow.bart;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A node of a tree that is being sampled. Rows above the rule's cut point go right. */
final class TreeNode {
    final NodeRows rows;

    @Nullable
    TreeNode parent;

    @Nullable
    TreeNode left;

    @Nullable
    TreeNode right;

    int depth;

    /** How many predictors still have a cut point here. */
    int open;

    int predictor;
    int cut;
    /** A leaf's value, in fixed-point steps. */
    int value;

    double weight;
    /** The weighted sum of the rows' residuals, with this tree's own part of the fit added back for a leaf. */
    double pull;

    TreeNode(NodeRows rows) {
        this.rows = rows;
    }

    boolean leaf() {
        return left == null;
    }

    /** Whether both children are leaves. */
    boolean twig() {
        return left != null && left.leaf() && right().leaf();
    }

    TreeNode left() {
        return requireNonNull(left);
    }

    TreeNode right() {
        return requireNonNull(right);
    }

    int leaves() {
        return leaf() ? 1 : left().leaves() + right().leaves();
    }

    /** The sum of the squares of the leaves' values. */
    double leafSquares() {
        return leaf() ? (double) value * value : left().leafSquares() + right().leafSquares();
    }

    void countSplits(int[] byPredictor) {
        if (!leaf()) {
            byPredictor[predictor]++;
            left().countSplits(byPredictor);
            right().countSplits(byPredictor);
        }
    }

    TreeNode child(boolean above) {
        return above ? right() : left();
    }

    void adopt(boolean above, TreeNode child) {
        child.parent = this;
        if (above) {
            right = child;
        } else {
            left = child;
        }
    }

    void swapRules(TreeNode other) {
        int ownPredictor = predictor;
        int ownCut = cut;
        predictor = other.predictor;
        cut = other.cut;
        other.predictor = ownPredictor;
        other.cut = ownCut;
    }

    /** How many of a predictor's cut points the ancestors leave. */
    int cutsLeft(int ofPredictor, Bins bins) {
        return endOfCuts(ofPredictor, bins.cuts(ofPredictor).length) - firstCut(ofPredictor);
    }

    /** The lowest of a predictor's cut points that the ancestors leave. */
    int firstCut(int ofPredictor) {
        for (TreeNode child = this, above = parent; above != null; child = above, above = above.parent) {
            if (above.predictor == ofPredictor && above.right == child) {
                return above.cut + 1;
            }
        }
        return 0;
    }

    /** One past the highest such cut point. */
    int endOfCuts(int ofPredictor, int cuts) {
        for (TreeNode child = this, above = parent; above != null; child = above, above = above.parent) {
            if (above.predictor == ofPredictor && above.left == child) {
                return above.cut;
            }
        }
        return cuts;
    }
}

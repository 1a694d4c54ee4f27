package tauflow.bart;

import java.util.ArrayDeque;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;

/** Draws splitting rules from their prior, and keeps spare nodes so that sampling allocates nothing. */
final class Splitter {
    private final Bins bins;
    private final double[] weights;
    private final UniformRandomProvider random;
    private final ArrayDeque<TreeNode> spares = new ArrayDeque<>();
    private final int[] allRows;
    private final int openAtRoot;
    private int predictor;
    private int cut;
    /** The children that the last rule drawn would give. */
    TreeNode left;

    TreeNode right;

    Splitter(Bins bins, SplitPrior prior, UniformRandomProvider random) {
        weights = IntStream.range(0, bins.predictors())
                .mapToDouble(p -> prior.weight(bins.cuts(p).length))
                .toArray();
        this.bins = bins;
        this.random = random;
        allRows = RowSet.all(bins.rows());
        openAtRoot = (int) IntStream.range(0, bins.predictors())
                .filter(p -> bins.cuts(p).length > 0)
                .count();
        left = spare();
        right = spare();
    }

    TreeNode root() {
        TreeNode root = new TreeNode(allRows);
        root.count = bins.rows();
        root.open = openAtRoot;
        return root;
    }

    /** Draws a rule for a node with an open predictor. False if it would leave a child empty. */
    boolean draw(TreeNode node) {
        int first;
        int end;
        do {
            predictor = random.nextInt(bins.predictors());
            first = node.firstCut(predictor);
            end = node.endOfCuts(predictor, bins.cuts(predictor).length);
        } while (first >= end || (weights[predictor] < 1 && random.nextDouble() >= weights[predictor]));
        cut = first + random.nextInt(end - first);
        return divide(node, first, end);
    }

    /** Moves a node's cut point up or down, mostly not far. False if that leaves its range, or a child empty. */
    boolean nudge(TreeNode node) {
        predictor = node.predictor;
        int first = node.firstCut(predictor);
        int end = node.endOfCuts(predictor, bins.cuts(predictor).length);
        int reach = Math.max(1, (end - first) >> (2 + random.nextInt(4)));
        int step = random.nextInt(2 * reach) - reach;
        cut = node.cut + (step < 0 ? step : step + 1);
        return first <= cut && cut < end && divide(node, first, end);
    }

    /** Whether a predictor has cut points to move between. */
    boolean graded(int ofPredictor) {
        return bins.cuts(ofPredictor).length > 1;
    }

    /** The predictor of the last rule drawn. */
    int predictor() {
        return predictor;
    }

    private boolean divide(TreeNode node, int first, int end) {
        bins.above(predictor, cut, node.rows, right.rows);
        right.count = RowSet.count(right.rows);
        left.count = node.count - right.count;
        left.open = node.open - (cut == first ? 1 : 0);
        right.open = node.open - (cut == end - 1 ? 1 : 0);
        left.depth = node.depth + 1;
        right.depth = node.depth + 1;
        return (left.count > 0 && right.count > 0) || bins.allowsEmptyLeaves();
    }

    /** Splits a leaf by the last rule drawn. The children take its value, so the fit stays as it is. */
    void split(TreeNode leaf) {
        Kernels.BEST.intersect(leaf.rows, right.rows, -1, left.rows);
        leaf.predictor = predictor;
        leaf.cut = cut;
        leaf.left = left;
        leaf.right = right;
        left.parent = leaf;
        right.parent = leaf;
        left.value = leaf.value;
        right.value = leaf.value;
        left = spare();
        right = spare();
    }

    /** Splits a leaf by a given rule. */
    void split(TreeNode leaf, int rule) {
        predictor = Forest.predictor(rule);
        cut = Forest.cut(rule);
        divide(leaf, leaf.firstCut(predictor), leaf.endOfCuts(predictor, bins.cuts(predictor).length));
        split(leaf);
    }

    /** Takes back a twig's leaves. */
    void release(TreeNode twig) {
        spares.push(twig.left());
        spares.push(twig.right());
        twig.left = null;
        twig.right = null;
    }

    private TreeNode spare() {
        TreeNode node = spares.poll();
        return node != null ? node : new TreeNode(RowSet.none(bins.rows()));
    }
}

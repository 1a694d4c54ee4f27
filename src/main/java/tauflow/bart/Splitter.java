package tauflow.bart;

import java.util.ArrayDeque;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;

/** Draws splitting rules from their prior, and keeps spare nodes so that sampling allocates nothing. */
final class Splitter {
    private final Bins bins;
    private final PredictorChoice choice;
    private final UniformRandomProvider random;
    private final ArrayDeque<TreeNode> spares = new ArrayDeque<>();
    private final NodeRows.Lists lists;
    private final NodeRows allRows;
    private final int openAtRoot;
    private int predictor;
    private int cut;
    /** The range of cut points that the last rule was taken from. */
    private int first;

    private int end;
    /** The children that the last rule drawn would give. */
    TreeNode left;

    TreeNode right;

    Splitter(Bins bins, SplitPrior prior, UniformRandomProvider random) {
        choice = PredictorChoice.of(prior, bins, random);
        this.bins = bins;
        this.random = random;
        lists = new NodeRows.Lists(bins.rows());
        allRows = new NodeRows(RowSet.all(bins.rows()), lists);
        allRows.changed(bins.rows());
        openAtRoot = (int) IntStream.range(0, bins.predictors())
                .filter(p -> bins.cuts(p).length > 0)
                .count();
        left = spare();
        right = spare();
    }

    TreeNode root() {
        TreeNode root = new TreeNode(allRows);
        root.open = openAtRoot;
        return root;
    }

    PredictorChoice choice() {
        return choice;
    }

    /** Draws a rule for a node with an open predictor. False if it has no cut point left, or would leave a child empty. */
    boolean draw(TreeNode node) {
        return drawRule(node) && divide(node);
    }

    /** Moves a node's cut point. False if that leaves its range, or a child empty. */
    boolean nudge(TreeNode node) {
        return nudgeRule(node) && divide(node);
    }

    /** Draws a rule from the prior, without a look at the rows. */
    boolean drawRule(TreeNode node) {
        findRange(node, choice.draw(node));
        if (first >= end) {
            return false;
        }
        cut = first + random.nextInt(end - first);
        return true;
    }

    /** Up or down, mostly not far, and as likely as the way back. */
    boolean nudgeRule(TreeNode node) {
        findRange(node, node.predictor);
        int reach = Math.max(1, (end - first) >> (2 + random.nextInt(4)));
        int step = random.nextInt(2 * reach) - reach;
        cut = node.cut + (step < 0 ? step : step + 1);
        return first <= cut && cut < end;
    }

    private void findRange(TreeNode node, int ofPredictor) {
        predictor = ofPredictor;
        first = node.firstCut(predictor);
        end = node.endOfCuts(predictor, bins.cuts(predictor).length);
    }

    /** Gives a node the last rule drawn, and leaves its children as they are. */
    void giveRule(TreeNode node) {
        node.predictor = predictor;
        node.cut = cut;
    }

    /** The prior chance of a split's rule, or 0 if it is out of range. Sets its children's depths and open predictors. */
    double ruleChance(TreeNode node) {
        findRange(node, node.predictor);
        cut = node.cut;
        describe(node, node.left(), node.right());
        return first <= cut && cut < end ? choice.chance(node, predictor) / (end - first) : 0;
    }

    /** Shares a split's rows between its children. False if that leaves one empty. */
    boolean share(TreeNode node) {
        predictor = node.predictor;
        cut = node.cut;
        boolean allowed = count(node, node.left(), node.right());
        Kernels.BEST.intersect(node.rows.bits, node.right().rows.bits, -1, node.left().rows.bits);
        return allowed;
    }

    /** Whether a predictor has cut points to move between. */
    boolean graded(int ofPredictor) {
        return bins.cuts(ofPredictor).length > 1;
    }

    /** The predictor of the last rule drawn. */
    int predictor() {
        return predictor;
    }

    private boolean divide(TreeNode node) {
        describe(node, left, right);
        return count(node, left, right);
    }

    private void describe(TreeNode node, TreeNode below, TreeNode above) {
        below.open = node.open - (cut == first ? 1 : 0);
        above.open = node.open - (cut == end - 1 ? 1 : 0);
        below.depth = node.depth + 1;
        above.depth = node.depth + 1;
    }

    private boolean count(TreeNode node, TreeNode below, TreeNode above) {
        bins.above(predictor, cut, node.rows.bits, above.rows.bits);
        above.rows.changed(RowSet.count(above.rows.bits));
        below.rows.changed(node.rows.count() - above.rows.count());
        return (below.rows.count() > 0 && above.rows.count() > 0) || bins.allowsEmptyLeaves();
    }

    /** Splits a leaf by the last rule drawn. The children take its value, so the fit stays as it is. */
    void split(TreeNode leaf) {
        Kernels.BEST.intersect(leaf.rows.bits, right.rows.bits, -1, left.rows.bits);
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
        findRange(leaf, Forest.predictor(rule));
        cut = Forest.cut(rule);
        divide(leaf);
        split(leaf);
    }

    /** Takes back all that is below a node, which becomes a leaf. */
    void release(TreeNode node) {
        if (!node.leaf()) {
            discard(node.left());
            discard(node.right());
            node.left = null;
            node.right = null;
        }
    }

    /** Takes back a node with all that is below it. */
    void discard(TreeNode node) {
        release(node);
        node.rows.changed(0);
        spares.push(node);
    }

    TreeNode spare() {
        TreeNode node = spares.poll();
        return node != null ? node : new TreeNode(new NodeRows(RowSet.none(bins.rows()), lists));
    }
}

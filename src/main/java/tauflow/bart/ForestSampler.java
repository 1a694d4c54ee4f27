package tauflow.bart;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;

/**
 * Bayesian backfitting (Chipman, George and McCulloch 2010). Each tree in turn gets one Metropolis-Hastings move
 * (grow, prune or change), at times after one of the {@link UpperMoves}, with its leaf values integrated out, and then new leaf values.
 */
final class ForestSampler {
    /** How often a tree with a split tries to grow, and equally often to prune. Otherwise it tries a change. */
    private static final double GROW = 0.25;
    /** How often a change only moves the cut point. With many rows, a wholly new rule is hardly ever accepted. */
    private static final double NUDGE = 0.75;
    /** How often a tree first tries one of the {@link UpperMoves}. */
    private static final double UPPER = 0.3;

    private final Residuals residuals;
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;
    private final Splitter splitter;
    private final TreeNode[] roots;
    private final TreeOdds odds;
    private final UpperMoves upper;
    private final double leafVariance;
    private final NodeRows staying;

    private TreeNode[] leaves = new TreeNode[16];
    private TreeNode[] twigs = new TreeNode[16];
    private TreeNode[] splits = new TreeNode[16];
    private int leafCount;
    private int twigCount;

    ForestSampler(Bins bins, ForestPrior prior, Residuals residuals, UniformRandomProvider random) {
        this.residuals = residuals;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        splitter = new Splitter(bins, prior.splits(), random);
        roots = Stream.generate(splitter::root).limit(prior.trees()).toArray(TreeNode[]::new);
        odds = new TreeOdds(prior);
        upper = new UpperMoves(splitter, odds, residuals, random);
        leafVariance = prior.leafSd() * prior.leafSd();
        staying = splitter.spare().rows;
    }

    /** Updates every tree once, given the variance of a row of weight 1. */
    void sweep(double errorVariance) {
        sweep(errorVariance, leafVariance);
    }

    /** The same, where the leaves' variance is an unknown too. */
    void sweep(double errorVariance, double varianceOfLeaves) {
        odds.given(errorVariance, varianceOfLeaves);
        for (TreeNode root : roots) {
            update(root);
        }
        splitter.choice().update(roots);
    }

    /** Before the first sweep, takes up the trees of an earlier draw. */
    void restore(Forest forest) {
        int next = 0;
        for (TreeNode root : roots) {
            next = restore(root, forest, next);
        }
        splitter.choice().restore(roots);
    }

    private int restore(TreeNode node, Forest forest, int at) {
        if (forest.leaf(at)) {
            node.value = forest.value(at);
            residuals.raise(node.rows, residuals.weight(node.rows), node.value);
            return at + 1;
        }
        splitter.split(node, forest.rule(at));
        return restore(node.right(), forest, restore(node.left(), forest, at + 1));
    }

    TreeNode[] roots() {
        return roots;
    }

    private void update(TreeNode root) {
        root.weight = residuals.totalWeight();
        root.pull = residuals.totalPull();
        measure(root);
        list(root);
        if (!root.leaf()
                && random.nextDouble() < UPPER
                && upper.attempt(splits[random.nextInt(leafCount - 1)], leafCount - 1)) {
            list(root);
        }
        double move = root.leaf() ? 0 : random.nextDouble();
        if (move < GROW) {
            grow(leaves[random.nextInt(leafCount)]);
        } else if (move < 2 * GROW) {
            prune(twigs[random.nextInt(twigCount)]);
        } else {
            change(twigs[random.nextInt(twigCount)]);
        }
        residuals.raiseAll(drawLeaves(root));
    }

    /** Finds the leaves' sums. One pass a split is enough: the other child has what remains. */
    private void measure(TreeNode node) {
        if (node.leaf()) {
            node.pull += node.weight * node.value;
            return;
        }
        boolean side = residuals.visitsRight(node);
        visit(node.child(side));
        takeRest(node.child(!side), node, node.child(side));
        measure(node.left());
        measure(node.right());
    }

    private void list(TreeNode root) {
        leafCount = 0;
        twigCount = 0;
        listBelow(root);
    }

    private void listBelow(TreeNode node) {
        if (node.leaf()) {
            if (leafCount + 1 == leaves.length) {
                leaves = Arrays.copyOf(leaves, 2 * leaves.length);
                twigs = Arrays.copyOf(twigs, leaves.length);
                splits = Arrays.copyOf(splits, leaves.length);
            }
            leaves[leafCount++] = node;
            return;
        }
        listBelow(node.left());
        splits[leafCount - 1] = node;
        if (node.twig()) {
            twigs[twigCount++] = node;
        }
        listBelow(node.right());
    }

    private void grow(TreeNode leaf) {
        if (leaf.open == 0 || !splitter.draw(leaf)) {
            return;
        }
        TreeNode right = splitter.right;
        visit(right);
        right.pull += right.weight * leaf.value;
        takeRest(splitter.left, leaf, right);
        int twigsAfter = twigCount + (leaf.parent != null && leaf.parent.twig() ? 0 : 1);
        double back = (leaf.parent == null ? GROW : 1) * leafCount / twigsAfter;
        if (accept(back * odds.splitOdds(leaf, splitter.left, right), odds.splitGain(leaf, splitter.left, right))) {
            splitter.split(leaf);
        }
    }

    private void prune(TreeNode twig) {
        twig.pull = twig.left().pull + twig.right().pull;
        double back = (twig.parent == null ? 1 / GROW : 1) * twigCount / (leafCount - 1);
        if (accept(
                back / odds.splitOdds(twig, twig.left(), twig.right()),
                -odds.splitGain(twig, twig.left(), twig.right()))) {
            collapse(twig);
        }
    }

    private void change(TreeNode twig) {
        boolean nudged = random.nextDouble() < nudgeProbability(twig.predictor);
        if (!(nudged ? splitter.nudge(twig) : splitter.draw(twig))) {
            return;
        }
        double back = (1 - nudgeProbability(splitter.predictor())) / (1 - nudgeProbability(twig.predictor));
        TreeNode oldLeft = twig.left();
        TreeNode oldRight = twig.right();
        TreeNode right = splitter.right;
        visit(right);
        Kernels.BEST.intersect(right.rows.bits, oldRight.rows.bits, 0, staying.bits);
        staying.changed(RowSet.count(staying.bits));
        double stayingRight = residuals.weight(staying);
        right.pull += stayingRight * oldRight.value + (right.weight - stayingRight) * oldLeft.value;
        twig.pull = oldLeft.pull + oldRight.pull;
        takeRest(splitter.left, twig, right);
        if (accept(
                back * odds.splitOdds(twig, splitter.left, right) / odds.splitOdds(twig, oldLeft, oldRight),
                odds.splitGain(twig, splitter.left, right) - odds.splitGain(twig, oldLeft, oldRight))) {
            collapse(twig);
            splitter.split(twig);
        }
    }

    private double nudgeProbability(int predictor) {
        return splitter.graded(predictor) ? NUDGE : 0;
    }

    private void visit(TreeNode node) {
        node.weight = residuals.weight(node.rows);
        node.pull = residuals.pull(node.rows, node.weight);
    }

    private static void takeRest(TreeNode rest, TreeNode parent, TreeNode visited) {
        rest.weight = parent.weight > visited.weight ? parent.weight - visited.weight : 0;
        rest.pull = parent.pull - visited.pull;
    }

    private boolean accept(double ratio, double gain) {
        return TreeOdds.accept(ratio, gain, random);
    }

    private void collapse(TreeNode twig) {
        boolean side = residuals.visitsRight(twig);
        TreeNode visited = twig.child(side);
        twig.value = twig.child(!side).value;
        residuals.raise(visited.rows, visited.weight, twig.value - visited.value);
        splitter.release(twig);
    }

    /** Draws a subtree's leaf values. Returns the move of its one unvisited leaf, which the caller applies to all of it. */
    private int drawLeaves(TreeNode node) {
        if (node.leaf()) {
            int before = node.value;
            node.value = odds.value(node, normal.sample());
            return node.value - before;
        }
        int leftMove = drawLeaves(node.left());
        int rightMove = drawLeaves(node.right());
        boolean side = residuals.visitsRight(node);
        TreeNode visited = node.child(side);
        residuals.raise(visited.rows, visited.weight, side ? rightMove - leftMove : leftMove - rightMove);
        return side ? leftMove : rightMove;
    }
}

package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Metropolis-Hastings moves at any split of a tree, which keep the rules below it. Growing, pruning and changing reach only the
 * lowest rules, so with many rows a poor early rule would stay for ever. The swap is Chipman, George and McCulloch's (1998); the
 * nudge and the rotation are after Pratola (2016).
 */
final class UpperMoves {
    /** Grafting and hoisting undo each other, so they must be equally likely. */
    private static final Move[] MOVES = {Move.NUDGE, Move.NUDGE, Move.SWAP, Move.ROTATE, Move.GRAFT, Move.HOIST};

    private final Splitter splitter;
    private final TreeOdds odds;
    private final Residuals residuals;
    private final UniformRandomProvider random;
    /** Holds a node's rule and children while it tries others. */
    private final TreeNode before;

    private enum Move {
        NUDGE,
        SWAP,
        ROTATE,
        GRAFT,
        HOIST
    }

    UpperMoves(Splitter splitter, TreeOdds odds, Residuals residuals, UniformRandomProvider random) {
        this.splitter = splitter;
        this.odds = odds;
        this.residuals = residuals;
        this.random = random;
        before = splitter.spare();
    }

    /**
     * Tries one move, in a tree whose leaves are measured. The subtree's leaves may come to share one value.
     *
     * @param node chosen uniformly among the tree's splits
     * @return whether the tree changed
     */
    boolean attempt(TreeNode node, int splits) {
        Move move = MOVES[random.nextInt(MOVES.length)];
        boolean side = random.nextBoolean();
        if (!possible(move, node, side)) {
            return false;
        }
        double priorBefore = prior(node);
        double back = move == Move.HOIST ? splitter.ruleChance(node) * splits / (splits - 1) : 1;
        exchange(node, before);
        copy(before, node);
        back *= edit(move, node, side, splits);
        double ratio = back == 0 ? 0 : back * prior(node) / priorBefore;
        if (ratio > 0 && share(node)) {
            int value = level(before);
            measure(node, value, residuals.pull(node.rows, node.weight) + node.weight * value);
            if (TreeOdds.accept(
                    ratio * odds.cost(node) / odds.cost(before), odds.gain(node) - odds.gain(before), random)) {
                splitter.release(before);
                return true;
            }
        }
        splitter.release(node);
        exchange(before, node);
        return false;
    }

    private boolean possible(Move move, TreeNode node, boolean side) {
        return switch (move) {
            case NUDGE -> !node.twig() && splitter.graded(node.predictor);
            case SWAP, ROTATE -> !node.child(side).leaf();
            case GRAFT -> true;
            case HOIST -> !node.child(side).leaf() && node.child(!side).leaf();
        };
    }

    /** Returns the factor that the proposal adds to the odds; 0 if it cannot be made. */
    private double edit(Move move, TreeNode node, boolean side, int splits) {
        return switch (move) {
            case NUDGE -> nudge(node);
            case SWAP -> swap(node, side);
            case ROTATE -> rotate(node, side);
            case GRAFT -> graft(node, side, splits);
            case HOIST -> hoist(node, side);
        };
    }

    private double nudge(TreeNode node) {
        if (!splitter.nudgeRule(node)) {
            return 0;
        }
        splitter.giveRule(node);
        return 1;
    }

    /** Where both children have one rule, both are swapped, and every leaf keeps its rows. */
    private static double swap(TreeNode node, boolean side) {
        TreeNode child = node.child(side);
        TreeNode other = node.child(!side);
        boolean both = !other.leaf() && other.predictor == child.predictor && other.cut == child.cut;
        node.swapRules(child);
        if (both) {
            other.predictor = child.predictor;
            other.cut = child.cut;
            TreeNode crossing = child.child(!side);
            child.adopt(!side, other.child(side));
            other.adopt(side, crossing);
        }
        return 1;
    }

    /** As in a search tree: the child's rule comes up, and the node's goes down on the other side. */
    private static double rotate(TreeNode node, boolean side) {
        TreeNode child = node.child(side);
        TreeNode outer = child.child(side);
        node.swapRules(child);
        child.adopt(side, child.child(!side));
        child.adopt(!side, node.child(!side));
        node.adopt(side, outer);
        node.adopt(!side, child);
        return 1;
    }

    /** Puts a new rule above the node's, with a leaf on its other side. */
    private double graft(TreeNode node, boolean side, int splits) {
        if (!splitter.drawRule(node)) {
            return 0;
        }
        TreeNode lowered = splitter.spare();
        exchange(node, lowered);
        splitter.giveRule(node);
        node.adopt(side, lowered);
        node.adopt(!side, splitter.spare());
        return splits / (splitter.ruleChance(node) * (splits + 1));
    }

    /** Removes the node's rule and its leaf. */
    private double hoist(TreeNode node, boolean side) {
        TreeNode child = node.child(side);
        splitter.discard(node.child(!side));
        exchange(child, node);
        splitter.discard(child);
        return 1;
    }

    /** Hands over a rule and its children, and leaves a leaf. */
    private static void exchange(TreeNode from, TreeNode to) {
        to.predictor = from.predictor;
        to.cut = from.cut;
        to.adopt(false, from.left());
        to.adopt(true, from.right());
        from.left = null;
        from.right = null;
    }

    private void copy(TreeNode from, TreeNode to) {
        if (!from.leaf()) {
            to.predictor = from.predictor;
            to.cut = from.cut;
            to.adopt(false, splitter.spare());
            to.adopt(true, splitter.spare());
            copy(from.left(), to.left());
            copy(from.right(), to.right());
        }
    }

    private double prior(TreeNode node) {
        double own = odds.shape(node) * (node.leaf() ? 1 : splitter.ruleChance(node));
        return node.leaf() || own == 0 ? own : own * prior(node.left()) * prior(node.right());
    }

    private boolean share(TreeNode node) {
        return node.leaf() || (splitter.share(node) && share(node.left()) && share(node.right()));
    }

    /** Gives all of a subtree's leaves the value of its leftmost, so that any set of its rows can be measured. */
    private int level(TreeNode top) {
        TreeNode leftmost = top;
        while (!leftmost.leaf()) {
            leftmost = leftmost.left();
        }
        level(top, leftmost.value);
        return leftmost.value;
    }

    private void level(TreeNode node, int value) {
        if (!node.leaf()) {
            level(node.left(), value);
            level(node.right(), value);
        } else if (node.value != value) {
            residuals.raise(node.rows, node.weight, value - node.value);
            node.value = value;
        }
    }

    private void measure(TreeNode node, int value, double pull) {
        node.pull = pull;
        node.value = value;
        if (!node.leaf()) {
            TreeNode right = node.right();
            right.weight = residuals.weight(right.rows);
            node.left().weight = Math.max(0, node.weight - right.weight);
            double rightPull = residuals.pull(right.rows, right.weight) + right.weight * value;
            measure(node.left(), value, pull - rightPull);
            measure(right, value, rightPull);
        }
    }
}

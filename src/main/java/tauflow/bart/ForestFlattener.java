package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tauflow.model.Binding;
import tauflow.model.Surface;

/**
 * Flattens forests into a sum of terms, "add d where x > c (and y > e)", which run down columns with no branches.
 * Equal terms are merged, and splits on a predictor that everyone shares are resolved here, once.
 */
final class ForestFlattener {
    private static final int RULE_BITS = 21;
    private static final int INDEX_BITS = 21;
    /** The first rule of a term that has only one. It sorts before every real rule. */
    private static final int NO_RULE = -1;

    private final Bins bins;
    private final List<FlatForest.Deep> deep = new ArrayList<>();
    /** The rules on the way to the current node; one's complement where the way went left. */
    private final int[] path = new int[128];

    private long[] keys = new long[128];
    private long[] steps = new long[128];
    private int count;
    private long constant;

    ForestFlattener(Bins bins) {
        this.bins = bins;
    }

    ForestFlattener add(Forest forest, Binding binding) {
        for (int root = 0; root < forest.nodes().length; root = forest.end(root)) {
            constant += flatten(forest, root, 0, binding, 1);
        }
        return this;
    }

    /** Adds a forest under one binding less the same under another. Trees that cannot tell them apart are skipped. */
    ForestFlattener addDifference(Forest forest, Binding first, Binding second) {
        int root = 0;
        while (root < forest.nodes().length) {
            int end = forest.end(root);
            boolean differs = false;
            for (int node = root; node < end; node++) {
                if (!forest.leaf(node)) {
                    int predictor = Forest.predictor(forest.rule(node));
                    differs |= Double.compare(first.fixed()[predictor], second.fixed()[predictor]) != 0;
                }
            }
            if (differs) {
                constant += flatten(forest, root, 0, first, 1) - flatten(forest, root, 0, second, -1);
            }
            root = end;
        }
        return this;
    }

    /** The sum of the terms, times the size of a step, plus an offset. */
    Surface surface(Binding binding, double stepSize, double offset) {
        Arrays.sort(keys, 0, count);
        FlatForest flat = new FlatForest(count, (float) stepSize, (float) (offset + (double) constant * stepSize));
        long step = 0;
        for (int term = 0; term < count; term++) {
            long rules = keys[term] >> INDEX_BITS;
            step += steps[(int) (keys[term] & (1 << INDEX_BITS) - 1)];
            if (term + 1 < count && keys[term + 1] >> INDEX_BITS == rules) {
                continue;
            }
            if (step != 0) {
                int first = (int) (rules >> RULE_BITS);
                int second = (int) (rules & (1 << RULE_BITS) - 1);
                float size = (float) step;
                if (first == NO_RULE) {
                    flat.add(feature(second, binding), cut(second, binding), size);
                } else {
                    flat.add(
                            feature(first, binding),
                            cut(first, binding),
                            feature(second, binding),
                            cut(second, binding),
                            size);
                }
            }
            step = 0;
        }
        deep.forEach(flat::add);
        return flat;
    }

    /** Emits a term for each split in a subtree, and returns the value of its leftmost leaf. */
    private long flatten(Forest forest, int node, int depth, Binding binding, int sign) {
        if (forest.leaf(node)) {
            return forest.value(node);
        }
        int rule = forest.rule(node);
        int predictor = Forest.predictor(rule);
        int right = forest.end(node + 1);
        if (binding.isFixed(predictor)) {
            boolean above = binding.fixed()[predictor] > bins.cuts(predictor)[Forest.cut(rule)];
            return flatten(forest, above ? right : node + 1, depth, binding, sign);
        }
        path[depth] = ~rule;
        long leftValue = flatten(forest, node + 1, depth + 1, binding, sign);
        path[depth] = rule;
        long step = sign * (flatten(forest, right, depth + 1, binding, sign) - leftValue);
        if (depth == 0) {
            emit(NO_RULE, rule, step);
        } else if (depth > 1) {
            emitDeep(depth, binding, step);
        } else if (path[0] >= 0) {
            emitBoth(path[0], rule, step);
        } else {
            // [x <= c][y > e] = [y > e] - [x > c][y > e]
            emit(NO_RULE, rule, step);
            emitBoth(~path[0], rule, -step);
        }
        return leftValue;
    }

    private void emitBoth(int one, int other, long step) {
        boolean samePredictor = Forest.predictor(one) == Forest.predictor(other);
        emit(samePredictor ? NO_RULE : Math.min(one, other), Math.max(one, other), step);
    }

    private void emit(int first, int second, long step) {
        if (count == keys.length) {
            keys = Arrays.copyOf(keys, 2 * count);
            steps = Arrays.copyOf(steps, 2 * count);
        }
        keys[count] = ((long) first << RULE_BITS | second) << INDEX_BITS | count;
        steps[count++] = step;
    }

    private void emitDeep(int depth, Binding binding, long step) {
        FlatForest.Deep term =
                new FlatForest.Deep(new int[depth + 1], new float[depth + 1], new boolean[depth + 1], (float) step);
        for (int level = 0; level <= depth; level++) {
            int rule = path[level] < 0 ? ~path[level] : path[level];
            term.features()[level] = feature(rule, binding);
            term.cuts()[level] = cut(rule, binding);
            term.above()[level] = path[level] >= 0;
        }
        deep.add(term);
    }

    private static int feature(int rule, Binding binding) {
        return binding.feature()[Forest.predictor(rule)];
    }

    private float cut(int rule, Binding binding) {
        int predictor = Forest.predictor(rule);
        return (float) (bins.cuts(predictor)[Forest.cut(rule)] - binding.origin()[predictor]);
    }
}

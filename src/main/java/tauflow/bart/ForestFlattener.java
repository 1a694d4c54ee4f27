package tauflow.bart;

import java.util.Arrays;
import tauflow.model.Binding;
import tauflow.model.Surface;

/**
 * Flattens forests into a sum of terms, "add d where x > c (and y > e)", which run down columns with no branches.
 * Equal terms are merged, and splits on a predictor that everyone shares are resolved here, once.
 */
final class ForestFlattener {
    private final Bins bins;
    /** Its numbers are the flat forest's rules. */
    private final Tally singles = new Tally();

    private final Tally pairs = new Tally();
    /** The flat forest's conditions on the way to the current node. */
    private int[] path = new int[8];

    private int[] deeper = new int[32];
    private int deeperSize;
    private long constant;
    /** The node that comes next in preorder. */
    private int next;

    ForestFlattener(Bins bins) {
        this.bins = bins;
    }

    ForestFlattener add(Forest forest, Binding binding) {
        next = 0;
        while (next < forest.nodes().length) {
            constant += flatten(forest, 0, binding, 1);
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
                next = root;
                constant += flatten(forest, 0, first, 1);
                next = root;
                constant -= flatten(forest, 0, second, -1);
            }
            root = end;
        }
        return this;
    }

    Surface surface(Binding binding, double stepSize, double offset) {
        return flat(binding, stepSize, offset).surface();
    }

    /** The sum of the terms, times the size of a step, plus an offset. */
    FlatForest flat(Binding binding, double stepSize, double offset) {
        int[] features = new int[singles.size()];
        float[] cuts = new float[features.length];
        int[] steps = new int[features.length];
        for (int rule = 0; rule < features.length; rule++) {
            int predictor = predictor(rule);
            features[rule] = binding.feature()[predictor];
            // Adding 0 turns a cut of -0 into 0.
            cuts[rule] =
                    (float) (bins.cuts(predictor)[Forest.cut((int) singles.key(rule))] - binding.origin()[predictor])
                            + 0f;
            steps[rule] = singles.step(rule);
        }
        return new FlatForest(
                features, cuts, steps, listPairs(), Arrays.copyOf(deeper, deeperSize), (float) stepSize, (float)
                        (offset + (double) constant * stepSize));
    }

    private int[] listPairs() {
        int[] terms = new int[3 * pairs.size()];
        int size = 0;
        for (int pair = 0; pair < pairs.size(); pair++) {
            if (pairs.step(pair) != 0) {
                terms[size++] = (int) (pairs.key(pair) >> Integer.SIZE);
                terms[size++] = (int) pairs.key(pair);
                terms[size++] = pairs.step(pair);
            }
        }
        return size == terms.length ? terms : Arrays.copyOf(terms, size);
    }

    /** Emits a term for each split in the next subtree, and returns the value of its leftmost leaf. */
    private int flatten(Forest forest, int depth, Binding binding, int sign) {
        int node = next++;
        if (forest.leaf(node)) {
            return forest.value(node);
        }
        int predictor = Forest.predictor(forest.rule(node));
        if (binding.isFixed(predictor)) {
            boolean above = binding.fixed()[predictor] > bins.cuts(predictor)[Forest.cut(forest.rule(node))];
            next = above ? forest.end(next) : next;
            int value = flatten(forest, depth, binding, sign);
            next = above ? next : forest.end(next);
            return value;
        }
        if (depth == path.length) {
            path = Arrays.copyOf(path, 2 * depth);
        }
        int above = 2 * singles.add(forest.rule(node), 0);
        path[depth] = above + 1;
        int leftValue = flatten(forest, depth + 1, binding, sign);
        path[depth] = above;
        emit(depth, sign * (flatten(forest, depth + 1, binding, sign) - leftValue));
        return leftValue;
    }

    private void emit(int depth, int step) {
        if (depth == 0) {
            singles.addAt(path[0] >> 1, step);
        } else if (depth == 1) {
            emitPair(path[0], path[1], step);
        } else {
            if (deeper.length < deeperSize + depth + 3) {
                deeper = Arrays.copyOf(deeper, 2 * (deeperSize + depth + 3));
            }
            deeper[deeperSize] = depth + 1;
            System.arraycopy(path, 0, deeper, deeperSize + 1, depth + 1);
            deeper[deeperSize + depth + 2] = step;
            deeperSize += depth + 3;
        }
    }

    private void emitPair(int first, int second, int step) {
        boolean above = (first & 1) == 0;
        if (predictor(first >> 1) != predictor(second >> 1)) {
            pairs.add(above && first > second ? join(second, first) : join(first, second), step);
            return;
        }
        int higher = (singles.key(first >> 1) > singles.key(second >> 1) ? first : second) >> 1;
        // [x <= c][x > e] = [x > e] - [x > c][x > e]
        singles.addAt(second >> 1, above ? 0 : step);
        singles.addAt(higher, above ? step : -step);
    }

    private static long join(int first, int second) {
        return (long) first << Integer.SIZE | second;
    }

    private int predictor(int rule) {
        return Forest.predictor((int) singles.key(rule));
    }
}

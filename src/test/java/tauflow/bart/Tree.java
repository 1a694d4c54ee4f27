package tauflow.bart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A tree as the textbook has it, walked one row at a time: the oracle for the column-wise code. */
record Tree(int predictor, int cut, Tree left, Tree right, double value) {
    static Tree leaf(double value) {
        return new Tree(-1, -1, null, null, value);
    }

    static List<Tree> of(Forest forest) {
        List<Tree> trees = new ArrayList<>();
        for (int root = 0; root < forest.nodes().length; root = forest.end(root)) {
            trees.add(read(forest, root));
        }
        return trees;
    }

    private static Tree read(Forest forest, int node) {
        if (forest.leaf(node)) {
            return leaf(forest.value(node));
        }
        int rule = forest.rule(node);
        return new Tree(
                Forest.predictor(rule),
                Forest.cut(rule),
                read(forest, node + 1),
                read(forest, forest.end(node + 1)),
                0);
    }

    Tree leafOf(double[][] columns, int row, Bins bins) {
        if (left == null) {
            return this;
        }
        return (columns[predictor][row] > bins.cuts(predictor)[cut] ? right : left).leafOf(columns, row, bins);
    }

    static double sum(List<Tree> trees, double[][] columns, int row, Bins bins) {
        return trees.stream()
                .mapToDouble(tree -> tree.leafOf(columns, row, bins).value())
                .sum();
    }

    int leaves() {
        return left == null ? 1 : left.leaves() + right.leaves();
    }

    boolean hasEmptyLeaf(double[][] columns, Bins bins) {
        Set<Tree> reached = Collections.newSetFromMap(new IdentityHashMap<>());
        IntStream.range(0, bins.rows()).forEach(row -> reached.add(leafOf(columns, row, bins)));
        return reached.size() < leaves();
    }

    String shape() {
        return left == null ? "." : "(" + predictor + ":" + cut + " " + left.shape() + right.shape() + ")";
    }

    /** The cut points that a node's ancestors leave: from {@code first} up to {@code end}, by predictor. */
    record Room(int[] first, int[] end) {
        static Room of(Bins bins) {
            return new Room(
                    new int[bins.predictors()],
                    IntStream.range(0, bins.predictors())
                            .map(p -> bins.cuts(p).length)
                            .toArray());
        }

        int[] open() {
            return IntStream.range(0, first.length)
                    .filter(p -> first[p] < end[p])
                    .toArray();
        }

        Room below(int predictor, int cut) {
            int[] narrowed = end.clone();
            narrowed[predictor] = cut;
            return new Room(first, narrowed);
        }

        Room above(int predictor, int cut) {
            int[] narrowed = first.clone();
            narrowed[predictor] = cut + 1;
            return new Room(narrowed, end);
        }

        double splitProbability(int depth) {
            return open().length == 0 ? 0 : 0.95 / ((1.0 + depth) * (1 + depth));
        }
    }
}

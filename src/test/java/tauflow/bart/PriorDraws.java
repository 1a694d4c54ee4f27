package tauflow.bart;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tauflow.model.Likelihood;
import tauflow.model.Rows;

/** Draws from the priors, written from their definitions and sharing no code with the samplers. */
record PriorDraws(SplittableRandom random, double[][] columns, Bins bins) {
    /** Rows of two uniform predictors, with four cut points each. */
    static PriorDraws over(int rows, SplittableRandom random) {
        double[][] columns =
                Stream.generate(() -> random.doubles(rows).toArray()).limit(2).toArray(double[][]::new);
        return new PriorDraws(random, columns, new Bins(new Rows(new double[rows], columns), predictor ->
                new double[] {0.2, 0.4, 0.6, 0.8}));
    }

    List<Tree> forest(int trees, double leafSd) {
        return Stream.generate(() -> tree(Tree.Room.of(bins), 0, leafSd))
                .filter(tree -> !tree.hasEmptyLeaf(columns, bins))
                .limit(trees)
                .toList();
    }

    List<Tree> forestWithEmptyLeaves(int trees, double leafSd) {
        return Stream.generate(() -> tree(Tree.Room.of(bins), 0, leafSd))
                .limit(trees)
                .toList();
    }

    private Tree tree(Tree.Room room, int depth, double leafSd) {
        if (random.nextDouble() >= room.splitProbability(depth)) {
            return Tree.leaf(leafSd * random.nextGaussian());
        }
        int predictor = room.open()[random.nextInt(room.open().length)];
        int cut = random.nextInt(room.first()[predictor], room.end()[predictor]);
        return new Tree(
                predictor,
                cut,
                tree(room.below(predictor, cut), depth + 1, leafSd),
                tree(room.above(predictor, cut), depth + 1, leafSd),
                0);
    }

    /** One error of scale 1. */
    double noise(Likelihood likelihood) {
        return random.nextGaussian() * (likelihood.heavyTailed() ? spread(3) : 1);
    }

    /** The root of an inverse χ² of scale 1. */
    double spread(int degreesOfFreedom) {
        return Math.sqrt(degreesOfFreedom
                / DoubleStream.generate(random::nextGaussian)
                        .limit(degreesOfFreedom)
                        .map(z -> z * z)
                        .sum());
    }
}

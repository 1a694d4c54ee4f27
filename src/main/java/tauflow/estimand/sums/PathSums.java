package tauflow.estimand.sums;

import tauflow.api.Internal;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;

/**
 * One regime at one wave, for each history of a block: the sums over its paths of χ and of χ φ. Odd and even paths are
 * kept apart, which shows how much their being few biases a stratum.
 */
@Internal
public final class PathSums {
    final float[][] weight = {Scratch.column(), Scratch.column()};
    final float[][] outcome = {Scratch.column(), Scratch.column()};
    int paths;

    /** Paths come in order, and the first begins anew. */
    public void add(int path, float[] weights, float[] weighted) {
        paths = path + 1;
        if (path < 2) {
            Columns.copy(weights, weight[path]);
            Columns.copy(weighted, outcome[path]);
        } else {
            Columns.add(weights, weight[path % 2]);
            Columns.add(weighted, outcome[path % 2]);
        }
    }

    /** The weighted sum over histories of the mean of one of these over its paths. */
    double total(float[][] halves, float[] histories) {
        return (Columns.dot(halves[0], histories) + (paths > 1 ? Columns.dot(halves[1], histories) : 0)) / paths;
    }
}

package tauflow.estimand.sums;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import tauflow.law.block.Scratch;

/**
 * The always-survivors within each history of a block.
 *
 * <p>A history's survival and mean come from a few paths, and P and the mean are not linear in them. The bias falls as
 * one over the paths, so twice the estimate from all, less the mean of those from each half, is nearly free of it
 * (Quenouille 1949).
 */
final class Strata {

    final float[] share = Scratch.column();
    final float[] first = Scratch.column();
    final float[] second = Scratch.column();

    /**
     * Finds them for two regimes.
     *
     * @param shared the chance of having lived through the history itself, which is one event under both regimes
     * @param shift the always-survivors' mean, given their regime's and their share of its survivors
     */
    void of(PathSums a, PathSums b, float[] shared, double monotonicity, DoubleBinaryOperator shift) {
        Stream.of(share, first, second).forEach(column -> Arrays.fill(column, 0));
        int paths = a.paths;
        for (int i = 0; i < share.length; i++) {
            if (paths == 1) {
                add(
                        i,
                        1,
                        a.weight[0][i],
                        a.outcome[0][i],
                        b.weight[0][i],
                        b.outcome[0][i],
                        shared[i],
                        monotonicity,
                        shift);
                continue;
            }
            add(
                    i,
                    2.0 / paths,
                    a.weight[0][i] + a.weight[1][i],
                    a.outcome[0][i] + a.outcome[1][i],
                    b.weight[0][i] + b.weight[1][i],
                    b.outcome[0][i] + b.outcome[1][i],
                    shared[i] * paths,
                    monotonicity,
                    shift);
            for (int half = 0; half < 2; half++) {
                add(
                        i,
                        -1.0 / paths,
                        a.weight[half][i],
                        a.outcome[half][i],
                        b.weight[half][i],
                        b.outcome[half][i],
                        shared[i] * paths / 2,
                        monotonicity,
                        shift);
            }
        }
    }

    private void add(
            int i,
            double times,
            double aliveA,
            double sumA,
            double aliveB,
            double sumB,
            double all,
            double monotonicity,
            DoubleBinaryOperator shift) {
        if (aliveA > 0 && aliveB > 0) {
            double both =
                    monotonicity * (aliveA < aliveB ? aliveA : aliveB) + (1 - monotonicity) * aliveA * aliveB / all;
            share[i] += (float) (times * both);
            first[i] += (float) (times * both * shift.applyAsDouble(sumA / aliveA, both / aliveA));
            second[i] += (float) (times * both * shift.applyAsDouble(sumB / aliveB, both / aliveB));
        }
    }
}

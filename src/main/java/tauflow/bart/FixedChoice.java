package tauflow.bart;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Among the predictors that are open at a node, by fixed weights. */
final class FixedChoice implements PredictorChoice {
    private final Bins bins;
    private final UniformRandomProvider random;
    private final double[] weights;
    private final boolean equal;

    FixedChoice(SplitPrior prior, Bins bins, UniformRandomProvider random) {
        this.bins = bins;
        this.random = random;
        weights = IntStream.range(0, bins.predictors())
                .mapToDouble(p -> prior.weight(bins.cuts(p).length))
                .toArray();
        equal = Arrays.stream(weights).allMatch(weight -> weight == 1);
    }

    @Override
    public int draw(TreeNode node) {
        int predictor;
        do {
            predictor = random.nextInt(weights.length);
        } while (node.cutsLeft(predictor, bins) <= 0
                || (weights[predictor] < 1 && random.nextDouble() >= weights[predictor]));
        return predictor;
    }

    @Override
    public double chance(TreeNode node, int predictor) {
        if (equal) {
            return 1.0 / node.open;
        }
        double open = 0;
        for (int other = 0; other < weights.length; other++) {
            open += node.cutsLeft(other, bins) > 0 ? weights[other] : 0;
        }
        return weights[predictor] / open;
    }
}

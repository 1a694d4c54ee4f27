package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import tauflow.kernel.BlockKernels;
import tauflow.linear.Vectors;
import tauflow.model.Binding;
import tauflow.model.Surface;

/**
 * One of the effect forest's two functions: linear terms plus a forest, which enters each row times a known number.
 *
 * @param prior its leaf sd is only the scale of a prior, as the data decide how large the forest is
 * @param terms each slope's column, times the multipliers
 */
record SlopedForest(Bins bins, ForestPrior prior, List<Slope> slopes, float[][] terms, double[] multipliers) {
    static SlopedForest of(
            Bins bins, ForestPrior prior, List<Slope> slopes, double[][] predictors, double[] multipliers) {
        float[][] terms = slopes.stream()
                .map(slope -> slope.column(predictors, multipliers))
                .toArray(float[][]::new);
        return new SlopedForest(bins, prior, slopes, terms, multipliers);
    }

    /** The same priors, for other rows. */
    SlopedForest with(Bins changed, double[][] predictors, double[] otherMultipliers) {
        return of(changed, prior, slopes, predictors, otherMultipliers);
    }

    /** A draw's function, times the size of a step, plus an offset. */
    Surface surface(Draw draw, Binding binding, double step, double offset) {
        ForestFlattener trees = new ForestFlattener(bins).add(draw.forest(), binding);
        return Slope.addTo(
                constant -> trees.surface(binding, step, offset + constant),
                slopes,
                draw.coefficients(),
                step,
                binding);
    }

    /** How much one linear term moves the fit: its root mean square over the rows. */
    double size(Draw draw, int slope) {
        return Math.abs(draw.coefficients()[slope])
                / slopes.get(slope).scale()
                * Math.sqrt(BlockKernels.BEST.dot(terms[slope], terms[slope]) / multipliers.length);
    }

    /** For each predictor, the size of its linear term, plus its splits' share of the size of the leaves. */
    double[] sizes(Draw draw) {
        double leaves = draw.forest().leafSd() * rootMeanSquare(multipliers);
        double[] sizes = Arrays.stream(draw.forest().usage(bins.predictors()))
                .map(share -> share * leaves)
                .toArray();
        for (int k = 0; k < slopes.size(); k++) {
            if (slopes.get(k).predictor() != Slope.CONSTANT) {
                sizes[slopes.get(k).predictor()] += size(draw, k);
            }
        }
        return sizes;
    }

    private static double rootMeanSquare(double[] values) {
        return Math.sqrt(Vectors.dot(values, values) / values.length);
    }

    /** One posterior draw of it, in steps. */
    record Draw(Forest forest, double[] coefficients) {}
}

package tauflow.bart;

import java.util.Arrays;
import java.util.List;
import tauflow.kernel.BlockKernels;
import tauflow.linear.Vectors;
import tauflow.model.Binding;
import tauflow.model.Surface;

/**
 * Linear terms plus a forest, which enters each row times a known number. The effect forest is a sum of two.
 *
 * @param prior its leaf sd is only the scale of a prior, as the data decide how large the forest is
 * @param terms by period
 */
record SlopedForest(
        Bins bins, ForestPrior prior, List<Slope> slopes, Periods periods, List<Terms> terms, double[] multipliers) {
    static SlopedForest of(
            Bins bins, ForestPrior prior, List<Slope> slopes, double[][] predictors, double[] multipliers) {
        return of(bins, prior, slopes, Periods.ONE, predictors, multipliers);
    }

    static SlopedForest of(
            Bins bins,
            ForestPrior prior,
            List<Slope> slopes,
            Periods periods,
            double[][] predictors,
            double[] multipliers) {
        List<Terms> terms = Arrays.stream(periods.rows(predictors, multipliers.length))
                .map(rows -> new Terms(
                        rows,
                        slopes.stream()
                                .map(slope -> slope.column(predictors, multipliers, rows))
                                .toArray(float[][]::new)))
                .toList();
        return new SlopedForest(bins, prior, slopes, periods, terms, multipliers);
    }

    /** The same priors, for other rows. */
    SlopedForest with(Bins changed, double[][] predictors, double[] otherMultipliers) {
        return of(changed, prior, slopes, periods, predictors, otherMultipliers);
    }

    /** A draw's function, times the size of a step, plus an offset. */
    Surface surface(Draw draw, Binding binding, double step, double offset) {
        ForestFlattener trees = new ForestFlattener(bins).add(draw.forest(), binding);
        int first = periods.of(binding) * slopes.size();
        return Slope.addTo(
                constant -> trees.surface(binding, step, offset + constant),
                slopes,
                Arrays.copyOfRange(draw.coefficients(), first, first + slopes.size()),
                step,
                binding);
    }

    /** How much one linear term moves the fit: its root mean square over the rows. */
    double size(Draw draw, int slope) {
        double squares = 0;
        for (int period = 0; period < terms.size(); period++) {
            double coefficient = draw.coefficients()[period * slopes.size() + slope]
                    / slopes.get(slope).scale();
            squares += coefficient * coefficient * terms.get(period).squares(slope);
        }
        return Math.sqrt(squares / multipliers.length);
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

    /**
     * One period's linear terms.
     *
     * @param columns each slope's values in those rows, times the multipliers
     */
    record Terms(int[] rows, float[][] columns) {
        double squares(int slope) {
            return BlockKernels.BEST.dot(columns[slope], columns[slope]);
        }
    }

    /**
     * One posterior draw of it, in steps.
     *
     * @param coefficients each period's in turn, and then, where there are several periods, those that they share
     */
    record Draw(Forest forest, double[] coefficients) {}
}

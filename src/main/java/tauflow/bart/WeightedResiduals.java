package tauflow.bart;

import java.util.Arrays;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;

/** Residuals of rows with unequal weights. The fit is exact; the pulls are rebuilt from it before every sweep. */
final class WeightedResiduals implements Residuals {
    private final int[] everyone;
    private final int[] fit;
    private final float[] weights;
    private final float[] pulls;
    /** Added to every row's fit, and not yet reflected in {@code fit} or {@code pulls}. */
    private int shift;

    private double totalWeight;
    private double totalPull;

    WeightedResiduals(int rows) {
        fit = new int[RowSet.padded(rows)];
        everyone = RowSet.all(rows);
        weights = new float[fit.length];
        pulls = new float[fit.length];
    }

    int fit(int row) {
        return fit[row] + shift;
    }

    /** Sets what the forest should match, and how much each row counts. */
    void aim(double[] target, double[] rowWeights) {
        totalWeight = 0;
        totalPull = 0;
        for (int row = 0; row < target.length; row++) {
            fit[row] += shift;
            weights[row] = (float) rowWeights[row];
            pulls[row] = (float) (weights[row] * (target[row] - fit[row]));
            totalWeight += weights[row];
            totalPull += pulls[row];
        }
        shift = 0;
    }

    /** The same for a forest that enters each row times a multiplier. {@link #fit} is then its change from here on. */
    void startFrom(double[] residuals, double[] multipliers, double[] rowWeights) {
        for (int row = 0; row < residuals.length; row++) {
            double weighted = rowWeights[row] * multipliers[row];
            weights[row] = (float) (weighted * multipliers[row]);
            pulls[row] = (float) (weighted * residuals[row]);
        }
        Arrays.fill(fit, 0);
        shift = 0;
        totalWeight = Kernels.BEST.sum(everyone, weights);
        totalPull = Kernels.BEST.sum(everyone, pulls);
    }

    @Override
    public double totalWeight() {
        return totalWeight;
    }

    @Override
    public double totalPull() {
        return totalPull;
    }

    @Override
    public boolean visitsRight(TreeNode split) {
        return true;
    }

    @Override
    public double weight(NodeRows rows) {
        return Kernels.BEST.sum(rows.bits, weights);
    }

    @Override
    public double pull(NodeRows rows, double weight) {
        return Kernels.BEST.sum(rows.bits, pulls) - weight * shift;
    }

    @Override
    public void raise(NodeRows rows, double weight, int step) {
        Kernels.BEST.add(rows.bits, fit, step);
        Kernels.BEST.add(rows.bits, pulls, weights, (float) -step);
        totalPull -= weight * step;
    }

    @Override
    public void raiseAll(int step) {
        shift += step;
        totalPull -= totalWeight * step;
    }
}

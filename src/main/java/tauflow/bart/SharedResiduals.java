package tauflow.bart;

import java.util.Arrays;

/** Lends the residuals of a sum of functions to one of its forests for a sweep, and takes back what that changed. */
interface SharedResiduals {
    /** For a forest whose value in each row is multiplied by these. */
    static SharedResiduals of(double[] multipliers, Noise noise) {
        return noise.unweighted() && Arrays.stream(multipliers).allMatch(multiplier -> multiplier == 1)
                ? new Whole(new EqualResiduals(new int[multipliers.length]), new int[multipliers.length])
                : new Multiplied(new WeightedResiduals(multipliers.length), multipliers, noise);
    }

    Residuals ofForest();

    void lend(double[] residuals);

    void takeBack(double[] residuals);

    /** Whole steps are several times as quick to sum. */
    record Whole(EqualResiduals ofForest, int[] lent) implements SharedResiduals {
        @Override
        public void lend(double[] residuals) {
            for (int row = 0; row < lent.length; row++) {
                lent[row] = (int) Math.rint(residuals[row]);
            }
            ofForest.redraw((fits, out) -> System.arraycopy(lent, 0, out, 0, lent.length));
        }

        @Override
        public void takeBack(double[] residuals) {
            for (int row = 0; row < lent.length; row++) {
                residuals[row] += ofForest.at(row) - lent[row];
            }
        }
    }

    /** Dividing through by the multiplier makes this an ordinary weighted regression. */
    record Multiplied(WeightedResiduals ofForest, double[] multipliers, Noise noise) implements SharedResiduals {
        @Override
        public void lend(double[] residuals) {
            ofForest.startFrom(residuals, multipliers, noise.weights());
        }

        @Override
        public void takeBack(double[] residuals) {
            for (int row = 0; row < residuals.length; row++) {
                residuals[row] -= multipliers[row] * ofForest.fit(row);
            }
        }
    }
}

package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import tauflow.kernel.BlockKernels;
import tauflow.model.Binding;
import tauflow.model.Surface;

/**
 * One linear term beside a forest: a coefficient times a predictor less its centre.
 *
 * @param scale of the coefficient's t prior, in steps for each unit of the predictor
 * @param lowest with {@code highest}, where the line levels off; every training row lies between them
 */
record Slope(int predictor, double centre, double scale, double lowest, double highest) {
    /** The predictor of a term that is the same for everyone. */
    static final int CONSTANT = -1;

    static Slope constant(double scale) {
        return new Slope(CONSTANT, 0, scale, 0, 0);
    }

    /**
     * It goes on beyond the training rows for as far again as they span. Without an end, one wild value in someone who
     * was not seen at this wave would multiply the coefficient's noise into τ.
     */
    static Slope over(double[][] predictors, int predictor, double centre, double scale) {
        double lowest = Arrays.stream(predictors[predictor]).min().orElseThrow();
        double highest = Arrays.stream(predictors[predictor]).max().orElseThrow();
        return new Slope(predictor, centre, scale, 2 * lowest - highest, 2 * highest - lowest);
    }

    /**
     * The term's value in each row, for a coefficient of 1, padded for the kernels. It is in units of its prior's scale, so that
     * no predictor's own units can overflow single precision.
     */
    float[] column(double[][] predictors, double[] multipliers) {
        float[] column =
                new float[(multipliers.length + BlockKernels.LANES - 1) / BlockKernels.LANES * BlockKernels.LANES];
        for (int row = 0; row < multipliers.length; row++) {
            column[row] = (float)
                    (scale * multipliers[row] * (predictor == CONSTANT ? 1 : predictors[predictor][row] - centre));
        }
        return column;
    }

    /**
     * Adds some terms to a surface. Each coefficient is multiplied by {@code step}.
     *
     * @param plus makes the surface with a constant added
     */
    static Surface addTo(
            DoubleFunction<Surface> plus, List<Slope> slopes, double[] coefficients, double step, Binding binding) {
        List<Line> lines = new ArrayList<>();
        double constant = 0;
        for (int k = 0; k < slopes.size(); k++) {
            Slope slope = slopes.get(k);
            double size = coefficients[k] * step;
            if (slope.predictor == CONSTANT) {
                constant += size;
            } else if (binding.isFixed(slope.predictor)) {
                constant += size * (binding.fixed()[slope.predictor] - slope.centre);
            } else {
                double origin = binding.origin()[slope.predictor];
                constant += size * (origin - slope.centre);
                lines.add(new Line(
                        binding.feature()[slope.predictor], (float) size, (float) (slope.lowest - origin), (float)
                                (slope.highest - origin)));
            }
        }
        Surface surface = plus.apply(constant);
        return (block, out) -> {
            surface.evaluate(block, out);
            for (Line line : lines) {
                line.add(block[line.feature], out);
            }
        };
    }

    /** A term as a block sees it. */
    private record Line(int feature, float size, float lowest, float highest) {
        void add(float[] column, float[] out) {
            BlockKernels.BEST.addLine(column, lowest, highest, size, out);
        }
    }
}

package tauflow.bart;

import java.util.List;
import java.util.stream.IntStream;
import tauflow.model.Binding;
import tauflow.model.Surface;

/**
 * One linear term beside a forest: a coefficient times a predictor less its centre.
 *
 * @param scale of the coefficient's t prior, in steps for each unit of the predictor
 */
record Slope(int predictor, double centre, double scale) {
    /** The predictor of a term that is the same for everyone. */
    static final int CONSTANT = -1;

    static Slope constant(double scale) {
        return new Slope(CONSTANT, 0, scale);
    }

    /** The term's value in each row, for a coefficient of 1. */
    double[] column(double[][] predictors, double[] multipliers) {
        return IntStream.range(0, multipliers.length)
                .mapToDouble(
                        row -> multipliers[row] * (predictor == CONSTANT ? 1 : predictors[predictor][row] - centre))
                .toArray();
    }

    /** Adds some terms to a surface. Each coefficient is multiplied by {@code step}. */
    static Surface addTo(Surface surface, List<Slope> slopes, double[] coefficients, double step, Binding binding) {
        int[] features = new int[slopes.size()];
        float[] sizes = new float[slopes.size()];
        int read = 0;
        double constant = 0;
        for (int k = 0; k < features.length; k++) {
            int predictor = slopes.get(k).predictor;
            double size = coefficients[k] * step;
            if (predictor == CONSTANT) {
                constant += size;
            } else if (binding.isFixed(predictor)) {
                constant += size * (binding.fixed()[predictor] - slopes.get(k).centre);
            } else {
                constant += size * (binding.origin()[predictor] - slopes.get(k).centre);
                features[read] = binding.feature()[predictor];
                sizes[read++] = (float) size;
            }
        }
        int count = read;
        float offset = (float) constant;
        return (block, out) -> {
            surface.evaluate(block, out);
            for (int k = 0; k < count; k++) {
                add(block[features[k]], sizes[k], out);
            }
            for (int i = 0; i < out.length; i++) {
                out[i] += offset;
            }
        };
    }

    private static void add(float[] column, float size, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += size * column[i];
        }
    }
}

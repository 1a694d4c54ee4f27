package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.kernel.BlockKernels;
import tauflow.model.Binding;
import tauflow.model.Surface;

/**
 * One linear term beside a forest: a coefficient times a predictor less its centre.
 *
 * @param scale of the coefficient's t prior, in steps for each unit of the predictor
 * @param lowest with {@code highest}, where the line levels off
 * @param variation the scale of the prior on how far it differs between periods, as a share of {@code scale}
 * @param times for an interaction, the other predictor, whose own scale is unused
 */
record Slope(
        int predictor,
        double centre,
        double scale,
        double lowest,
        double highest,
        double variation,
        @Nullable Slope times) {
    /** The predictor of a term that is the same for everyone. */
    static final int CONSTANT = -1;
    /** The share of the rows that makes a predictor's lower tail, and likewise its upper one. */
    private static final double TAIL = 0.15;

    Slope(int predictor, double centre, double scale, double lowest, double highest) {
        this(predictor, centre, scale, lowest, highest, 0, null);
    }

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

    /** Terms that act only in a predictor's two tails. With its plain term, they make a line that can bend twice. */
    static List<Slope> ofTails(double[][] predictors, int predictor, double scale) {
        double[] sorted = Arrays.stream(predictors[predictor]).sorted().toArray();
        int tail = (int) (TAIL * sorted.length);
        int last = sorted.length - 1;
        return Stream.of(new double[] {sorted[0], sorted[tail]}, new double[] {sorted[last - tail], sorted[last]})
                // A tail that is the whole range, as with two values, would only repeat the plain term.
                .filter(range -> range[0] < range[1] && range[1] - range[0] < sorted[last] - sorted[0])
                .map(range -> new Slope(
                        predictor,
                        Arrays.stream(sorted)
                                .map(value -> Math.max(range[0], Math.min(range[1], value)))
                                .average()
                                .orElseThrow(),
                        scale,
                        range[0],
                        range[1]))
                .toList();
    }

    Slope varying(double share) {
        return new Slope(predictor, centre, scale, lowest, highest, share, times);
    }

    Slope times(Slope other) {
        return new Slope(predictor, centre, scale, lowest, highest, variation, other);
    }

    /**
     * The term's value in some rows, for a coefficient of 1, padded for the kernels. It is in units of its prior's scale, so that
     * no predictor's own units can overflow single precision.
     */
    float[] column(double[][] predictors, double[] multipliers, int[] rows) {
        float[] column = new float[(rows.length + BlockKernels.LANES - 1) / BlockKernels.LANES * BlockKernels.LANES];
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            column[i] = (float) (scale
                    * multipliers[row]
                    * (predictor == CONSTANT ? 1 : within(predictors[predictor][row]) - centre)
                    * (times == null ? 1 : times.within(predictors[times.predictor][row]) - times.centre));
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
        List<Product> products = new ArrayList<>();
        double constant = 0;
        for (int k = 0; k < slopes.size(); k++) {
            Slope slope = slopes.get(k);
            double size = coefficients[k] * step;
            if (slope.times != null) {
                products.add(new Product(slope, slope.times, binding, (float) size));
            } else if (slope.predictor == CONSTANT) {
                constant += size;
            } else if (binding.isFixed(slope.predictor)) {
                constant += size * (slope.within(binding.fixed()[slope.predictor]) - slope.centre);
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
            for (Product product : products) {
                product.add(block, out);
            }
        };
    }

    private double within(double value) {
        return Math.max(lowest, Math.min(highest, value));
    }

    /** Writes a block's values of the predictor, less its centre. */
    private void centred(float[][] block, Binding binding, float[] out) {
        double origin = binding.origin()[predictor];
        boolean fixed = binding.isFixed(predictor);
        Arrays.fill(out, (float) ((fixed ? within(binding.fixed()[predictor]) : origin) - centre));
        if (!fixed) {
            BlockKernels.BEST.addLine(
                    block[binding.feature()[predictor]], (float) (lowest - origin), (float) (highest - origin), 1, out);
        }
    }

    /** An interaction term, bound to a block's columns. */
    private record Product(Slope first, Slope second, Binding binding, float size, float[][] factors) {
        Product(Slope first, Slope second, Binding binding, float size) {
            this(first, second, binding, size, new float[2][Surface.BLOCK]);
        }

        void add(float[][] block, float[] out) {
            first.centred(block, binding, factors[0]);
            second.centred(block, binding, factors[1]);
            BlockKernels.BEST.multiply(factors[0], factors[1], factors[0]);
            BlockKernels.BEST.addScaled(factors[0], size, out, out);
        }
    }

    /** A term as a block sees it. */
    private record Line(int feature, float size, float lowest, float highest) {
        void add(float[] column, float[] out) {
            BlockKernels.BEST.addLine(column, lowest, highest, size, out);
        }
    }
}

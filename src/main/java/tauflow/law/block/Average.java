package tauflow.law.block;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Column;
import tauflow.kernel.Combinations;
import tauflow.model.Surface;

/**
 * The mean of one variable over some waves.
 *
 * @param fields at least one
 * @param level for a category, the level whose share of the waves it is; NaN for a number
 * @param count how many values it is over; those beyond the fields count as {@code filler}
 */
@Internal
public record Average(List<Field> fields, double level, int count, double filler) {
    public Average(List<Field> fields, double level) {
        this(fields, level, fields.size(), 0);
    }

    /** As a predictor, which models are shown in the given column. */
    public Field asField(String label, int feature) {
        return new Field(label, Column.numeric(label, new double[0]), new double[0], origin(), feature, this);
    }

    /**
     * Lets a surface read the averages among its predictors. Threads share the blocks of real people, so it keeps them
     * in columns of its own.
     */
    public static UnaryOperator<Surface> shownTo(List<Field> predictors) {
        InBlocks[] averages = predictors.stream()
                .flatMap(field ->
                        Stream.ofNullable(field.average()).map(average -> new InBlocks(average, field.feature())))
                .toArray(InBlocks[]::new);
        return surface -> averages.length == 0 ? surface : new Showing(averages, surface);
    }

    double[] in(Values values) {
        double[] means = new double[fields.get(0).column().values().length];
        Arrays.fill(means, (count - fields.size()) * filler);
        for (Field field : fields) {
            double[] column = values.of(field);
            for (int p = 0; p < means.length; p++) {
                means[p] += Double.isNaN(level) ? column[p] : column[p] == level ? 1 : 0;
            }
        }
        Arrays.setAll(means, p -> means[p] / count);
        return means;
    }

    private double origin() {
        return (fields.stream().mapToDouble(Field::origin).sum() + (count - fields.size()) * filler) / count;
    }

    /** Where a block holds an average's parts, and where it shows their mean less its origin. */
    private static final class InBlocks {
        final int feature;
        final int[] sources;
        final float[] shares;

        InBlocks(Average average, int feature) {
            this.feature = feature;
            sources = average.fields.stream()
                    .mapToInt(field -> Double.isNaN(average.level) ? field.feature() : field.featureOf(average.level))
                    .toArray();
            shares = new float[sources.length];
            Arrays.fill(shares, 1f / average.count);
        }

        boolean copied() {
            return sources.length == 1 && shares[0] == 1;
        }
    }

    private static final class Showing implements Surface {
        private final InBlocks[] averages;
        private final Surface surface;
        /** By average, the block's columns that it is the mean of. */
        private final float[][][] parts;

        private float[][] block = {};
        /** That block's columns, with the averages among them. */
        private float[][] shown = block;

        Showing(InBlocks[] averages, Surface surface) {
            this.averages = averages;
            this.surface = surface;
            parts = new float[averages.length][][];
        }

        @Override
        public void evaluate(float[][] features, float[] out) {
            if (features != block) {
                bind(features);
            }
            for (int k = 0; k < averages.length; k++) {
                if (!averages[k].copied()) {
                    float[] mean = shown[averages[k].feature];
                    Arrays.fill(mean, 0);
                    Combinations.add(parts[k], averages[k].shares, parts[k].length, mean);
                }
            }
            surface.evaluate(shown, out);
        }

        private void bind(float[][] features) {
            float[][] earlier = shown;
            block = features;
            shown = features.clone();
            for (int k = 0; k < averages.length; k++) {
                InBlocks average = averages[k];
                parts[k] = new float[average.sources.length][];
                for (int part = 0; part < parts[k].length; part++) {
                    parts[k][part] = shown[average.sources[part]];
                }
                shown[average.feature] = average.copied()
                        ? parts[k][0]
                        : earlier.length > 0 ? earlier[average.feature] : Scratch.column();
            }
        }
    }
}

package tauflow.law.block;

import java.util.Arrays;
import java.util.List;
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
    public static Surface shownTo(List<Field> predictors, Surface surface) {
        InBlocks[] averages = predictors.stream()
                .flatMap(field ->
                        Stream.ofNullable(field.average()).map(average -> new InBlocks(average, field.feature())))
                .toArray(InBlocks[]::new);
        return averages.length == 0 ? surface : new Showing(averages, surface);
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

    /** An average's values in one block after another, less their origin. */
    private static final class InBlocks {
        private final int feature;
        private final int[] sources;
        private final float[][] columns;
        private final float[] shares;
        private final float[] values = Scratch.column();

        InBlocks(Average average, int feature) {
            this.feature = feature;
            sources = average.fields.stream()
                    .mapToInt(field -> Double.isNaN(average.level) ? field.feature() : field.featureOf(average.level))
                    .toArray();
            columns = new float[sources.length][];
            shares = new float[sources.length];
            Arrays.fill(shares, 1f / average.count);
        }

        void show(float[][] features) {
            for (int k = 0; k < sources.length; k++) {
                columns[k] = features[sources[k]];
            }
            if (sources.length == 1 && shares[0] == 1) {
                features[feature] = columns[0];
                return;
            }
            Arrays.fill(values, 0);
            Combinations.add(columns, shares, sources.length, values);
            features[feature] = values;
        }
    }

    private static final class Showing implements Surface {
        private final InBlocks[] averages;
        private final Surface surface;
        private float[][] block = {};
        /** That block's columns, with the averages among them. */
        private float[][] shown = block;

        Showing(InBlocks[] averages, Surface surface) {
            this.averages = averages;
            this.surface = surface;
        }

        @Override
        public void evaluate(float[][] features, float[] out) {
            if (features != block) {
                block = features;
                shown = features.clone();
            }
            for (InBlocks average : averages) {
                average.show(shown);
            }
            surface.evaluate(shown, out);
        }
    }
}

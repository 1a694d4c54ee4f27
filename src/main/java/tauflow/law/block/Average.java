package tauflow.law.block;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Column;
import tauflow.kernel.BlockKernels;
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

    /** @param feature the column in which a model is shown it */
    public Field asField(String label, int feature) {
        return new Field(label, Column.numeric(label, new double[0]), new double[0], origin(), feature, this);
    }

    /**
     * Lets a surface read the averages among its predictors. Threads share the blocks of real people, so it keeps them
     * in columns of its own.
     */
    public static Surface shownTo(List<Field> predictors, Surface surface) {
        Field[] averages =
                predictors.stream().filter(field -> field.average() != null).toArray(Field[]::new);
        float[][] columns = new float[averages.length][Surface.BLOCK];
        return averages.length == 0
                ? surface
                : (features, out) -> {
                    float[][] shown = features.clone();
                    for (int k = 0; k < columns.length; k++) {
                        requireNonNull(averages[k].average()).fill(features, columns[k]);
                        shown[averages[k].feature()] = columns[k];
                    }
                    surface.evaluate(shown, out);
                };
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

    /** Writes a block's values, less their origin. */
    private void fill(float[][] features, float[] out) {
        Arrays.fill(out, 0);
        for (Field field : fields) {
            int feature = Double.isNaN(level) ? field.feature() : field.featureOf(level);
            BlockKernels.BEST.addScaled(features[feature], 1f / count, out, out);
        }
    }

    private double origin() {
        return (fields.stream().mapToDouble(Field::origin).sum() + (count - fields.size()) * filler) / count;
    }
}

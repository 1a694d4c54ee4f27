package tauflow.law.block;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Column;

/**
 * One variable at one wave, and where a block of people holds it: a number less its origin in one feature, or a
 * category as one indicator a level.
 *
 * @param label the variable's name with its wave, for people to read
 * @param levels a category's values in canonical order; empty for a number
 * @param feature the first of its columns in a block
 * @param average what it is the average of, if it is one. Its column is then empty, and blocks do not hold it.
 */
@Internal
public record Field(
        String label,
        Column column,
        double[] levels,
        double origin,
        int feature,
        @Nullable Average average) {
    private static final int NOT_HELD = -1;

    public Field(String label, Column column, double[] levels, double origin, int feature) {
        this(label, column, levels, origin, feature, null);
    }

    /** A value that everyone has, and that blocks therefore do not hold. */
    public static Field constant(String label, double value, double[] levels, int people) {
        double[] values = new double[people];
        Arrays.fill(values, value);
        return new Field(label, Column.numeric(label, values), levels, 0, NOT_HELD);
    }

    public boolean constant() {
        return feature == NOT_HELD;
    }

    public Field labelled(String other) {
        return new Field(other, column, levels, origin, feature, average);
    }

    /** Its value for each person. */
    public double[] in(Values values) {
        return average == null ? values.of(this) : average.in(values);
    }

    /** The recorded fields that its value comes from. */
    public Stream<Field> sources() {
        return average == null ? Stream.of(this) : average.fields().stream();
    }

    public boolean discrete() {
        return levels.length > 0;
    }

    public int width() {
        return Math.max(1, levels.length);
    }

    /** The column that indicates a level. */
    public int featureOf(double level) {
        return feature
                + IntStream.range(0, levels.length)
                        .filter(k -> levels[k] == level)
                        .findFirst()
                        .orElseThrow();
    }

    /** A value's place among the levels; -1 for none. */
    public int rank(double value) {
        int rank = levels.length - 1;
        while (rank >= 0 && levels[rank] != value) {
            rank--;
        }
        return rank;
    }

    /** What the field's k-th feature holds for a value. */
    public float encode(double value, int k) {
        return discrete() ? (value == levels[k] ? 1 : 0) : (float) (value - origin);
    }

    public void set(float[][] features, int person, double value) {
        for (int k = 0; k < width(); k++) {
            features[feature + k][person] = encode(value, k);
        }
    }

    public void setAll(float[][] features, float[] values) {
        if (!discrete() && origin == 0) {
            Columns.copy(values, features[feature]);
            return;
        }
        for (int person = 0; person < values.length; person++) {
            set(features, person, values[person]);
        }
    }

    public double get(float[][] features, int person) {
        for (int k = 0; k < levels.length; k++) {
            if (features[feature + k][person] == 1) {
                return levels[k];
            }
        }
        return features[feature][person] + origin;
    }
}

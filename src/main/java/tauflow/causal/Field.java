package tauflow.causal;

import java.util.stream.IntStream;
import tauflow.cohort.Column;

/**
 * One variable at one wave, and where a block of people holds it: a number less its origin in one feature, or a
 * category as one indicator a level.
 *
 * @param label the variable's name with its wave, for people to read
 * @param levels a category's values in canonical order; empty for a number
 * @param feature the first of its columns in a block
 */
record Field(String label, Column column, double[] levels, double origin, int feature) {
    boolean discrete() {
        return levels.length > 0;
    }

    int width() {
        return Math.max(1, levels.length);
    }

    /** The column that indicates a level. */
    int featureOf(double level) {
        return feature
                + IntStream.range(0, levels.length)
                        .filter(k -> levels[k] == level)
                        .findFirst()
                        .orElseThrow();
    }

    /** What the field's k-th feature holds for a value. */
    float encode(double value, int k) {
        return discrete() ? (value == levels[k] ? 1 : 0) : (float) (value - origin);
    }

    void set(float[][] features, int person, double value) {
        for (int k = 0; k < width(); k++) {
            features[feature + k][person] = encode(value, k);
        }
    }

    double get(float[][] features, int person) {
        for (int k = 0; k < levels.length; k++) {
            if (features[feature + k][person] == 1) {
                return levels[k];
            }
        }
        return features[feature][person] + origin;
    }
}

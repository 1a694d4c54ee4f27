package tauflow.cohort;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/**
 * One variable at one wave.
 *
 * @param values one a person; NaN where the person was not seen. For a category, an index into the labels.
 * @param labels a category's levels, the same list at every wave; empty for a number
 */
public record Column(String name, double[] values, List<String> labels) {
    public Column {
        labels = List.copyOf(labels);
    }

    public static Column numeric(String name, double[] values) {
        return new Column(name, values, List.of());
    }

    /** Whether anyone has a value. */
    public boolean measured() {
        return Arrays.stream(values).anyMatch(value -> !Double.isNaN(value));
    }

    public boolean categorical() {
        return !labels.isEmpty();
    }

    /** A value as the user would write it. */
    public String label(double value) {
        return categorical()
                ? labels.get((int) value)
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** The column for the given people, in that order. */
    public Column select(int[] people) {
        return new Column(
                name, Arrays.stream(people).mapToDouble(p -> values[p]).toArray(), labels);
    }
}

package tauflow.cohort;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import tauflow.api.Internal;

/**
 * A cell as the rules see it, with its comparisons worked out once.
 *
 * @param label its value label; empty if it has none
 * @param names every spelling that a code in the analysis file may match it by
 * @param flag 1 for yes, 0 for no and NaN for anything else
 */
public record Value(Cell cell, String key, String label, Set<String> names, double flag) {
    @Internal
    public static final Value MISSING = new Value(Cell.MISSING, "", "", Set.of(), Double.NaN);

    private static final Set<String> YES = Set.of("1", "yes", "y", "true", "t");
    private static final Set<String> NO = Set.of("0", "no", "n", "false", "f");

    public static Value of(Cell cell, Map<Double, String> labels) {
        if (cell.missing()) {
            return MISSING;
        }
        String label = cell.numeric() ? labels.getOrDefault(cell.number(), "") : "";
        String key = cell.key();
        return new Value(
                cell,
                key,
                label,
                label.isEmpty() ? Set.of(key) : Set.copyOf(List.of(key, Text.fold(label), ValueLabels.words(label))),
                flag(key, label, labels));
    }

    /** Codes from the analysis file in the form that {@link #in} takes. */
    @Internal
    public static Set<String> keys(List<String> codes) {
        return codes.stream().map(Value::keyOf).collect(Collectors.toSet());
    }

    @Internal
    public static String keyOf(String code) {
        Cell cell = Cell.parse(code);
        return cell.missing() ? Text.fold(code) : cell.key();
    }

    public boolean missing() {
        return cell.missing();
    }

    @Internal
    public boolean in(Set<String> keys) {
        return !Collections.disjoint(names, keys);
    }

    /** What the value says: its label if it has one. */
    public String words() {
        return label.isEmpty() ? key : ValueLabels.words(label);
    }

    /** A label outranks its code, as in 1 = yes, 2 = no. Where 1 means no, a bare 0 comes from some other coding. */
    private static double flag(String key, String label, Map<Double, String> labels) {
        double said = flag(ValueLabels.words(label));
        if (!Double.isNaN(said)) {
            return said;
        }
        boolean otherCoding = key.equals("0") && flag(ValueLabels.words(labels.getOrDefault(1.0, ""))) == 0;
        return otherCoding ? Double.NaN : flag(key);
    }

    @Internal
    public static double flag(String word) {
        return YES.contains(word) ? 1 : NO.contains(word) ? 0 : Double.NaN;
    }

    @Internal
    public String quoted() {
        return Text.quote(cell.shown()) + (label.isEmpty() ? "" : " (" + Text.brief(label) + ")");
    }
}

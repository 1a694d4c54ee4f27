package tauflow.cohort;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import tauflow.api.Internal;
import tauflow.error.DataException;

/** Value labels, as they let a code and its label stand for each other. */
public final class ValueLabels {
    private static final Pattern CODE_PREFIX = Pattern.compile("^\\(?-?\\d+[.):]\\s*(?=\\D)");

    private ValueLabels() {}

    /** A label in comparable form, without a leading code: "7.Widowed" is "widowed". */
    public static String words(String label) {
        return CODE_PREFIX.matcher(Text.fold(label)).replaceFirst("");
    }

    /** The code whose label this text is, if there is exactly one; otherwise the cell itself. */
    @Internal
    public static Cell coded(Cell cell, Map<Double, String> labels) {
        if (labels.isEmpty() || cell.kind() != Cell.Kind.TEXT) {
            return cell;
        }
        String words = words(cell.text());
        List<Double> codes = labels.entrySet().stream()
                .filter(label -> words(label.getValue()).equals(words))
                .map(Map.Entry::getKey)
                .toList();
        return codes.size() == 1 ? Cell.of(codes.get(0)) : cell;
    }

    /** Both sets of labels. Refuses a label that has moved to another code, as the codes would then change meaning. */
    @Internal
    public static Map<Double, String> union(String column, Map<Double, String> first, Map<Double, String> second) {
        Map<Double, String> both = new TreeMap<>(first);
        second.forEach((code, label) -> {
            String earlier = both.putIfAbsent(code, label);
            if (earlier != null && words(earlier).equals(words(label))) {
                return;
            }
            Cell moved = coded(Cell.text(label), first);
            if (moved.numeric()
                    && !words(second.getOrDefault(moved.number(), "")).equals(words(label))) {
                throw new DataException("Column " + Text.brief(column) + " codes " + Text.quote(label) + " as "
                        + moved.shown() + " in one place and as " + Numbers.plain(code)
                        + " in another. Recode it so that each value has one meaning.");
            }
        });
        return both;
    }
}

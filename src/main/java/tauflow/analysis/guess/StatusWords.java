package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Value;

/** Reads the words and labels of a status column. */
final class StatusWords {
    static final int MOST_CODES = 12;
    private static final Map<String, String> RAND_CODES = Map.of(
            "0",
            "not_enrolled",
            "1",
            "seen",
            "4",
            "alive_unseen",
            "5",
            "dead",
            "6",
            "dead",
            "7",
            "unknown",
            "9",
            "unknown");

    private StatusWords() {}

    /** The values that say "dead" in words, or as the D beside an A. */
    static List<Value> deaths(ColumnByWave column) {
        if (column.levels().size() > MOST_CODES) {
            return List.of();
        }
        Set<String> all = column.levels().stream().map(Value::words).collect(Collectors.toSet());
        boolean initials = all.contains("a")
                && Set.of("a", "d", "l", "c").containsAll(all)
                && column.hints(Hint.STATUS, Hint.DEATH);
        return column.levels().stream()
                .filter(value -> "dead".equals(meaning(column, value))
                        || (initials && value.words().equals("d")))
                .toList();
    }

    /** Each setting under {@code codes}, with its values. A value whose words say nothing is left out. */
    static Map<String, List<String>> codes(ColumnByWave status) {
        Map<String, List<String>> codes = new LinkedHashMap<>();
        List<Value> deaths = deaths(status);
        for (Value value : status.levels()) {
            String meaning = deaths.contains(value) ? "dead" : meaning(status, value);
            if (meaning != null) {
                codes.computeIfAbsent(meaning, key -> new ArrayList<>()).add(DraftLines.code(value));
            }
        }
        return codes;
    }

    private static @Nullable String meaning(ColumnByWave column, Value value) {
        String words = value.words();
        if (column.words().endsWith("iwstat")) {
            return RAND_CODES.get(value.key());
        }
        if (words.matches(".*(unknown|\\bdk\\b|lost|untraced|censor|emigr).*")) {
            return "unknown";
        }
        if (Hint.DEATH.in(words) && !Hint.RELATIVE.in(words)) {
            return words.matches(".*\\b(not|no|non)[ -]?(dead|death|deceased|die).*") ? "seen" : "dead";
        }
        if (words.matches(".*(not (yet|enrol)|inap).*")) {
            return "not_enrolled";
        }
        if (words.matches(".*(\\bnr\\b|\\bno[nt]?\\b|nonresp|refus|drop|withdr|missed|unseen|moved).*")) {
            return "alive_unseen";
        }
        return words.matches("a|.*(alive|living|resp|seen|interview|attend|particip|complete|active).*")
                ? "seen"
                : null;
    }
}

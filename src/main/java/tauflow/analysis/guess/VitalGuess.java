package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Value;

/** Guesses which columns give vital status, and what their codes mean. */
final class VitalGuess {
    private static final String DEAD = ".*(dead|died|death|deceased).*";
    private static final String STATUS = "(.*[_. ])?(status|event|vital.*)|.*(iwstat|vitstat)";
    private static final String END_TIME =
            "fu.?time|follow.?up.*|surv.*time|dod|(death|died|end|exit).?(date|time|day|year)s?|(date|time|day|year)s?.?(of.?|to.?)?death";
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

    private VitalGuess() {}

    /** Returns the columns that it gave a role. */
    static List<ColumnByWave> write(
            List<ColumnByWave> all, Predicate<ColumnByWave> byWave, boolean visits, DraftLines sketch) {
        Optional<ColumnByWave> alive =
                first(all, byWave, "(.*[_. ])?(alive|living|surviv(ed|or|ing))[_. ]?|[rs]alive", VitalGuess::twoWay);
        Optional<ColumnByWave> end =
                first(all, byWave.negate(), END_TIME, column -> column.numeric() || column.dates());
        Optional<ColumnByWave> died = first(
                all,
                byWave.negate(),
                DEAD + "|" + STATUS,
                column -> column.levels(4).size() <= 4 && !column.named(END_TIME));
        Optional<ColumnByWave> dead = first(all, byWave.and(ColumnByWave::varies), DEAD, VitalGuess::twoWay);
        Optional<ColumnByWave> status = first(
                all,
                byWave.and(ColumnByWave::varies),
                STATUS,
                column -> !column.named(".*(marital|smok|employ).*")
                        && codes(column).keySet().containsAll(List.of("seen", "dead")));
        if (alive.isPresent()) {
            sketch.guess("columns.alive", alive.get().name(), "from its name; 1 is alive");
            return List.of(alive.get());
        }
        if (dead.isPresent()) {
            sketch.guess("columns.dead", dead.get().name(), "from its name; 1 is dead");
            return List.of(dead.get());
        }
        if (status.isPresent()) {
            sketch.guess("columns.status", status.get().name(), "from its name");
            codes(status.get())
                    .forEach((meaning, codes) ->
                            sketch.guess("codes." + meaning, codes, "from the column's name and labels"));
            return List.of(status.get());
        }
        if (end.isPresent() && visits) {
            sketch.guess("columns.death_time", end.get().name(), "from its name");
            died.ifPresent(column -> writeEvent(column, sketch));
        } else if (end.isPresent()) {
            sketch.offer(
                    "columns.death_time",
                    end.get().name(),
                    "if this gives deaths, also set waves.at: each wave's time");
        } else {
            sketch.offer("columns.alive", "alive", "no vital status was found; without one, nobody dies");
        }
        return Stream.concat(end.stream(), died.stream()).toList();
    }

    private static void writeEvent(ColumnByWave died, DraftLines sketch) {
        sketch.guess("columns.died", died.name(), "from its name");
        if (!twoWay(died)) {
            List<Value> levels = died.levels(4);
            Optional<Value> named =
                    levels.stream().filter(value -> value.words().matches(DEAD)).findFirst();
            sketch.guess(
                    "codes.died",
                    List.of(named.orElse(levels.get(levels.size() - 1)).key()),
                    named.isPresent() ? "from its label" : "the highest code; check the codebook");
        }
        sketch.offer(
                "policies.unknown_vital_status",
                "alive",
                "if deaths after the end of follow-up are known not to be missed");
    }

    private static Map<String, List<String>> codes(ColumnByWave status) {
        Map<String, List<String>> codes = new LinkedHashMap<>();
        for (Value value : status.levels(12)) {
            String meaning = status.named(".*iwstat") ? RAND_CODES.get(value.key()) : meaning(value.words());
            if (meaning != null) {
                codes.computeIfAbsent(meaning, key -> new ArrayList<>()).add(value.key());
            }
        }
        return codes;
    }

    private static @Nullable String meaning(String words) {
        if (words.matches(".*(unknown|\\bdk\\b|lost|untraced).*")) {
            return "unknown";
        }
        if (words.matches(DEAD)) {
            return "dead";
        }
        if (words.matches(".*(not (yet|enrol)|inap).*")) {
            return "not_enrolled";
        }
        if (words.matches(".*(\\bnr\\b|\\bno[nt]?\\b|nonresp|refus|drop|withdr|missed|unseen).*")) {
            return "alive_unseen";
        }
        return words.matches(".*(alive|resp|seen|interview|attend|particip|complete).*") ? "seen" : null;
    }

    private static boolean twoWay(ColumnByWave column) {
        return column.filled()
                .allMatch(value -> !Double.isNaN(value.flag()) || value.words().matches("alive|dead"));
    }

    private static Optional<ColumnByWave> first(
            List<ColumnByWave> all, Predicate<ColumnByWave> kind, String name, Predicate<ColumnByWave> fits) {
        return all.stream()
                .filter(column ->
                        column.named(name) && column.filled().findAny().isPresent())
                .filter(kind)
                .filter(fits)
                .findFirst();
    }
}

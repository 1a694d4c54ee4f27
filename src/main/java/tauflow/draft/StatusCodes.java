package tauflow.draft;

import static tauflow.draft.Lists.every;
import static tauflow.draft.Lists.where;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Value;
import tauflow.draft.Layout.Shape;
import tauflow.draft.Question.Option;

/** What the values of a column of vital status mean, by what is measured on their rows and after them. */
final class StatusCodes {
    /** The RAND files' codes of interview status, which a CSV file has without their labels. */
    private static final Map<String, String> RAND = Map.of("5", "dead", "6", "dead", "7", "unknown", "9", "unknown");

    private final Layout layout;
    private final int lastPlace;
    private final Map<Series, List<Value>> terminal = new HashMap<>();

    StatusCodes(Layout layout) {
        this.layout = layout;
        Series when = layout.when();
        lastPlace = when == null ? 0 : when.rows().map(when::place).max().orElse(0);
    }

    /** 3 if it says that it records death; 2 if it is named as a status; 1 if one of its values ends people's rows; else 0. */
    int rank(Series column) {
        if (!column.coded() || column.named(Hint.OTHERS) || layout.clocks().contains(column)) {
            return 0;
        }
        if (!saidDead(column).isEmpty()) {
            return 3;
        }
        if (column.named(Hint.STATUS, Hint.CENSORING, Hint.DEATH, Hint.ALIVE)
                && column.levels().size() <= 8) {
            return endsRows(column) || !column.varies() ? 2 : 0;
        }
        return endsRows(column) && !column.named(Hint.DROPOUT) ? 1 : 0;
    }

    boolean endsRows(Series column) {
        return column.varies()
                && column.coded()
                && !layout.clocks().contains(column)
                && !terminal(column).isEmpty();
    }

    /** The values that words show to mean death. */
    List<String> saidDead(Series column) {
        if (column.flag() && column.named(Hint.DEATH, Hint.ALIVE) && !column.named(Hint.CENSORING)) {
            return column.codes(level -> level.flag() == (column.named(Hint.ALIVE) ? 0 : 1));
        }
        return column.codes(level -> Hint.DEATH.in(level.words())
                && !Hint.OTHERS.in(level.words())
                && !level.words().matches(".*\\b(not|no|non)[ -]?d[ei].*"));
    }

    /** Whether its 1 marks an event that recurs, and its 0 only the end of the last spell. */
    boolean recurs(Series column) {
        return layout.shape() == Shape.VISITS
                && column.flag()
                && column.varies()
                && !column.named(Hint.CENSORING, Hint.ALIVE)
                && terminal(column).equals(where(column.levels(), level -> level.flag() == 0));
    }

    List<String> likelyDead(Series column) {
        return column.codes(level -> column.name().endsWith("iwstat")
                ? "dead".equals(RAND.get(level.key()))
                : terminal(column).contains(level) && !Hint.DROPOUT.in(level.words()));
    }

    /** The values that people get before the last wave, and are never measured after. */
    private List<Value> terminal(Series column) {
        return terminal.computeIfAbsent(
                column, key -> where(column.levels(), level -> terminal(column, column.is(level))));
    }

    private boolean terminal(Series column, IntPredicate has) {
        Series witness = witness(column);
        IntPredicate measured = witness == null ? has.negate() : row -> !witness.blank(row);
        IntPredicate early = column.ever(has.and(row -> column.place(row) < lastPlace));
        IntPredicate again =
                person -> column.rows(person).dropWhile(has.negate()).skip(1).anyMatch(measured);
        // Where most people have one row, a value on the last of them shows little.
        int least = layout.shape() == Shape.VISITS ? 10 : column.named(Hint.STATUS, Hint.DEATH, Hint.DROPOUT) ? 1 : 5;
        return column.count(early) >= least && column.share(early, again) <= 0.01;
    }

    /** A column whose being filled in shows that someone was seen. */
    private @Nullable Series witness(Series status) {
        return Stream.concat(Stream.of(layout.outcome(), layout.exposure()), layout.columns().stream())
                .filter(one -> one != null && one.varies() && !one.equals(status) && !one.equals(layout.when()))
                .filter(one -> !layout.clocks().contains(one) && (one.measurement() || one.equals(layout.exposure())))
                .findFirst()
                .orElse(null);
    }

    /** Whether the rows with these values hold measurements, so that what they flag came after those. */
    boolean measuredOn(Series column, List<String> codes) {
        Series witness = witness(column);
        return witness != null && column.shareOfRows(column.in(codes), witness::blank) < 0.5;
    }

    void write(Series column, List<String> died, String why, Interview interview, SettingLines lines) {
        for (int flag : List.of(0, 1)) {
            if (column.flag() && Set.copyOf(died).equals(Set.copyOf(column.codes(level -> level.flag() == flag)))) {
                lines.set(flag == 1 ? "columns.dead" : "columns.alive", column.name(), why);
                return;
            }
        }
        Function<String, List<String>> meaning = word -> column.codes(level ->
                !died.contains(Series.code(level)) && meaning(column, level).equals(word));
        List<String> alive = meaning.apply("alive_unseen");
        List<String> blank =
                Stream.concat(alive.stream(), meaning.apply("unknown").stream()).toList();
        if (!blank.isEmpty()) {
            List<Value> ending = where(terminal(column), level -> blank.contains(Series.code(level)));
            boolean sure = every(ending, level -> level.words().matches(".*(alive|unknown|\\bdk\\b).*"));
            String text = "Which values of " + column + " mean that the person is known to be alive, though not seen?";
            List<Option> options = where(column.options(""), option -> blank.contains(option.value()));
            alive = interview.several("alive", text, options, alive, sure);
        }
        lines.set("columns.status", column.name(), "death", "");
        lines.setAny("codes.seen", meaning.apply("seen"), "their rows hold measurements");
        lines.setAny("codes.alive_unseen", alive, interview.why("alive", ""));
        lines.setAny("codes.dead", died, why);
        lines.setAny("codes.unknown", where(blank, Predicate.not(alive::contains)), interview.why("alive", ""));
        lines.setAny(
                "codes.not_enrolled", meaning.apply("not_enrolled"), "it comes only before a person's other values");
        interview.caution(
                "codes.seen lists a value of " + column
                        + " whose rows are blank. List it under codes.alive_unseen or codes.unknown.",
                rules -> !Collections.disjoint(Value.keys(rules.codes().seen()), Value.keys(blank)));
    }

    private String meaning(Series column, Value level) {
        if (witness(column) == null || measuredOn(column, List.of(Series.code(level)))) {
            return "seen";
        }
        if (column.share(column.ever(column.is(level)), column.startsAt(level)) > 0.99) {
            return "not_enrolled";
        }
        boolean unknown = level.words().matches(".*(unknown|\\bdk\\b|lost|untraced|censor).*")
                || (column.name().endsWith("iwstat") && RAND.containsKey(level.key()));
        return unknown ? "unknown" : "alive_unseen";
    }
}

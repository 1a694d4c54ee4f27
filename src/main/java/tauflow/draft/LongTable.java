package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.correlation;
import static tauflow.draft.Statistics.mean;
import static tauflow.draft.Statistics.median;
import static tauflow.draft.Statistics.quantile;
import static tauflow.draft.Statistics.sd;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.cohort.WaveLabels;
import tauflow.draft.Layout.Shape;
import tauflow.draft.Question.Form;
import tauflow.draft.Question.Option;
import tauflow.error.UsageException;

/** Puts the rows of a long table in time order, and finds its baseline. */
record LongTable(Grouping people, Field when, Interview interview, SettingLines lines) {
    private static final Map<String, Double> DAYS =
            Map.of("hour", 1 / 24.0, "day", 1.0, "week", 7.0, "month", 30.4, "year", 365.25);
    private static final Pattern UNIT =
            Pattern.compile("\\b(hour|day|week|month|year)s? (\\d+)|(\\d+) (hour|day|week|month|year)");
    /** A wave that fewer attend would make dropouts of the rest. */
    private static final double ATTENDED = 0.2;

    /** Waves come first, unless they only count visits whose times are irregular. The end of a spell comes last. */
    static @Nullable Field likeliest(Grouping people) {
        List<Series> all = map(people.clocks(), people::series);
        Function<Field, Integer> rank = clock -> {
            Series own = people.series(clock);
            return people.waves(clock)
                    ? (any(all, times -> countsVisits(own, times)) ? 2 : 0)
                    : (any(all, start -> Layout.abut(start, own)) ? 3 : 1);
        };
        return people.clocks().stream()
                .min(Comparator.comparing(rank)
                        .thenComparing(clock -> !timeLike(clock))
                        .thenComparing(clock -> !people.waves(clock) && !people.rises(clock))
                        .thenComparing(clock -> Double.isNaN(WaveLabels.number(clock.cell(0))))
                        .thenComparing(Grouping::levels))
                .orElse(null);
    }

    private static boolean countsVisits(Series waves, Series clock) {
        double[] elapsed = clock.eachRow(row -> clock.elapsed(row) == 0 ? Double.NaN : clock.elapsed(row));
        int count = waves.levels().size();
        return (clock.dates() || clock.named(Hint.TIME, Hint.WAVE))
                && quantile(elapsed, 0.05) > 0
                && clock.levels().size() > 2 * count
                && (count > 2 ? correlation(waves.numbers(), elapsed) < 0.85 : sd(elapsed) > 0.5 * mean(elapsed));
    }

    static boolean timeLike(Field field) {
        return Hint.WAVE.in(field.name()) || Hint.TIME.in(field.name()) || Grouping.has(field, Cell.Kind.DATE);
    }

    /** Two eyes, or two kinds of event, look like two waves. Several follow-ups of one person look like visits. */
    static boolean evident(Grouping people, Field clock) {
        return people.waves(clock)
                ? timeLike(clock) || (Grouping.levels(clock) > 3 && people.rises(clock))
                : timeLike(clock) && people.rises(clock);
    }

    Layout layout() {
        IntToDoubleFunction number = row -> WaveLabels.number(when.cell(row));
        List<int[]> rows = map(people.people, own -> sorted(own, number));
        List<Series> columns = map(people.others(field -> !field.equals(when)), field -> Series.of(field, rows));
        Subject subject = Subject.ask(columns, interview);
        if (!people.waves(when)) {
            Layout visits = arranged(Shape.VISITS, row -> when.cell(row).number(), List.of(), subject, false);
            Series times = Series.of(when, rows);
            boolean late = !times.dates() && Math.abs(median(times.each(times::start))) > 1e-9;
            if (late && visits.exposure() != null && visits.assigned()) {
                String fault = "Most first visits are not at " + times
                        + " 0, and the first visit is taken as the baseline. If it came after " + visits.exposure()
                        + " was given, the answer leaves out the effect up to then.";
                interview.confirm("baseline", fault);
            }
            return visits;
        }
        List<String> waves = inOrder(rows, Layout.find(columns, subject.outcome()));
        if (waves.isEmpty()) {
            throw new UsageException("No wave is chosen. Choose the baseline, and those that follow it.");
        }
        String baseline = Baseline.ask(keeping(waves, subject, false), List.of(), interview);
        List<String> used = waves.subList(baseline == null ? 0 : waves.indexOf(baseline), waves.size());
        if (used.size() < Grouping.levels(when) || any(when.distinct(), cell -> !cell.numeric())) {
            lines.set("waves.use", used, "waves", "in time order, without any that few attended");
        }
        return keeping(used, subject, baseline == null);
    }

    private static int[] sorted(int[] rows, IntToDoubleFunction place) {
        Stream<Integer> boxed = Arrays.stream(rows).boxed();
        return boxed.sorted(Comparator.comparingDouble(place::applyAsDouble))
                .mapToInt(row -> row)
                .toArray();
    }

    private Layout keeping(List<String> waves, Subject subject, boolean afterExposure) {
        List<String> keys = map(waves, Value::keyOf);
        List<Integer> places = map(when.distinct(), cell -> keys.indexOf(cell.key()));
        IntToDoubleFunction place = row -> places.get(when.rows()[row]) < 0 ? Double.NaN : places.get(when.rows()[row]);
        return arranged(Shape.WAVES, place, waves, subject, afterExposure);
    }

    /** A row with no place is left out, but still gives what no other row has, such as a date of death. */
    private Layout arranged(
            Shape shape, IntToDoubleFunction place, List<String> waves, Subject subject, boolean afterExposure) {
        IntPredicate placed = row -> Double.isFinite(place.applyAsDouble(row));
        List<int[]> whole = where(people.people, own -> Arrays.stream(own).anyMatch(placed));
        List<int[]> rows = map(people.keeping(placed).people, own -> sorted(own, place));
        List<Series> columns = map(people.others(field -> true), field -> {
            Series kept = Series.of(field, rows);
            Series anywhere = kept.levels().isEmpty() ? Series.of(field, whole) : null;
            return anywhere == null
                    ? kept
                    : kept.with(row -> kept.opens(row + 1) ? anywhere.last(kept.owner(row)) : Value.MISSING);
        });
        List<String> names = new ArrayList<>(map(people.clocks(), Field::name));
        names.removeIf(name -> name.equals(subject.exposure()) || name.equals(subject.outcome()));
        List<Series> clocks = where(columns, one -> names.contains(one.name()) && (one.numeric() || one.dates()));
        clocks = where(clocks, one -> one.shareOfRows(row -> !one.opens(row), row -> one.step(row) < 0) < 0.03);
        return new Layout(shape, columns, Layout.find(columns, when.name()), clocks, waves, subject, afterExposure);
    }

    /** By their numbers, by the times in their names, or by another column's times; the file's order is only a suggestion. */
    private List<String> inOrder(List<int[]> rows, @Nullable Series outcome) {
        Series waves = Series.of(when, rows);
        List<Value> attended = attended(waves, outcome);
        Field clock = first(people.clocks(), one -> timeLike(one) && !Grouping.has(one, Cell.Kind.TEXT));
        List<ToDoubleFunction<Value>> orders = List.of(
                level -> days(level.words()),
                level -> WaveLabels.number(level.cell()),
                level -> clock == null ? Double.NaN : Schedule.usualTime(waves, level, Series.of(clock, rows)));
        ToDoubleFunction<Value> known =
                first(orders, one -> !any(attended, level -> Double.isNaN(one.applyAsDouble(level))));
        ToDoubleFunction<Value> order =
                known != null ? known : level -> when.distinct().indexOf(level.cell());
        List<String> names = attended.stream()
                .sorted(Comparator.comparingDouble(order))
                .map(Series::code)
                .toList();
        if (known != null) {
            interview.caution(
                    "waves.use is not in time order, which is " + Text.safe(String.join(", ", names)) + ".", rules -> {
                        List<String> listed = where(rules.waves().use(), names::contains);
                        return !listed.equals(where(names, listed::contains));
                    });
        }
        List<Option> all = Option.of(waves.codes(level -> true));
        return interview.ask(
                "waves", "Which waves are analysed, earliest first?", Form.TYPED, all, names, known != null);
    }

    /** Where rows stop at an event, a late wave that few reach is no fault. A closing form is no wave. */
    private static List<Value> attended(Series waves, @Nullable Series outcome) {
        int most = Collections.max(map(waves.levels(), waves::holders));
        List<Value> full = where(waves.levels(), level -> waves.holders(level) >= ATTENDED * most);
        double last = waves.levels().size() > 12 ? Series.number(full.get(full.size() - 1)) : Double.NaN;
        List<Value> kept = where(waves.levels(), level -> full.contains(level) || Series.number(level) > last);
        if (outcome == null || !outcome.measurement() || !outcome.varies() || waves.numeric()) {
            return kept;
        }
        return where(kept, one -> days(one.words()) <= 0 || waves.shareOfRows(waves.is(one), outcome::blank) < 1);
    }

    /** The time in a name such as "Week 2" or "3_months"; NaN if it has none. */
    static double days(String wave) {
        String words = Hint.words(wave);
        Matcher time = UNIT.matcher(words);
        if (time.find()) {
            boolean unitFirst = time.group(1) != null;
            double unit = DAYS.getOrDefault(time.group(unitFirst ? 1 : 4), 1.0);
            // As in "Day -7".
            int sign = wave.matches(".*[ _]-\\d.*") ? -1 : 1;
            return sign * unit * Double.parseDouble(time.group(unitFirst ? 2 : 3));
        }
        return words.startsWith("screen") ? -1e6 : Hint.BASELINE.in(words) ? 0 : Double.NaN;
    }
}

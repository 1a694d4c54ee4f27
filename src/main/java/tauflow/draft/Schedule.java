package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.head;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.median;
import static tauflow.draft.Statistics.quantile;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Numbers;
import tauflow.cohort.Value;
import tauflow.draft.Layout.Shape;

/** Writes the waves: a table's own, a regular schedule that its visits follow, or steps through follow-up. */
record Schedule(Layout layout, Ending ending, Interview interview, SettingLines lines) {
    private static final int MOST_WAVES = 10;
    private static final List<Double> USUAL_DAYS = List.of(7.0, 14.0, 30.0, 91.0, 182.0, 365.0, 730.0, 1096.0, 1826.0);
    private static final List<Double> USUAL_YEARS = List.of(1 / 12.0, 0.25, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0);

    void write() {
        Series when = layout.when();
        Series end = ending.time;
        boolean endOnly = layout.shape() == Shape.WAVES && !layout.assigned() && ending.atEndOnly();
        if (ending.intervals || layout.afterExposure() || endOnly) {
            lines.set("file.rows", "interval", "baseline", "a row's outcome follows its exposure");
        }
        List<Series> scaled = where(layout.clocks(), clock -> end != null && FollowUpTimes.onScale(end, clock));
        Series clock = any(scaled, one -> one.equals(when)) ? when : head(scaled);
        if (when == null || ending.spells) {
            if (end != null) {
                steps(end, when);
            }
        } else if (layout.shape() == Shape.VISITS
                && end != null
                && clock != null
                && !ending.measurement
                && layout.assigned()) {
            // Nothing after the first visit is needed, so the visits do not limit the follow-up.
            steps(end, clock);
        } else if (layout.shape() == Shape.VISITS) {
            visits(clock == null ? when : clock);
            if (end != null && clock == null) {
                String fault = "Column " + end + " seems not to be in the unit of " + when + ", and must be.";
                interview.confirm("scale", fault + " Convert it.");
            }
        } else if (clock != null && !clock.equals(when)) {
            List<Value> waves = map(layout.waves(), wave -> Value.of(Cell.parse(wave), Map.of()));
            DoubleStream usual = waves.stream().mapToDouble(wave -> usualTime(when, wave, clock));
            timed(clock, usual.map(time -> clock.dates() ? Math.rint(time) : round(time)));
        } else {
            waves(when, end, clock != null);
        }
    }

    private void waves(Series when, @Nullable Series end, boolean onScale) {
        if (layout.longTable()) {
            lines.set("columns.wave", when.name(), "rows", "it tells a person's rows apart");
        }
        if (end != null) {
            String text = "When was each wave, in the unit of " + end + (end.dates() ? ", as dates" : "")
                    + "? The waves are " + String.join(", ", layout.waves()) + ".";
            List<String> at = interview.typed("times", text, onScale ? layout.waves() : null);
            lines.set("waves.at", at, "times", "the waves' own numbers");
        }
    }

    /** The median time from a person's earliest row to their row at a wave. */
    static double usualTime(Series waves, Value wave, Series clock) {
        double[] earliest = clock.each(
                person -> quantile(clock.rows(person).mapToDouble(clock::number).toArray(), 0));
        IntStream rows = waves.rows().filter(waves.is(wave));
        return median(rows.mapToDouble(row -> clock.number(row) - earliest[clock.owner(row)])
                .toArray());
    }

    private void visits(Series clock) {
        double median = median(clock.eachRow(row -> clock.step(row) > 0 ? clock.step(row) : Double.NaN));
        Double usual = first(USUAL_DAYS, days -> (clock.dates() || days > 100) && Math.abs(median / days - 1) < 0.2);
        double gap = usual != null ? usual : median >= 1 ? Math.rint(median) : round(median);
        IntPredicate attended =
                wave -> clock.share(clock.ever(row -> Math.abs(clock.elapsed(row) - wave * gap) <= window(gap))) >= 0.5;
        IntStream waves = IntStream.range(0, MOST_WAVES).takeWhile(wave -> wave < 2 || attended.test(wave));
        timed(clock, waves.mapToDouble(wave -> wave * gap));
    }

    /** As wide as it can be without reaching the next wave's. */
    private static double window(double gap) {
        return gap >= 7 && gap == Math.rint(gap) ? Math.floor((gap - 1) / 2) : gap / 2;
    }

    private void timed(Series clock, DoubleStream usual) {
        lines.remove("waves.use");
        lines.set("columns.time", clock.name(), "rows", "the time of each visit");
        List<String> at = interview.typed("times", "At which times after the first visit are the waves?", plain(usual));
        lines.set("waves.at", at, "times", "the usual times of visits");
        List<Double> given = map(at, time -> Cell.parse(time).number());
        DoubleStream gaps = IntStream.range(1, given.size()).mapToDouble(k -> given.get(k) - given.get(k - 1));
        double window = Numbers.settle(window(gaps.filter(gap -> gap > 0).min().orElse(1)));
        lines.set("waves.window", Numbers.plain(window), "a wave takes the nearest visit within this");
        countFromFirstRow(clock);
    }

    private void countFromFirstRow(Series clock) {
        if (clock.dates()) {
            lines.set("waves.unit", "day", "");
        } else if (clock.share(person -> clock.start(person) != 0) > 0.05) {
            lines.set("waves.from", "first_visit", "people's first rows are not all at 0");
        }
    }

    /** Round steps, to the time that a fifth of the people are still followed. */
    private void steps(Series end, @Nullable Series start) {
        Series entry = start == null ? entry(end) : start;
        double horizon = quantile(end.each(person -> end.end(person) - (entry == null ? 0 : entry.start(person))), 0.8);
        double least = horizon / MOST_WAVES;
        double unit = Math.pow(10, Math.floor(Math.log10(least)));
        boolean calendar = horizon > 500 || (end.dates() && least > 15);
        List<Double> sizes = calendar ? map(USUAL_YEARS, k -> k * 365.25) : map(List.of(1, 2, 5, 10), k -> k * unit);
        double step = Objects.requireNonNullElse(first(sizes, size -> size >= least), least);
        boolean found = horizon > 0 && (entry != null || !end.dates());
        DoubleStream usual = IntStream.rangeClosed(0, (int) (horizon / step)).mapToDouble(k -> k * step);
        String text = "At which times are the arms compared? The effect is reported at the last.";
        List<String> at =
                interview.typed("times", text, found ? plain(calendar ? usual.map(Math::floor) : usual) : null);
        lines.set("waves.at", at, "times", "the effect is reported at the last, when a fifth are still followed");
        if (start != null) {
            lines.set("columns.time", start.name(), "each row's time");
            lines.set("waves.window", 0, "");
            if (ending.spells) {
                lines.set("waves.carry_forward", true, "a wave takes the row that it falls in");
            }
            countFromFirstRow(start);
        } else if (end.dates()) {
            lines.set("waves.unit", "day", "");
        }
    }

    /** Follow-up that ends on a date, or far from 0 for everyone, began at some time of each person's own. */
    private @Nullable Series entry(Series end) {
        boolean offset = end.dates() || quantile(end.numbers(), 0) > 0.25 * quantile(end.numbers(), 1);
        List<Series> earlier = layout.fixed(one -> (one.dates() || one.measurement())
                && !ending.used.contains(one)
                && !one.named(Hint.BIRTH)
                && (offset || Hint.words(one.name()).contains("entry"))
                && FollowUpTimes.complete(one)
                && FollowUpTimes.outlasts(end, one));
        List<Series> named = where(earlier, column -> column.named(Hint.ENTRY));
        String text = "Which column says when follow-up began? With none, it began at " + end + " 0.";
        boolean sure = named.size() == 1 || (end.dates() && earlier.size() == 1);
        Series entry = interview.column(
                "entry", text, earlier, named.isEmpty() ? Ending.longest(earlier) : named.get(0), sure);
        if (entry != null) {
            lines.set("columns.entry", entry.name(), "entry", "follow-up counts from it");
            lines.leaveOut(entry.name(), Exclusion.ENTRY);
        }
        return entry;
    }

    /** To two figures. */
    private static double round(double time) {
        double unit = time == 0 ? 1 : Math.pow(10, Math.floor(Math.log10(Math.abs(time))) - 1);
        return Math.rint(time / unit) * unit;
    }

    private static List<String> plain(DoubleStream times) {
        return times.filter(Double::isFinite)
                .map(Numbers::settle)
                .mapToObj(Numbers::plain)
                .toList();
    }
}

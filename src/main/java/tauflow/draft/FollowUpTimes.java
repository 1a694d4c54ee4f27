package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.correlation;
import static tauflow.draft.Statistics.mean;
import static tauflow.draft.Statistics.quantile;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The columns that could say when someone's follow-up ended, for any cause. */
record FollowUpTimes(Layout layout, List<Series> all) {
    static FollowUpTimes of(Layout layout) {
        List<Series> fixed =
                layout.fixed(one -> (one.dates() || one.measurement()) && !one.named(Hint.BIRTH, Hint.OTHERS));
        List<Series> evident = where(fixed, one -> !one.named(Hint.ENTRY, Hint.BACKGROUND) && evident(one, layout));
        Series outcome = layout.outcome();
        if (evident.isEmpty() && layout.when() == null && outcome != null && outcome.flag() && !outcome.varies()) {
            return new FollowUpTimes(layout, where(fixed, one -> cutShortBy(outcome, one)));
        }
        Predicate<Series> tied = one -> !one.named(Hint.ENTRY) && any(evident, end -> ties(one, end));
        return new FollowUpTimes(layout, where(fixed, tied.or(evident::contains)));
    }

    private static boolean evident(Series column, Layout layout) {
        boolean timed = layout.clocks().isEmpty() ? column.dates() : any(layout.clocks(), one -> follows(column, one));
        return timed || column.named(Hint.DEATH) || (column.named(Hint.TIME) && !column.dates());
    }

    /** Whatever its name, a time to an event is far shorter for those who have it than for those who are censored. */
    private static boolean cutShortBy(Series flag, Series time) {
        IntToDoubleFunction usual =
                side -> mean(time.each(one -> flag.first(one).flag() == side ? time.end(one) : Double.NaN));
        return complete(time)
                && quantile(time.numbers(), 0) >= 0
                && usual.applyAsDouble(1) < 0.75 * usual.applyAsDouble(0);
    }

    /** The time to an event is the end of follow-up for all who escape it. */
    static boolean ties(Series time, Series end) {
        return end.levels().size() > 12 && time.share(one -> time.end(one) == end.end(one) && end.end(one) != 0) > 0.25;
    }

    /** Whether more than a word in its name shows it to be one. A prothrombin time is a covariate. */
    boolean certain(Series column) {
        return all.contains(column)
                && (column.dates()
                        || column.absent() > 0.2
                        || column.named(Hint.FOLLOW_UP)
                        || any(layout.clocks(), clock -> follows(column, clock))
                        || any(all, other -> !other.equals(column) && ties(column, other)));
    }

    /** Whether it lies after a person's last row, and later for those with later rows. */
    private static boolean follows(Series end, Series clock) {
        Function<Series, double[]> span =
                time -> time.each(one -> time.end(one) - (clock.dates() ? clock.start(one) : 0));
        return onScale(end, clock)
                && (end.absent() > 0.2 ? end.dates() : correlation(span.apply(end), span.apply(clock)) > 0.3);
    }

    /** Whether follow-up ends after the last row on this clock, and for some people before another row was due. */
    static boolean onScale(Series end, Series clock) {
        double[] beyond = end.each(person -> end.end(person) - clock.end(person));
        double gap = quantile(clock.eachRow(clock::step), 0.9);
        return end.dates() == clock.dates()
                && quantile(beyond, 0.05) >= -0.1 * gap
                && (end.dates() || quantile(beyond, 0.1) <= 1.5 * gap);
    }

    static boolean complete(Series time) {
        return time.absent() < 0.05;
    }

    /** Death outlasts every other event. */
    static boolean outlasts(Series time, Series other) {
        return other.dates() == time.dates() && time.share(person -> other.end(person) > time.end(person)) < 0.02;
    }

    /** The time that falls short of another just for the people with an event. */
    @Nullable
    Series shortFor(IntPredicate event) {
        return first(
                all,
                time -> any(all, end -> {
                    IntPredicate early = person -> time.end(person) < end.end(person);
                    return time.share(event, early) > 0.7 && time.share(event.negate(), early) < 0.1;
                }));
    }
}

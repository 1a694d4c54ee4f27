package tauflow.analysis.guess;

import static tauflow.analysis.guess.EventTimeGuess.durations;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Numbers;

/** Chooses how a file's rows and times become waves, which depends on what the question needs of them. */
final class TimelineGuess {
    private final SampledTable table;
    private final EventTimeGuess times;
    private final IntPredicate ended;
    private final DraftLines draft;

    /** @param ended whether a person's follow-up ended in death or the event */
    TimelineGuess(SampledTable table, EventTimeGuess times, IntPredicate ended, DraftLines draft) {
        this.ended = ended;
        this.table = table;
        this.times = times;
        this.draft = draft;
    }

    /**
     * Returns the column that it took for the time of each row.
     *
     * @param end the time of the death or event that the waves must be held against
     * @param laterVisits whether anything is needed from the visits after the first
     */
    ColumnByWave writeLong(
            ColumnByWave when, @Nullable ColumnByWave end, boolean laterVisits, boolean measuredOutcome) {
        if (end == null) {
            if (ScheduleGuess.regular(when)) {
                ScheduleGuess.writeWaves(when, draft);
            } else {
                ScheduleGuess.writeVisits(when, draft);
            }
            return when;
        }
        Optional<ColumnByWave> clock = Stream.concat(
                        Stream.of(when), table.columns().stream().filter(column -> Courses.isClock(column, when)))
                .filter(column -> !column.equals(end) && sameScale(column, end))
                .findFirst();
        if (clock.isEmpty()) {
            ScheduleGuess.writeWaves(when, draft);
            writeEntry(end);
            askForTimes(end);
        } else if (!laterVisits) {
            writeSteps(clock.get(), end, "only the first visit is read");
        } else if (end.varies() && !ScheduleGuess.regular(when) && !measuredOutcome) {
            writeSteps(when, end, "the start of each row");
            draft.guess("waves.carry_forward", true, "a row's values hold until " + end.name());
            draft.set("estimand.exposure_acts", "next_wave", "a row's exposure comes before its end");
        } else {
            ScheduleGuess.writeVisits(clock.get(), draft);
        }
        return clock.orElse(when);
    }

    /** @param byWave the templates in use */
    void writeTemplates(List<NumberedColumns> byWave, int lastWave, @Nullable ColumnByWave end) {
        List<Integer> common = new ArrayList<>(byWave.get(0).waves());
        byWave.forEach(set -> common.retainAll(set.waves()));
        common.removeIf(wave -> wave > lastWave);
        if (byWave.stream().anyMatch(set -> !set.waves().equals(common))) {
            draft.guess("waves.use", common, "the waves that have all these columns");
        }
        if (end != null && byWave.get(0).numberedByYear() && !end.dates() && EventTimeGuess.onCalendar(end)) {
            draft.guess("waves.at", common, "the years in the columns' names");
        } else if (end != null) {
            writeEntry(end);
            askForTimes(end);
        }
    }

    /** For a row a person, with nothing measured after the start but the time to a death or an event. */
    void writeFollowUp(ColumnByWave end) {
        Optional<ColumnByWave> entry = writeEntry(end);
        if (entry.isEmpty() && (end.dates() || EventTimeGuess.onCalendar(end))) {
            draft.ask("columns.entry", "when each person's follow-up began, on the scale of " + end.name());
            draft.ask("waves.at", "the times at which to compare, from 0");
            return;
        }
        double[] durations = durations(end, entry);
        Optional<ColumnByWave> until = times.followedUntil(end).filter(column -> draft.has("columns.followed_until"));
        if (until.isPresent()) {
            double[] ends = durations(until.get(), entry);
            writeSteps(
                    end.everyone()
                            .mapToDouble(person -> Double.isNaN(durations[person]) ? ends[person] : durations[person])
                            .toArray(),
                    ScheduleGuess.inDays(end));
            return;
        }
        // A time that is blank for the living says nothing of when they were last seen, so stop before most were.
        Optional<double[]> followed = times.times().stream()
                .filter(other -> end.share(person -> end.last(person).missing()) > 0.05)
                .filter(other -> other.hints(Hint.END) && other.dates() == end.dates() && !other.equals(end))
                .findFirst()
                .map(other -> durations(other, entry));
        if (followed.isPresent()) {
            double[] living = end.everyone()
                    .filter(person -> end.last(person).missing())
                    .mapToDouble(person -> followed.get()[person])
                    .toArray();
            ScheduleGuess.writeSteps(
                    Associations.quantile(living, 0.05),
                    "while nearly all of the living are followed",
                    ScheduleGuess.inDays(end),
                    draft);
        } else {
            writeSteps(durations, ScheduleGuess.inDays(end));
        }
    }

    /** For an outcome that was measured once, at a time that only the deaths before it show. */
    void writeOneMeasurement(ColumnByWave end, double measuredAt) {
        writeEntry(end);
        draft.doubt(
                "waves.at",
                List.of("0", Numbers.plain(measuredAt)),
                "when the outcome was measured; nobody who died sooner has it");
    }

    void askForTimes(ColumnByWave end) {
        draft.ask(
                "waves.at",
                "each wave's "
                        + (end.dates() ? "date, or its days since entry" : "time, in the unit of " + end.name()));
    }

    private void writeSteps(ColumnByWave when, ColumnByWave end, String reading) {
        draft.guess("columns.time", when.name(), reading);
        writeSteps(durations(end, Optional.of(when)), ScheduleGuess.inDays(when) || ScheduleGuess.inDays(end));
        draft.set("waves.window", 0, "");
        ScheduleGuess.writeOrigin(when, 0, draft);
    }

    /** Until few are left, or the censored begin to leave in numbers. */
    private void writeSteps(double[] durations, boolean days) {
        double[] censored = IntStream.range(0, durations.length)
                .filter(ended.negate())
                .mapToDouble(person -> durations[person])
                .filter(Double::isFinite)
                .toArray();
        double horizon = Associations.quantile(durations, 0.75);
        if (censored.length > 0.2 * durations.length) {
            horizon = Math.min(horizon, Math.max(horizon / 3, Associations.quantile(censored, 1 / 3.0)));
        }
        ScheduleGuess.writeSteps(horizon, "while most of the living are still followed", days, draft);
    }

    private Optional<ColumnByWave> writeEntry(ColumnByWave end) {
        Optional<ColumnByWave> entry = times.entry(end);
        entry.ifPresent(column -> draft.doubt("columns.entry", column.name(), "follow-up counts from it"));
        return entry;
    }

    /** Follow-up ends after the last visit, and for some people soon after. Waves 1, 2, 3 against days do not fit. */
    private static boolean sameScale(ColumnByWave clock, ColumnByWave end) {
        if (clock.dates() != end.dates() || !(clock.dates() || clock.numeric())) {
            return false;
        }
        double[] last = clock.lastNumbers();
        double[] ends = end.lastNumbers();
        double[] starts = clock.everyone()
                .mapToDouble(person -> clock.first(person).cell().number())
                .toArray();
        double[] spans = clock.everyone()
                .mapToDouble(person -> last[person] - starts[person])
                .toArray();
        double[] followed = clock.everyone()
                .mapToDouble(person -> ends[person] - starts[person])
                .toArray();
        boolean counter = clock.words().matches("(wave|visit|round|sweep|cycle|occasion|exam).*")
                && ScheduleGuess.regular(clock)
                && !EventTimeGuess.onCalendar(clock);
        return clock.dates()
                || end.varies()
                || (!counter
                        && Associations.quantile(followed, 0.05) >= 0
                        && Associations.quantile(followed, 0.9) <= 3 * Associations.quantile(spans, 1)
                        && Associations.quantile(followed, 1) >= 0.5 * Associations.quantile(spans, 0.9));
    }
}

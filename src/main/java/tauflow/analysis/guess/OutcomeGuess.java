package tauflow.analysis.guess;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Value;

/**
 * The outcome, and what kind it is.
 *
 * @param named null where the question is survival
 * @param event for a first event, its columns
 */
record OutcomeGuess(@Nullable NamedColumn named, @Nullable Ending event) {
    static final OutcomeGuess SURVIVAL = new OutcomeGuess(null, null);

    /** The one column that is named as an outcome, or else the only measurement that is repeated. */
    static Optional<NamedColumn> among(List<ColumnByWave> free, ColumnScreen screen) {
        List<ColumnByWave> named = free.stream()
                .filter(column -> column.hints(Hint.OUTCOME) && (column.numeric() || column.flag()))
                .filter(column -> column.byWave()
                        || !column.words().equals("y")
                        || free.stream().noneMatch(ColumnByWave::dates))
                .toList();
        if (named.size() == 1) {
            return Optional.of(NamedColumn.guessed(named.get(0), "from its name"));
        }
        List<ColumnByWave> repeated = free.stream()
                .filter(column -> column.varies() && column.measurement() && !column.hints(Hint.AGE, Hint.LATER))
                .filter(column -> screen.against(column).isEmpty())
                .toList();
        return repeated.size() == 1
                ? Optional.of(NamedColumn.guessed(repeated.get(0), "the only measurement that is repeated"))
                : Optional.empty();
    }

    static OutcomeGuess of(NamedColumn named, @Nullable VitalGuess vital, EventTimeGuess times) {
        ColumnByWave column = named.column();
        if (vital != null && (vital.death().uses(column) || sameDeaths(column, vital.death()))) {
            return SURVIVAL;
        }
        if (times.times().contains(column) && column.hints(Hint.TIME)) {
            Optional<ColumnByWave> flag = times.flagOf(column);
            if (flag.isPresent() && column.share(person -> column.last(person).missing()) <= 0.05) {
                return new OutcomeGuess(named, Ending.timed(flag.get(), column, times));
            }
            if (flag.isPresent()
                    || column.dates()
                    || column.share(person -> column.last(person).missing()) > 0.2) {
                return new OutcomeGuess(named, Ending.at(column));
            }
        }
        if (column.levels().size() > 4) {
            return new OutcomeGuess(named, null);
        }
        if (!named.byWave()) {
            Optional<ColumnByWave> own = times.timeOf(column, false)
                    .or(() -> times.timeOf(column, true).filter(end -> vital == null && end.hints(Hint.END)));
            return new OutcomeGuess(
                    named, own.map(time -> timed(column, time, times)).orElse(null));
        }
        if (!column.flag()) {
            return new OutcomeGuess(named, null);
        }
        Optional<ColumnByWave> stop = times.stop().filter(time -> !ScheduleGuess.regular(time));
        Courses.Uptake uptake = Courses.uptake(column, value -> value.flag() == 1);
        boolean first = stop.isPresent() || (uptake.reversions() == 0 && uptake.onsets() >= 3);
        return new OutcomeGuess(named, first ? Ending.of(column, stop.orElse(null)) : null);
    }

    boolean measured() {
        return named != null && event == null;
    }

    boolean covers(ColumnByWave column) {
        return (named != null && named.covers(column)) || (event != null && event.uses(column));
    }

    /** Whether it is measured, and only in people's last rows. */
    boolean onlyAtEnd() {
        return named != null && event == null && named.byWave() && Courses.onlyInLastRow(named.column(), value -> true);
    }

    void write(DraftLines draft) {
        if (named == null) {
            draft.offer("columns.outcome", "COLUMN", "none, so the question is survival");
        } else if (event == null) {
            named.write("columns.outcome", draft);
        } else {
            ColumnByWave flag = event.flag();
            ColumnByWave time = event.time();
            if (flag != null) {
                (flag.equals(named.column()) ? named : NamedColumn.guessed(flag, "it says whether the event happened"))
                        .write("columns.outcome", draft);
                event.writeCodes("codes.event", "the event", draft);
            }
            if (time == null) {
                draft.guess("model.outcome_type", "event", "nobody goes back from it, so its risk is estimated");
            } else if (flag == null) {
                draft.doubt(
                        "columns.event_time",
                        time.name(),
                        "blank counts as free of it for as long as the person is alive");
            } else {
                draft.guess("columns.event_time", time.name(), "when the event happened, or follow-up ended");
            }
        }
    }

    private static Ending timed(ColumnByWave flag, ColumnByWave time, EventTimeGuess times) {
        Ending event = Ending.timed(flag, time, times);
        boolean blankUnlessHad = flag.everyone()
                .allMatch(person -> event.happened(person) != time.last(person).missing());
        return blankUnlessHad ? Ending.at(time) : event;
    }

    /** Files often mark the same deaths twice: once for the person, and once on their last row. */
    private static boolean sameDeaths(ColumnByWave column, Ending death) {
        return column.flag()
                && column.everyone()
                        .allMatch(person -> death.happened(person)
                                == column.course(person).stream()
                                        .mapToDouble(Value::flag)
                                        .anyMatch(flag -> flag == 1));
    }
}

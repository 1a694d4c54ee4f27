package tauflow.analysis.guess;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Template;
import tauflow.cohort.Value;

/**
 * Which columns give vital status, and in what form.
 *
 * @param certain whether a name or a label speaks of death, and not just of a status or an event
 */
record VitalGuess(Form form, Ending death, boolean certain) {
    enum Form {
        /** A flag or a code at each wave, with nothing measured on the dead. */
        BY_WAVE,
        /** A flag on the row of the interval in which the person died. */
        BY_INTERVAL,
        TIMED,
        /** One flag a person, and no time. */
        UNDATED
    }

    /** @param exposure the user's, which only a name that speaks of death can make vital status */
    static Optional<VitalGuess> of(SampledTable table, EventTimeGuess times, @Nullable ColumnByWave exposure) {
        List<VitalGuess> found = table.columns().stream()
                .filter(column -> !column.levels().isEmpty() && column.levels().size() <= StatusWords.MOST_CODES)
                .filter(column -> !column.hints(Hint.RELATIVE) && (table.wide() || table.when() != null))
                .filter(column -> speaksOfDeath(column) || (!column.equals(exposure) && mayBeStatus(column, times)))
                .flatMap(column -> from(column, table, times).stream())
                .toList();
        Optional<VitalGuess> dated = times.times().stream()
                .filter(time -> time.hints(Hint.DEATH)
                        && (time.dates()
                                || time.hints(Hint.TIME)
                                || time.words().startsWith("do")))
                .filter(time -> time.share(person -> time.last(person).missing()) > 0)
                .findFirst()
                .map(time -> new VitalGuess(Form.TIMED, Ending.at(time), true));
        return Stream.concat(found.stream(), dated.stream())
                .max(Comparator.comparing(VitalGuess::certain)
                        .thenComparing(guess -> guess.form != Form.UNDATED)
                        .thenComparing(guess -> guess.death.flag() != null && !guess.ofOneCause(found, dated))
                        .thenComparing(guess -> !guess.ofOneCause(found, dated))
                        .thenComparing(guess -> guess.form == Form.BY_WAVE)
                        .thenComparing(guess -> !guess.death.columns().get(0).hints(Hint.CENSORING))
                        .thenComparing(guess -> guess.death.time() == null
                                ? 0
                                : Associations.quantile(guess.death.time().lastNumbers(), 0.5)));
    }

    /** Whether it closes a row, as in a file of intervals or spells. */
    boolean endsRows() {
        return form == Form.BY_INTERVAL
                || (form == Form.TIMED && death.columns().stream().allMatch(ColumnByWave::varies));
    }

    /** By its time if there is one, for an outcome that is measured at the start of a row and not at its end. */
    VitalGuess apartFromIntervals(EventTimeGuess times) {
        return times.stop()
                .filter(stop -> form == Form.BY_INTERVAL)
                .map(stop ->
                        new VitalGuess(Form.TIMED, Ending.of(death.columns().get(0), stop), certain))
                .orElse(this);
    }

    void write(EventTimeGuess times, DraftLines draft) {
        ColumnByWave flag = death.flag();
        ColumnByWave time = death.time();
        if (time != null) {
            draft.guess(
                    "columns.death_time", time.name(), flag == null ? "blank for the living" : "the end of follow-up");
        }
        if (flag == null) {
            times.followedUntil(requireNonNull(time))
                    .ifPresentOrElse(
                            end -> draft.guess("columns.followed_until", end.name(), "the end of follow-up"),
                            () -> draft.caution(
                                    "Whoever has no time of death counts as alive at every wave. If some were followed for less, give"
                                            + " the end of follow-up as columns.followed_until."));
            return;
        }
        if (time != null) {
            name("columns.died", "how it ended", draft);
            death.writeCodes("codes.died", "a death", draft);
        } else if (death.plain()) {
            name("columns.dead", "1 is dead", draft);
        } else if ((flag.flag() && death.marks().stream().allMatch(value -> value.flag() == 0))
                || flag.levels().stream().map(Value::words).allMatch(Set.of("alive", "dead")::contains)) {
            name("columns.alive", flag.flag() ? "1 is alive" : "it says alive or dead", draft);
        } else {
            name("columns.status", "a code a wave", draft);
            writeStatusCodes(flag, draft);
        }
    }

    private void writeStatusCodes(ColumnByWave status, DraftLines draft) {
        Map<String, List<String>> codes = StatusWords.codes(status);
        if (codes.containsKey("dead")) {
            codes.forEach(
                    (meaning, values) -> draft.guess("codes." + meaning, values, "from the column's name and labels"));
            return;
        }
        death.writeCodes("codes.dead", "dead", draft);
        if (status.levels().size() == 2 && !death.marks().isEmpty()) {
            draft.guess(
                    "codes.seen",
                    status.levels().stream()
                            .filter(value -> !death.marked(value))
                            .map(DraftLines::code)
                            .toList(),
                    "the other value");
        } else {
            draft.ask("codes.seen", "the values for people who were seen; list any others as alive_unseen or unknown");
        }
    }

    private void name(String key, String reading, DraftLines draft) {
        String name = requireNonNull(death.flag()).name();
        if (certain) {
            draft.guess(key, name, reading);
        } else {
            draft.doubt(key, name, "taken as death, though neither its name nor its values say so");
        }
    }

    /** Whether another column has all of these deaths, and more. */
    private boolean ofOneCause(List<VitalGuess> flags, Optional<VitalGuess> dated) {
        ColumnByWave any = death.columns().get(0);
        return Stream.concat(flags.stream(), dated.stream())
                .filter(other -> certain && other.certain)
                .anyMatch(other -> any.everyone().filter(death::happened).allMatch(other.death::happened)
                        && any.share(other.death::happened) > any.share(death::happened));
    }

    /** Of two codes that say nothing, the dead have the one with which nothing is measured. */
    private static Ending byWave(ColumnByWave flag, List<ColumnByWave> measurements) {
        Ending death = Ending.of(flag, null);
        List<Value> silent = flag.levels().stream()
                .filter(level -> Courses.measuredWith(flag, Courses.same(level), measurements) < 0.02)
                .toList();
        boolean unworded = death.marks().isEmpty()
                || (flag.hints(Hint.STATUS) && StatusWords.deaths(flag).isEmpty());
        return unworded && flag.levels().size() == 2 && silent.size() == 1
                ? new Ending(flag, null, silent, "nothing is measured with it")
                : death;
    }

    private static boolean speaksOfDeath(ColumnByWave column) {
        boolean named = column.hints(Hint.DEATH, Hint.ALIVE)
                && !column.hints(Hint.CAUSE)
                && column.levels().size() <= 4;
        return named
                || (column.levels().size() > 1 && !StatusWords.deaths(column).isEmpty());
    }

    private static boolean mayBeStatus(ColumnByWave column, EventTimeGuess times) {
        return column.levels().size() > 1
                && column.levels().size() <= 6
                && (column.hints(Hint.STATUS, Hint.CENSORING)
                        || (column.words().matches("d \\d")
                                && times.timeOf(column, false).isPresent()));
    }

    private static Optional<VitalGuess> from(ColumnByWave flag, SampledTable table, EventTimeGuess times) {
        boolean certain = speaksOfDeath(flag);
        boolean paired = flag.words().matches("d \\d");
        Optional<ColumnByWave> end = times.timeOf(flag, !paired);
        if (!flag.byWave()) {
            if (flag.levels().size() == 1 && table.when() != null && flag.hints(Hint.ALIVE)) {
                return Optional.of(new VitalGuess(Form.BY_WAVE, Ending.of(flag, null), true));
            }
            if (end.isPresent() && (certain || (!end.get().hints(Hint.OTHER_EVENT) && times.outlastsAll(end.get())))) {
                return Optional.of(new VitalGuess(Form.TIMED, Ending.timed(flag, end.get(), times), certain));
            }
            return Optional.of(new VitalGuess(Form.UNDATED, Ending.of(flag, null), true))
                    .filter(guess -> certain);
        }
        List<ColumnByWave> measurements = ColumnScreen.measurements(table);
        Ending death = byWave(flag, measurements);
        if (flag.hints(Hint.CENSORING)
                || Courses.uptake(flag, death::marked).reversions()
                        > (certain ? 0.02 * flag.people().size() : 0)) {
            return Optional.empty();
        }
        if (death.marks().isEmpty() && times.stop().isPresent() && Courses.endsRows(flag)) {
            return Optional.of(
                    new VitalGuess(Form.TIMED, Ending.of(flag, times.stop().get()), certain));
        }
        double measured = Courses.measuredWith(flag, death::marked, measurements);
        boolean lastRow = !Template.is(flag.name()) && Courses.onlyInLastRow(flag, death::marked);
        if (!lastRow || measured < 0.5) {
            // An event that people are measured after is no death.
            boolean fits = certain
                    ? !(measured > 0.9) || flag.hints(Hint.ALIVE)
                    : measured < 0.05 || (death.marks().isEmpty() && ColumnScreen.marksAbsence(flag, measurements));
            return Optional.of(new VitalGuess(Form.BY_WAVE, death, certain)).filter(guess -> fits);
        }
        Optional<ColumnByWave> time = times.stop().or(() -> end);
        boolean regular = table.when() != null && ScheduleGuess.regular(table.when());
        return Optional.of(
                regular || time.isEmpty()
                        ? new VitalGuess(Form.BY_INTERVAL, death, certain)
                        : new VitalGuess(Form.TIMED, Ending.of(flag, time.get()), certain));
    }
}

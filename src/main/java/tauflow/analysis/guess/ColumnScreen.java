package tauflow.analysis.guess;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Template;
import tauflow.cohort.Value;

/** Tells which columns must never be drafted as a covariate or an exposure, and why. */
final class ColumnScreen {
    private static final int MOST_COMPARED = 40;

    enum Reason {
        DEATH("about death"),
        DROPOUT("about dropout, or an event that ends follow-up"),
        TIME("a time or a date"),
        LATER("known only later, or may be"),
        IDENTIFIER("an identifier"),
        WEIGHT("a weight"),
        RESTATED("restates the exposure or the outcome"),
        UNUSABLE("constant, or text with many values");

        final String words;

        Reason(String words) {
            this.words = words;
        }
    }

    private final SampledTable table;
    private final EventTimeGuess times;
    private final @Nullable Ending death;
    private final List<ColumnByWave> measurements;
    private final Set<String> laterYears;
    private final Map<ColumnByWave, Optional<Reason>> verdicts = new HashMap<>();
    private @Nullable List<IntPredicate> laterEvents;

    ColumnScreen(SampledTable table, EventTimeGuess times, @Nullable Ending death) {
        this.table = table;
        this.times = times;
        this.death = death;
        measurements = measurements(table);
        laterYears = table.numbered().stream()
                .filter(set -> set.numberedByYear() && set.repeated())
                .flatMap(set -> set.waves().stream().skip(1))
                .map(String::valueOf)
                .collect(Collectors.toSet());
    }

    /** The columns that are filled in when someone is seen. */
    static List<ColumnByWave> measurements(SampledTable table) {
        ColumnByWave when = table.when();
        return table.columns().stream()
                .filter(column -> column.varies() && !column.dates())
                .filter(column ->
                        !column.hints(Hint.DEATH, Hint.ALIVE, Hint.STATUS, Hint.CENSORING, Hint.DROPOUT, Hint.AGE))
                .filter(column -> when == null || !(Courses.isClock(column, when) || Courses.endsRows(column)))
                .limit(MOST_COMPARED)
                .toList();
    }

    /** Whether nothing is measured in the rows with one of its values. */
    static boolean marksAbsence(ColumnByWave column, List<ColumnByWave> measurements) {
        return column.levels().size() <= StatusWords.MOST_CODES
                && column.levels().stream()
                        .filter(level ->
                                column.filled().filter(Courses.same(level)).count() >= 5)
                        .anyMatch(level -> Courses.measuredWith(column, Courses.same(level), measurements) < 0.02)
                && column.levels().stream()
                        .anyMatch(level -> Courses.measuredWith(column, Courses.same(level), measurements) > 0.3);
    }

    Optional<Reason> against(ColumnByWave column) {
        return onItsOwn(column).or(() -> Optional.of(Reason.LATER).filter(later -> followsFromLater(column)));
    }

    List<ColumnByWave> usable(List<ColumnByWave> columns) {
        return columns.stream().filter(column -> against(column).isEmpty()).toList();
    }

    private Optional<Reason> onItsOwn(ColumnByWave column) {
        return verdicts.computeIfAbsent(column, key -> Optional.ofNullable(reason(key)));
    }

    /** Whether only people who had some later event have it, as with the kind of a cancer or the donor of a graft. */
    private boolean followsFromLater(ColumnByWave column) {
        if (laterEvents == null) {
            laterEvents = table.columns().stream()
                    .filter(other -> onItsOwn(other)
                            .filter(List.of(Reason.LATER, Reason.TIME)::contains)
                            .isPresent())
                    .flatMap(other -> trait(other).stream())
                    .limit(MOST_COMPARED)
                    .toList();
        }
        List<IntPredicate> events = laterEvents;
        return !column.hints(Hint.AT_ENTRY)
                && trait(column)
                        .filter(own -> events.stream()
                                .anyMatch(event ->
                                        Associations.implies(column.people().size(), own, event)))
                        .isPresent();
    }

    /** Who has something by this column: a value where many have none, or a code other than 0. */
    private static Optional<IntPredicate> trait(ColumnByWave column) {
        if (column.byWave()) {
            return Optional.empty();
        }
        if (column.share(person -> column.first(person).missing()) > 0.2) {
            return Optional.of(person -> !column.first(person).missing());
        }
        return column.levels().size() <= 6 && column.levels().stream().anyMatch(value -> value.flag() == 0)
                ? Optional.of(person ->
                        !column.first(person).missing() && column.first(person).flag() != 0)
                : Optional.empty();
    }

    private @Nullable Reason reason(ColumnByWave column) {
        if ((death != null && death.uses(column))
                || (!column.hints(Hint.RELATIVE) && column.hints(Hint.DEATH, Hint.ALIVE))
                || (!column.hints(Hint.RELATIVE) && !StatusWords.deaths(column).isEmpty())
                || column.words().endsWith("iwstat")) {
            return Reason.DEATH;
        }
        if (column.hints(Hint.CENSORING, Hint.DROPOUT)) {
            return Reason.DROPOUT;
        }
        if (column.hints(Hint.ID)
                || (column.words().matches("no|obs|row ?(names?|no|number)?")
                        && column.levels().size() > 20)) {
            return Reason.IDENTIFIER;
        }
        if (column.hints(Hint.WEIGHT)) {
            return Reason.WEIGHT;
        }
        if (column.dates() || (column.hints(Hint.BIRTH) && column.measurement())) {
            return Reason.TIME;
        }
        if (!column.covariate()) {
            return Reason.UNUSABLE;
        }
        return column.byWave() ? ofCourse(column) : ofPerson(column);
    }

    private @Nullable Reason ofCourse(ColumnByWave column) {
        ColumnByWave when = table.when();
        if (column.hints(Hint.START, Hint.STOP, Hint.WAVE, Hint.END)
                || Courses.countsRows(column)
                || (when != null
                        && !column.hints(Hint.AGE)
                        && (Courses.isClock(column, when) || onlyTellsTheWave(column, when)))) {
            return Reason.TIME;
        }
        if ((when != null && Courses.endsRows(column)) || marksAbsence(column, measurements)) {
            return Reason.DROPOUT;
        }
        // Of a column and its lag, either could be the present one, so only a name can tell.
        boolean ahead = column.words().matches(".*\\b(next|lead|future)\\b.*");
        return ahead || column.hints(Hint.STATUS) || !column.varies() ? Reason.LATER : null;
    }

    /** In a file of spells a row starts because something changed, so there a column may go with the time. */
    private boolean onlyTellsTheWave(ColumnByWave column, ColumnByWave when) {
        return column.varies()
                && Associations.restates(column, when)
                && (column.measurement() || times.stop().isEmpty());
    }

    private @Nullable Reason ofPerson(ColumnByWave column) {
        boolean atEntry = column.hints(Hint.AT_ENTRY);
        boolean sparse = column.share(person -> column.first(person).missing()) > 0.8;
        if (followUpTime(column) || (column.hints(Hint.TIME) && sparse && !atEntry)) {
            return Reason.TIME;
        }
        if (knownOnlyOfTheDead(column)) {
            return Reason.DEATH;
        }
        if (marksWhoStayed(column)) {
            return Reason.DROPOUT;
        }
        boolean named = (column.hints(Hint.LATER, Hint.STATUS, Hint.CAUSE, Hint.OUTCOME) && !atEntry)
                || Arrays.stream(column.words().split(" ")).anyMatch(laterYears::contains);
        boolean event = column.levels().size() <= 4
                && !atEntry
                && times.timeOf(column, false).isPresent();
        return named || event || ageAtExit(column) || summarisesFollowUp(column) ? Reason.LATER : null;
    }

    private boolean followUpTime(ColumnByWave column) {
        if (!column.measurement()) {
            return false;
        }
        ColumnByWave when = table.when();
        ColumnByWave end = death == null ? null : death.time();
        double[] own = column.lastNumbers();
        double latest = end == null || end.dates() ? Double.NaN : Associations.quantile(end.lastNumbers(), 1);
        // Prothrombin time is no part of a follow-up in days.
        boolean otherScale = Associations.quantile(own, 1) < 0.01 * latest && !column.hints(Hint.END, Hint.DEATH);
        return ((times.times().contains(column) || column.hints(Hint.TIME))
                        && !column.hints(Hint.AT_ENTRY)
                        && !otherScale)
                || (end != null
                        && EventTimeGuess.onCalendar(end)
                        && Math.abs(Associations.quantile(own, 0.5) / latest - 1) < 0.01)
                || (when != null && Associations.correlation(own, when.lastNumbers()) > 0.85 && !when.hints(Hint.AGE))
                || (end != null && Associations.correlation(own, end.lastNumbers()) > 0.95)
                || (end != null && times.entry(end).filter(column::equals).isPresent());
    }

    /** Such as a cause of death, or a flag of "relapse or death". */
    private boolean knownOnlyOfTheDead(ColumnByWave column) {
        if (death == null) {
            return false;
        }
        int people = column.people().size();
        IntPredicate died = death::happened;
        IntPredicate filled = person -> !column.first(person).missing();
        IntPredicate yes = person -> column.first(person).flag() == 1;
        return Associations.implies(people, filled, died)
                || Associations.implies(people, filled, died.negate())
                || (column.flag()
                        && (Associations.implies(people, yes, died) || Associations.implies(people, died, yes)))
                || Associations.marks(column, died.negate())
                || Associations.correlation(
                                column.everyone()
                                        .mapToDouble(
                                                person -> column.first(person).flag())
                                        .toArray(),
                                column.everyone()
                                        .mapToDouble(person -> died.test(person) ? 1 : 0)
                                        .toArray())
                        > 0.85;
    }

    private boolean marksWhoStayed(ColumnByWave column) {
        for (ColumnByWave measured : measurements) {
            int most = measured.everyone()
                    .map(person -> measured.course(person).size())
                    .max()
                    .orElse(0);
            if (Associations.marks(column, person -> measured.course(person).size() < most)
                    || Associations.marks(
                            column,
                            person -> measured.people().get(person).size() < most
                                    || measured.people()
                                            .get(person)
                                            .get(most - 1)
                                            .missing())) {
                return true;
            }
        }
        return false;
    }

    /** Whether it is another age plus the time followed. */
    private boolean ageAtExit(ColumnByWave column) {
        ColumnByWave end = death == null ? null : death.time();
        if (end == null || !column.hints(Hint.AGE)) {
            return column.hints(Hint.AGE) && column.words().matches(".*(out|exit|end|last)");
        }
        double[] own = column.lastNumbers();
        return table.columns().stream()
                .filter(other -> other.hints(Hint.AGE) && !other.equals(column))
                .map(ColumnByWave::lastNumbers)
                .anyMatch(other -> Associations.correlation(
                                column.everyone()
                                        .mapToDouble(person -> own[person] - other[person])
                                        .toArray(),
                                end.lastNumbers())
                        > 0.95);
    }

    private boolean summarisesFollowUp(ColumnByWave column) {
        ColumnByWave when = table.when();
        if (when != null
                && column.levels().size() > 2
                && column.share(person -> column.first(person).cell().number()
                                == when.course(person).size())
                        > 0.95) {
            return true;
        }
        // Such as a diagnosis that only those with a later spell have.
        if (when != null
                && Associations.implies(
                        column.people().size(),
                        person -> !column.first(person).missing(),
                        person -> when.course(person).size() > 1)
                && column.share(person -> column.first(person).missing()) > 0.5) {
            return true;
        }
        return table.columns().stream()
                .filter(other -> other.varies() && (when != null || Template.is(other.name())))
                .limit(MOST_COMPARED)
                .anyMatch(other -> Courses.summarises(column, other) || firstHadAt(column, other));
    }

    /** Whether it is filled in for just the people who come to have a flag, as the wave of its onset is. */
    private static boolean firstHadAt(ColumnByWave column, ColumnByWave flag) {
        return flag.flag()
                && Associations.implies(
                        column.people().size(),
                        person -> !column.first(person).missing(),
                        person -> flag.course(person).stream()
                                .mapToDouble(Value::flag)
                                .anyMatch(value -> value == 1));
    }
}

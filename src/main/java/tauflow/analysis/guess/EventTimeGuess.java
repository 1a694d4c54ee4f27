package tauflow.analysis.guess;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import tauflow.cohort.Template;

/** Pairs flags of death and other events with their times, and finds what those times count from. */
final class EventTimeGuess {
    private static final Pattern ROLE_WORDS = Pattern.compile(
            "time|days?|months?|years?|date|\\bdt\\b|dat$|status|stat$|event|\\bind\\b|flag|cens\\w*|\\b(to|of|do)\\b|^[td](?= |.$)| ");

    private final SampledTable table;
    private final List<ColumnByWave> times;

    EventTimeGuess(SampledTable table) {
        this.table = table;
        List<ColumnByWave> numbers = table.columns().stream()
                .filter(column -> !column.byWave() && (column.dates() || column.measurement()))
                .filter(column -> !column.hints(Hint.BIRTH, Hint.AGE, Hint.ID, Hint.RELATIVE))
                .toList();
        boolean datedInParts = numbers.stream()
                .anyMatch(column -> column.hints(Hint.DEATH) && column.words().matches(".*(year|yr).*"));
        times = numbers.stream()
                .filter(column -> column.dates()
                        || column.hints(Hint.TIME, Hint.DEATH)
                        || namedAfterEvent(column)
                        || numbers.stream().anyMatch(other -> other.hints(Hint.END) && censoredWith(column, other)))
                .filter(column -> !(datedInParts
                        && column.hints(Hint.DEATH)
                        && Associations.quantile(column.lastNumbers(), 1) <= 31
                        && !column.words().matches(".*(year|yr|time).*")))
                .toList();
    }

    /** The columns with one time a person. */
    List<ColumnByWave> times() {
        return times;
    }

    /** The column that gives the end of each row's interval. */
    Optional<ColumnByWave> stop() {
        ColumnByWave when = table.when();
        return table.columns().stream()
                .filter(column ->
                        when != null && column.varies() && column.levels().size() > 2)
                .filter(column -> when != null && (column.hints(Hint.STOP) || Courses.holdsNext(column, when)))
                .findFirst();
    }

    /** The end of the follow-up that a flag says how it ended; any will do for a death, which ends them all. */
    Optional<ColumnByWave> timeOf(ColumnByWave flag, boolean death) {
        boolean general = death || flag.hints(Hint.STATUS, Hint.CENSORING, Hint.OUTCOME);
        List<ColumnByWave> complete = times.stream()
                .filter(time -> time.share(person -> time.last(person).missing()
                                && !flag.last(person).missing())
                        <= 0.05)
                .filter(time -> !time.hints(Hint.ENTRY, Hint.AT_ENTRY) || time.hints(Hint.DEATH, Hint.END))
                .toList();
        return complete.stream()
                .filter(time -> namedAlike(flag, time)
                        || (general && (time.hints(Hint.END) || (death && time.hints(Hint.DEATH))))
                        || (general && complete.size() == 1)
                        || (!death && cutsShort(flag, time)))
                .max(Comparator.<ColumnByWave, Boolean>comparing(time -> death && time.hints(Hint.DEATH))
                        .thenComparing(time -> !time.dates() && namedAlike(flag, time))
                        .thenComparing(time -> !time.dates())
                        .thenComparing(time -> time.hints(Hint.END))
                        .thenComparing(time -> Associations.quantile(time.lastNumbers(), 0.5)))
                .or(() -> times.stream()
                        .filter(time -> time.dates() || time.hints(Hint.TIME))
                        .filter(time -> Associations.marks(
                                flag, person -> !time.last(person).missing()))
                        .findFirst());
    }

    /** For a time of death that is blank for the living, the end of everyone's follow-up: no death comes after it. */
    Optional<ColumnByWave> followedUntil(ColumnByWave death) {
        return times.stream()
                .filter(end ->
                        end.hints(Hint.END, Hint.CENSORING) && !end.equals(death) && end.dates() == death.dates())
                .filter(end -> end.share(person ->
                                end.last(person).missing() && death.last(person).missing())
                        <= 0.05)
                .filter(end -> end.everyone()
                        .noneMatch(person -> death.last(person).cell().number()
                                > end.last(person).cell().number()))
                .findFirst();
    }

    /** The flag that says whether a time is an event's. */
    Optional<ColumnByWave> flagOf(ColumnByWave time) {
        return table.columns().stream()
                .filter(column -> !column.byWave()
                        && column.levels().size() >= 2
                        && column.levels().size() <= 4)
                .filter(column -> timeOf(column, false).filter(time::equals).isPresent())
                .max(Comparator.comparing(column -> namedAlike(column, time)));
    }

    /** The date, or the time on some calendar, at which each person's follow-up began. */
    Optional<ColumnByWave> entry(ColumnByWave end) {
        double[] ends = end.lastNumbers();
        boolean calendar = end.dates() || onCalendar(end);
        return table.columns().stream()
                .filter(column -> !column.equals(end) && !column.byWave() && !column.hints(Hint.BIRTH, Hint.AGE))
                .filter(column -> end.dates() ? column.dates() : column.measurement())
                .filter(column -> calendar
                        ? column.dates() || (column.hints(Hint.ENTRY) && onCalendar(column))
                        : column.words().matches("entry( time)?"))
                .filter(column -> column.share(person -> column.last(person).missing()) <= 0.01
                        && column.share(person -> column.last(person).cell().number() > ends[person]) <= 0.01)
                .filter(column -> column.hints(Hint.ENTRY) || !column.hints(Hint.END))
                .max(Comparator.<ColumnByWave, Boolean>comparing(column -> column.hints(Hint.ENTRY))
                        .thenComparing(column -> Associations.quantile(column.lastNumbers(), 0.5)));
    }

    /** Each person's time from entry to this end. */
    double[] durations(ColumnByWave end) {
        return durations(end, entry(end));
    }

    static double[] durations(ColumnByWave end, Optional<ColumnByWave> entry) {
        double[] ends = end.lastNumbers();
        return end.everyone()
                .mapToDouble(person -> ends[person]
                        - entry.map(start -> start.first(person).cell().number())
                                .orElse(0.0))
                .toArray();
    }

    /** Durations reach down toward 0, and years and day numbers do not. */
    static boolean onCalendar(ColumnByWave time) {
        double[] values = time.lastNumbers();
        return Associations.quantile(values, 0) > 0.6 * Associations.quantile(values, 1);
    }

    /** As with rtime and recur, or t1 and d1. */
    static boolean namedAlike(ColumnByWave flag, ColumnByWave time) {
        String ofFlag = stem(flag);
        String ofTime = stem(time);
        boolean byInitial = ofTime.length() == 1 && ofFlag.startsWith(ofTime) && flag.hints(Hint.DEATH, Hint.LATER);
        return !Template.is(flag.name())
                && !ofTime.isEmpty()
                && (ofFlag.equals(ofTime)
                        || byInitial
                        || (ofTime.length() > 2
                                && ofFlag.length() > 2
                                && (ofFlag.startsWith(ofTime)
                                        || ofTime.startsWith(ofFlag)
                                        || (flag.hints(Hint.LATER) && ofTime.endsWith(ofFlag)))));
    }

    /** Whether no other time of follow-up goes on after this one, as none can after a death. */
    boolean outlastsAll(ColumnByWave end) {
        return times.stream()
                .filter(other -> !other.dates() && !other.hints(Hint.AT_ENTRY, Hint.ENTRY) && !onCalendar(other))
                .filter(other -> other.words().matches("t \\d|.*time"))
                .allMatch(other -> end.dates()
                        || end.share(person -> other.last(person).cell().number()
                                        > end.last(person).cell().number())
                                <= 0.05);
    }

    /** As edrel is after rel. */
    private boolean namedAfterEvent(ColumnByWave column) {
        return table.columns().stream()
                .filter(flag -> flag.flag() && flag.hints(Hint.LATER))
                .anyMatch(flag -> column.words().endsWith(flag.words())
                        && column.words().length() <= flag.words().length() + 2);
    }

    /** Whether the people with the flag are those whose time falls short of another. */
    private boolean cutsShort(ColumnByWave flag, ColumnByWave time) {
        return flag.flag()
                && times.stream()
                        .filter(end -> censoredWith(time, end))
                        .anyMatch(end -> Associations.correlation(
                                        flag.everyone()
                                                .mapToDouble(person ->
                                                        flag.last(person).flag())
                                                .toArray(),
                                        flag.everyone()
                                                .mapToDouble(person ->
                                                        time.last(person).cell().number()
                                                                        < end.last(person)
                                                                                .cell()
                                                                                .number()
                                                                ? 1
                                                                : 0)
                                                .toArray())
                                > 0.7);
    }

    /** The time to an event is never beyond the end of follow-up, and is that very time for those who had none. */
    private static boolean censoredWith(ColumnByWave time, ColumnByWave end) {
        return !time.equals(end)
                && time.share(person -> time.last(person).cell().number()
                                > end.last(person).cell().number())
                        <= 0.01
                && time.share(person -> time.last(person).cell().number()
                                == end.last(person).cell().number())
                        >= 0.2;
    }

    private static String stem(ColumnByWave column) {
        return ROLE_WORDS.matcher(column.words()).replaceAll("");
    }
}

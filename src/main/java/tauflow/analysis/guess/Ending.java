package tauflow.analysis.guess;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Text;
import tauflow.cohort.Value;

/**
 * A death or another first event: a flag, a time, or both.
 *
 * @param time with a flag, the end of follow-up; without, blank for those whom it did not befall
 * @param marks the flag's values that mean it happened; empty where that cannot be told
 * @param basis how the marks were told
 */
record Ending(@Nullable ColumnByWave flag, @Nullable ColumnByWave time, List<Value> marks, String basis) {
    private static final double CLEAR_Z = 2;

    static Ending at(ColumnByWave time) {
        return new Ending(null, time, List.of(), "");
    }

    /** Where the time is a date or an age, only its distance from entry says who was followed for longer. */
    static Ending timed(ColumnByWave flag, ColumnByWave time, EventTimeGuess times) {
        return of(flag, time, times.durations(time));
    }

    static Ending of(ColumnByWave flag, @Nullable ColumnByWave time) {
        return of(flag, time, time == null ? new double[0] : time.lastNumbers());
    }

    private static Ending of(ColumnByWave flag, @Nullable ColumnByWave time, double[] followed) {
        List<Value> levels = flag.levels();
        List<Value> worded = StatusWords.deaths(flag);
        if (!worded.isEmpty()) {
            return new Ending(flag, time, worded, "from the values' words");
        }
        if (flag.flag() && !flag.hints(Hint.CENSORING)) {
            double mark = flag.hints(Hint.ALIVE) ? 0 : 1;
            return new Ending(
                    flag,
                    time,
                    levels.stream().filter(value -> value.flag() == mark).toList(),
                    "from its name");
        }
        if (time == null || flag.varies()) {
            List<Value> last = levels.stream()
                    .filter(level -> flag.varies() && Courses.onlyInLastRow(flag, Courses.same(level)))
                    .toList();
            return new Ending(flag, time, last.size() == 1 ? last : List.of(), "no row follows it; " + tally(flag));
        }
        Value longest = levels.stream()
                .max(Comparator.comparingDouble(level -> usualTime(flag, level, followed)))
                .orElseThrow();
        if (levels.size() == 2 && clearlyDiffer(flag, longest, followed)) {
            return new Ending(
                    flag,
                    time,
                    levels.stream().filter(level -> !level.equals(longest)).toList(),
                    "their follow-up is the shorter; " + tally(flag));
        }
        boolean competing = levels.stream().map(Value::key).toList().equals(List.of("0", "1", "2"))
                && longest.key().equals("0");
        return competing
                ? new Ending(
                        flag,
                        time,
                        levels.subList(2, 3),
                        "0 looks censored, and the highest is often death; " + tally(flag))
                : new Ending(flag, time, List.of(), tally(flag));
    }

    boolean happened(int person) {
        if (flag == null) {
            return time != null && !time.last(person).missing();
        }
        return flag.course(person).stream().anyMatch(this::marked);
    }

    boolean marked(Value value) {
        return marks.stream().anyMatch(mark -> mark.key().equals(value.key()));
    }

    /** Whether the flag is read rightly with no codes. */
    boolean plain() {
        return flag == null
                || (flag.flag() && flag.levels().stream().allMatch(value -> marked(value) == (value.flag() == 1)));
    }

    boolean uses(ColumnByWave column) {
        return column.equals(flag) || column.equals(time);
    }

    List<ColumnByWave> columns() {
        return Stream.concat(Stream.ofNullable(flag), Stream.ofNullable(time)).toList();
    }

    void writeCodes(String key, String what, DraftLines draft) {
        if (marks.isEmpty() && flag != null) {
            draft.ask(key, "the values of " + flag.name() + " that mean " + what + "; " + basis);
        } else if (!plain()) {
            draft.doubt(key, marks.stream().map(DraftLines::code).toList(), basis);
        }
    }

    private static double usualTime(ColumnByWave flag, Value level, double[] followed) {
        return Associations.quantile(
                flag.everyone()
                        .filter(person -> Courses.same(level).test(flag.last(person)))
                        .mapToDouble(person -> followed[person])
                        .toArray(),
                0.5);
    }

    /** By a rank test, as the wrong choice would swap the dead with the living. */
    private static boolean clearlyDiffer(ColumnByWave flag, Value longest, double[] followed) {
        double[] sorted =
                Arrays.stream(followed).filter(Double::isFinite).sorted().toArray();
        double[] ranks = Arrays.stream(followed)
                .map(time -> Double.isFinite(time) ? Arrays.binarySearch(sorted, time) : Double.NaN)
                .toArray();
        double[] has = flag.everyone()
                .mapToDouble(person -> flag.last(person).missing()
                        ? Double.NaN
                        : Courses.same(longest).test(flag.last(person)) ? 1 : 0)
                .toArray();
        return Associations.correlation(ranks, has) * Math.sqrt(sorted.length) > CLEAR_Z;
    }

    private static String tally(ColumnByWave flag) {
        return "the values are "
                + flag.levels().stream()
                        .map(level -> Text.brief(level.cell().shown()) + " ("
                                + Math.round(100
                                        * flag.share(
                                                person -> Courses.same(level).test(flag.last(person))))
                                + "%)")
                        .collect(Collectors.joining(", "));
    }
}

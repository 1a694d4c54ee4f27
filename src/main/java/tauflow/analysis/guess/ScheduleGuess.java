package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tauflow.cohort.Limits;
import tauflow.cohort.Numbers;
import tauflow.cohort.Value;
import tauflow.cohort.WaveLabels;

/** Guesses the waves: a long table's own, a regular schedule that its visits follow, or steps through follow-up. */
final class ScheduleGuess {
    private static final int MOST_NUMBERED_WAVES = 30;
    private static final int MOST_WAVES_GUESSED = 10;
    private static final List<Double> USUAL_DAYS = List.of(7.0, 14.0, 30.0, 91.0, 182.0, 365.0, 730.0, 1096.0, 1826.0);

    private ScheduleGuess() {}

    /** Whether people share its values, as they do those of waves and do not those of visits. */
    static boolean regular(ColumnByWave when) {
        int levels = when.levels().size();
        int mostRows = when.people().stream().mapToInt(List::size).max().orElse(0);
        return !ordered(when)
                || levels <= Math.min(mostRows, Limits.WAVES - 1)
                || (levels <= MOST_NUMBERED_WAVES && levels <= 2 * mostRows);
    }

    static boolean ordered(ColumnByWave when) {
        return when.levels().stream().noneMatch(value -> Double.isNaN(WaveLabels.number(value.cell())));
    }

    static void writeWaves(ColumnByWave when, DraftLines draft) {
        draft.guess("columns.wave", when.name(), "it tells a person's rows apart");
        if (!ordered(when)) {
            List<String> names = when.filled()
                    .map(value -> value.cell().shown())
                    .distinct()
                    .limit(Limits.WAVES)
                    .toList();
            draft.doubt("waves.use", names, "the order in the file; put the earliest first");
        }
    }

    /** Waves at the times when people were seen. */
    static void writeVisits(ColumnByWave when, DraftLines draft) {
        draft.guess("columns.time", when.name(), "the time of each visit");
        List<double[]> times = times(when);
        if (regular(when) && !when.dates()) {
            List<String> attended = when.levels().stream()
                    .filter(level ->
                            when.share(person -> when.course(person).stream().anyMatch(Courses.same(level))) >= 0.2)
                    .map(Value::key)
                    .limit(Limits.WAVES)
                    .toList();
            if (attended.size() > 1) {
                draft.guess("waves.at", attended, "the visits that a fifth of the people attend");
                draft.set("waves.window", 0, "");
                return;
            }
        }
        double gap = usualGap(times, inDays(when));
        double window = gap >= 7 && gap == Math.rint(gap) ? Math.floor((gap - 1) / 2) : gap / 2;
        List<String> at = new ArrayList<>();
        while (at.size() < 2 || (at.size() < MOST_WAVES_GUESSED && attendance(times, at.size() * gap, window) >= 0.5)) {
            at.add(Numbers.plain(Numbers.settle(at.size() * gap)));
        }
        draft.guess("waves.at", at, "the usual gap between visits, while half of the people attend");
        draft.guess("waves.window", Numbers.plain(window), "as wide as it can be");
        writeOrigin(when, window, draft);
    }

    /** Round steps through follow-up, which are short because whoever leaves between two is left out of that step. */
    static void writeSteps(double horizon, String stillFollowed, boolean days, DraftLines draft) {
        if (!(horizon > 0)) {
            draft.ask("waves.at", "the times at which to compare, from 0");
            return;
        }
        double least = horizon / MOST_WAVES_GUESSED;
        double unit = Math.pow(10, Math.floor(Math.log10(least)));
        double round = DoubleStream.of(1, 2, 5, 10)
                .map(k -> k * unit)
                .filter(k -> k >= least)
                .findFirst()
                .orElse(least);
        boolean calendar = (days && least > 15) || horizon > 500;
        double step = calendar
                ? DoubleStream.of(1 / 12.0, 0.25, 0.5, 1, 2, 3, 5)
                        .map(years -> years * 365.25)
                        .filter(k -> k >= least)
                        .findFirst()
                        .orElse(round)
                : round;
        draft.guess(
                "waves.at",
                IntStream.rangeClosed(0, (int) (horizon / step))
                        .mapToObj(k -> Numbers.plain(calendar ? Math.floor(k * step) : Numbers.settle(k * step)))
                        .toList(),
                "the effect is reported at the last, " + stillFollowed);
    }

    static boolean inDays(ColumnByWave time) {
        return time.dates() || time.words().matches(".*(day|date).*");
    }

    static void writeOrigin(ColumnByWave when, double window, DraftLines draft) {
        if (!when.dates() && times(when).stream().anyMatch(own -> Math.abs(own[0]) > window)) {
            draft.doubt("waves.from", "first_visit", "people's first visits are not all at 0");
        }
    }

    private static List<double[]> times(ColumnByWave when) {
        return when.people().stream()
                .map(own -> own.stream()
                        .mapToDouble(value -> value.cell().number())
                        .filter(Double::isFinite)
                        .toArray())
                .filter(own -> own.length > 0)
                .toList();
    }

    private static double usualGap(List<double[]> times, boolean days) {
        double[] gaps = times.stream()
                .flatMapToDouble(own -> IntStream.range(1, own.length).mapToDouble(i -> own[i] - own[i - 1]))
                .filter(gap -> gap > 0)
                .sorted()
                .toArray();
        double median = gaps.length == 0 ? 1 : gaps[gaps.length / 2];
        double unit = median >= 1 ? 1 : Math.pow(10, Math.floor(Math.log10(median)));
        return USUAL_DAYS.stream()
                .filter(usual -> (days || usual > 100) && Math.abs(median / usual - 1) < 0.2)
                .findFirst()
                .orElse(Numbers.settle(Math.rint(median / unit) * unit));
    }

    private static double attendance(List<double[]> times, double at, double window) {
        return times.stream()
                        .filter(own -> Arrays.stream(own).anyMatch(time -> Math.abs(time - own[0] - at) <= window))
                        .count()
                / (double) times.size();
    }
}

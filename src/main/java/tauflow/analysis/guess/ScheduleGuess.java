package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.cohort.Limits;
import tauflow.cohort.Numbers;
import tauflow.cohort.Value;
import tauflow.cohort.WaveLabels;

/** Guesses a long table's waves: its own, or a regular schedule that its visits follow. */
final class ScheduleGuess {
    private static final int MOST_NUMBERED_WAVES = 30;
    private static final int MOST_WAVES_GUESSED = 10;
    private static final List<Double> USUAL_DAYS = List.of(7.0, 14.0, 30.0, 91.0, 182.0, 365.0, 730.0, 1096.0, 1826.0);

    private ScheduleGuess() {}

    /** Returns whether the rows are visits, which have nominal times. */
    static boolean write(ColumnByWave when, DraftLines sketch) {
        List<Value> levels = when.levels(Limits.WAVES);
        int mostRows = when.people().stream().mapToInt(List::size).max().orElse(0);
        boolean ordered = levels.stream().noneMatch(value -> Double.isNaN(WaveLabels.number(value.cell())));
        if (!ordered
                || levels.size() <= mostRows
                || (levels.size() <= MOST_NUMBERED_WAVES && levels.size() <= 2 * mostRows)) {
            sketch.guess("columns.wave", when.name(), "it tells a person's rows apart");
            if (!ordered) {
                List<String> names = when.filled()
                        .map(value -> value.cell().shown())
                        .distinct()
                        .limit(Limits.WAVES)
                        .toList();
                sketch.guess("waves.use", names, "the order in the file; put the earliest first");
            }
            return false;
        }
        List<double[]> times = when.people().stream()
                .map(own -> own.stream()
                        .mapToDouble(value -> value.cell().number())
                        .filter(Double::isFinite)
                        .toArray())
                .filter(own -> own.length > 0)
                .toList();
        double gap = usualGap(times, when.dates() || when.named(".*(day|date).*"));
        double window = gap >= 7 && gap == Math.rint(gap) ? Math.floor((gap - 1) / 2) : gap / 2;
        List<String> at = new ArrayList<>();
        while (at.size() < 2 || (at.size() < MOST_WAVES_GUESSED && attendance(times, at.size() * gap, window) >= 0.5)) {
            at.add(Numbers.plain(Numbers.settle(at.size() * gap)));
        }
        sketch.guess("columns.time", when.name(), "it tells a person's rows apart, at irregular times");
        sketch.guess("waves.at", at, "the usual gap between visits, while half of the people attend");
        sketch.guess("waves.window", Numbers.plain(window), "as wide as it can be");
        if (!when.dates() && times.stream().anyMatch(own -> Math.abs(own[0]) > window)) {
            sketch.guess("waves.from", "first_visit", "people's first visits are not all at 0");
        }
        return true;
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

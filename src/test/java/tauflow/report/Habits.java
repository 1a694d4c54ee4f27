package tauflow.report;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A made-up cohort with two exposures that interact and two outcomes, in clinics of 20. A tenth leave at each wave. */
public final class Habits {
    public static final String YAML = """
            name: habits
            columns: {id: id, wave: wave, alive: alive, baseline: [age], confounders: [bmi], outcomes: [mood, memory], exposures: [smokes, hours]}
            regimes:
              both: {set: {smokes: 0, hours: {min: 4}}}
              quit: {set: {smokes: 0}}
              usual: natural
            estimand: {exposure_acts: next_wave}
            """;
    private static final int LAST = 2;

    private Habits() {}

    public static String csv(int people) {
        SplittableRandom random = new SplittableRandom(1);
        StringJoiner rows =
                new StringJoiner("\n", "id,wave,alive,age,ward_code,region,bmi,mood,memory,smokes,hours\n", "\n");
        for (int id = 0; id < people; id++) {
            double[][] life = life(random, false, 0);
            int leaves = 1 + random.nextInt(10);
            int dies = 1 + random.nextInt(20);
            for (int wave = 0; wave <= Math.min(LAST, dies); wave++) {
                String items = wave >= Math.min(leaves, dies)
                        ? ",,,,"
                        : Arrays.stream(life[wave])
                                .mapToObj(value -> "" + Math.rint(100 * value) / 100)
                                .collect(Collectors.joining(","));
                rows.add(id + "," + wave + "," + (wave < dies ? 1 : 0) + "," + (50 + id % 30) + ",w" + id / 20 + ","
                        + (id % 3 == 0 ? "north," : "south,") + items);
            }
        }
        return rows.toString();
    }

    /** The mean mood and memory at the last wave, from lives that are followed one at a time. */
    public static double[] truth(boolean quit, double leastHours) {
        SplittableRandom random = new SplittableRandom(2);
        List<double[]> ends = Stream.generate(() -> life(random, quit, leastHours)[LAST])
                .limit(200_000)
                .toList();
        return IntStream.of(1, 2)
                .mapToDouble(
                        k -> ends.stream().mapToDouble(end -> end[k]).average().orElseThrow())
                .toArray();
    }

    /** By wave: bmi, mood, memory, smokes and hours. */
    private static double[][] life(SplittableRandom random, boolean quit, double leastHours) {
        double[][] life = new double[LAST + 1][];
        double[] last = {0, 0, 0, 0, 3};
        for (int wave = 0; wave <= LAST; wave++) {
            double bmi = 0.5 * last[0] - 0.1 * last[4] + random.nextGaussian();
            double mood = 0.5 * last[1] - 0.3 * bmi + 0.2 * last[4] + random.nextGaussian();
            double memory =
                    0.5 * last[2] + 0.4 * mood - 0.3 * last[3] + 0.3 * last[4] * (1 - last[3]) + random.nextGaussian();
            double smokes = random.nextGaussian() < last[3] - 0.3 * mood && !quit ? 1 : 0;
            life[wave] = new double[] {
                bmi, mood, memory, smokes, Math.max(leastHours, 3.5 - smokes - 0.3 * bmi + 1.5 * random.nextGaussian())
            };
            last = life[wave];
        }
        return life;
    }
}

package tauflow.law;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import tauflow.cohort.ExactTimes;

/**
 * The Kaplan-Meier curve of some people through one wave, from their exact times.
 *
 * <p>A wave's model treats each person as having the event or completing the wave. Someone censored during it did
 * neither: leaving them out overstates the risk, and counting them understates it. If a share F of the wave's risk r
 * had passed when they left, their likelihood is 1 - r F, which has the score of F (1 - r) / (1 - r F) people who
 * completed it. Counting that share of them as completing it makes the model's risk the Kaplan-Meier estimate.
 */
final class WithinWave {
    private final ExactTimes.Ends ends;
    private final int wave;
    private final int[] people;
    /** The event times, in order. */
    private final double[] times;
    /** The risk before the first of those times, and then by each. */
    private final double[] risks;

    /** @param people those followed into the wave, in the cohort's order */
    WithinWave(ExactTimes.Ends ends, int wave, int[] people) {
        this.ends = ends;
        this.wave = wave;
        this.people = people;
        // Someone censored exactly at an event time is still in its risk set.
        int[] inTime = Arrays.stream(people)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(p -> ends.time()[p]).thenComparing(p -> !ended(p)))
                .mapToInt(p -> p)
                .toArray();
        int[] places =
                IntStream.range(0, inTime.length).filter(k -> ended(inTime[k])).toArray();
        times = Arrays.stream(places).mapToDouble(k -> ends.time()[inTime[k]]).toArray();
        risks = new double[places.length + 1];
        for (int k = 0; k < places.length; k++) {
            risks[k + 1] = risks[k] + (1 - risks[k]) / (inTime.length - places[k]);
        }
    }

    static boolean ended(ExactTimes.Ends ends, int wave, int person) {
        return ends.happened()[person] && ends.time()[person] <= wave;
    }

    /** Marks the model's rows. The censored are sampled systematically, so that each part of the cohort keeps its share. */
    void markRows(BitSet rows) {
        double risk = risks[times.length];
        double owed = 0.5;
        for (int person : people) {
            if (ended(person) || ends.time()[person] >= wave) {
                rows.set(person);
                continue;
            }
            double passed = passed(ends.time()[person], true);
            owed += risk * passed < 1 ? passed * (1 - risk) / (1 - risk * passed) : 0;
            if (owed >= 1) {
                rows.set(person);
                owed--;
            }
        }
    }

    /** Were both to happen in the wave, the probability that this event comes before the other. */
    double before(WithinWave other) {
        return other.times.length == 0
                ? 0.5
                : IntStream.range(0, other.times.length)
                                .mapToDouble(k -> (other.risks[k + 1] - other.risks[k]) * passed(other.times[k], false))
                                .sum()
                        / other.risks[other.times.length];
    }

    /** F: the share of the wave's risk that lies before a time. With no events, it is the share of the wave. */
    private double passed(double time, boolean inclusive) {
        int low = 0;
        for (int high = times.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (times[middle] < time || (inclusive && times[middle] == time)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return times.length == 0 ? Math.min(1, time - (wave - 1)) : risks[low] / risks[times.length];
    }

    private boolean ended(int person) {
        return ended(ends, wave, person);
    }
}

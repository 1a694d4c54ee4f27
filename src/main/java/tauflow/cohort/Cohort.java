package tauflow.cohort;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.api.Internal;

/**
 * People by waves, with no ids, and each value as it was observed. Everyone is alive and seen at wave 0.
 *
 * @param baseline X
 * @param weights positive survey weights; all 1 where the analysis names none
 * @param lastDue the last wave for which each person is {@link #due}; empty where everyone is due for all
 */
public record Cohort(
        List<Column> baseline,
        List<Wave> waves,
        double[] weights,
        Protocol protocol,
        @Internal ExactTimes times,
        int[] lastDue) {
    /** @throws IllegalArgumentException if the parts do not fit together, or someone returns from dropout or death */
    public Cohort {
        baseline = List.copyOf(baseline);
        waves = List.copyOf(waves);
        CohortInvariants.check(baseline, waves, weights);
        CohortInvariants.checkFollowUp(waves, times, lastDue);
    }

    public Cohort(List<Column> baseline, List<Wave> waves, double[] weights, Protocol protocol) {
        this(baseline, waves, weights, protocol, ExactTimes.NONE, new int[0]);
    }

    public Cohort(List<Column> baseline, List<Wave> waves, double[] weights) {
        this(baseline, waves, weights, Protocol.PAPER);
    }

    public int people() {
        return weights.length;
    }

    public Wave wave(int wave) {
        return waves.get(wave);
    }

    /** J: the number of waves after baseline. */
    public int lastWave() {
        return waves.size() - 1;
    }

    /**
     * Whether the data were cut after the person's time for a wave had passed. Someone who is not due is no dropout. Their
     * status is {@link Status#UNKNOWN}, unless they died or had the event at an earlier wave.
     */
    public boolean due(int wave, int person) {
        return lastDue.length == 0 || wave <= lastDue[person];
    }

    /** Seen at this wave, and unexposed at the one before. */
    public boolean atRisk(int wave, int person) {
        return wave > 0 && wave(wave).seen(person) && !wave(wave - 1).exposed(person);
    }

    /** Whether the exposure is a number that takes other values than 0 and 1. */
    public boolean exposureIsAmount() {
        return exposureIsAmount(Wave::exposure);
    }

    /** Likewise for one of several. */
    @Internal
    public boolean exposureIsAmount(Function<Wave, Column> exposure) {
        return !exposure.apply(wave(0)).categorical()
                && waves.stream()
                        .flatMapToDouble(
                                wave -> Arrays.stream(exposure.apply(wave).values()))
                        .anyMatch(value -> !Double.isNaN(value) && value != 0 && value != 1);
    }

    public boolean anyone(Status status) {
        return waves.stream().anyMatch(wave -> Arrays.asList(wave.status()).contains(status));
    }

    /** The indices of the people who pass a test, in order. */
    public int[] where(IntPredicate test) {
        return IntStream.range(0, people()).filter(test).toArray();
    }

    /** The given people, in that order. One may appear more than once. */
    public Cohort select(int[] people) {
        return new Cohort(
                baseline.stream().map(c -> c.select(people)).toList(),
                waves.stream().map(w -> w.select(people)).toList(),
                Arrays.stream(people).mapToDouble(p -> weights[p]).toArray(),
                protocol,
                times.select(people),
                lastDue.length == 0
                        ? lastDue
                        : Arrays.stream(people).map(p -> lastDue[p]).toArray());
    }
}

package tauflow.cohort;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;

/**
 * People by waves, with no ids, and each value as it was observed. Everyone is alive and seen at wave 0.
 *
 * @param baseline X
 * @param weights positive survey weights; all 1 where the analysis names none
 * @param lastDue the last wave for which each person is {@link #due}; empty where everyone is due for all
 * @param clusters each person's, numbered from 0; empty where people are taken as independent
 * @param tested baseline columns that regimes test, and that no model sees
 */
public record Cohort(
        List<Column> baseline,
        List<Wave> waves,
        double[] weights,
        Protocol protocol,
        @Internal ExactTimes times,
        int[] lastDue,
        @Internal int[] clusters,
        @Internal List<Column> tested) {
    /** The baseline column that holds the wave at which each person joined, where they joined at different ones. */
    @Internal
    public static final String ENTRY_WAVE = "wave of entry";

    /** @throws IllegalArgumentException if the parts do not fit together, or someone returns from dropout or death */
    public Cohort {
        baseline = List.copyOf(baseline);
        waves = List.copyOf(waves);
        tested = List.copyOf(tested);
        CohortInvariants.check(Stream.concat(baseline.stream(), tested.stream()).toList(), waves, weights);
        CohortInvariants.checkClusters(clusters, weights.length);
        CohortInvariants.checkFollowUp(waves, times, lastDue);
    }

    public Cohort(List<Column> baseline, List<Wave> waves, double[] weights, Protocol protocol) {
        this(baseline, waves, weights, protocol, ExactTimes.NONE, new int[0], new int[0], List.of());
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
     * Whether the data were cut after the person's time for a wave had passed. Someone who is not due is not a dropout. Their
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

    /** Whether people joined at different waves, and each one's waves count from their own first. */
    @Internal
    public boolean lateEntry() {
        return lastDue.length > 0
                && baseline.stream().anyMatch(column -> column.name().equals(ENTRY_WAVE));
    }

    @Internal
    public boolean clustered() {
        return clusters.length > 0;
    }

    /** How many clusters have anyone who passes a test. */
    @Internal
    public int clustersWith(IntPredicate test) {
        return (int) Arrays.stream(where(test))
                .map(person -> clusters[person])
                .distinct()
                .count();
    }

    /** Whether, at every wave, everyone in a cluster has the same value of a variable, though some clusters have several. */
    @Internal
    public boolean constantInClusters(Function<Wave, Column> variable) {
        int compared = 0;
        for (Wave wave : clustered() ? waves : List.<Wave>of()) {
            double[] values = variable.apply(wave).values();
            Map<Integer, Double> held = new HashMap<>();
            for (int person : where(p -> !Double.isNaN(values[p]))) {
                Double other = held.putIfAbsent(clusters[person], values[person]);
                if (other != null && other != values[person]) {
                    return false;
                }
                compared += other == null ? 0 : 1;
            }
        }
        return compared > 0;
    }

    /** The same people with other waves. */
    @Internal
    public Cohort with(List<Wave> others) {
        return new Cohort(baseline, others, weights, protocol, times, lastDue, clusters, tested);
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
                select(lastDue, people),
                select(clusters, people),
                tested.stream().map(column -> column.select(people)).toList());
    }

    private static int[] select(int[] values, int[] people) {
        return values.length == 0
                ? values
                : Arrays.stream(people).map(p -> values[p]).toArray();
    }
}

package tauflow.cohort;

import java.util.Arrays;
import java.util.List;

/** What holds of every cohort, however it was made. */
final class CohortInvariants {
    private CohortInvariants() {}

    static void check(List<Column> baseline, List<Wave> waves, double[] weights) {
        require(!waves.isEmpty(), "needs a wave");
        for (double weight : weights) {
            require(weight > 0 && Double.isFinite(weight), "needs positive weights");
        }
        baseline.forEach(column -> check(column, weights.length));
        for (int j = 0; j < waves.size(); j++) {
            Wave wave = waves.get(j);
            require(wave.status().length == weights.length, "needs a status for each person");
            require(
                    wave.confounders().size() == waves.get(0).confounders().size()
                            && wave.exposures().size()
                                    == waves.get(0).exposures().size()
                            && wave.outcomes().size() == waves.get(0).outcomes().size(),
                    "needs the same confounders, exposures and outcomes at each wave");
            for (int p = 0; p < weights.length; p++) {
                Status before = j == 0 ? Status.SEEN : waves.get(j - 1).status()[p];
                require(
                        wave.seen(p) ? before == Status.SEEN : j > 0,
                        "has everyone seen from wave 0 until they drop out or die");
                require(before != Status.DEAD || wave.status()[p] == Status.DEAD, "has nobody return from death");
            }
            wave.columns().forEach(column -> {
                check(column, weights.length);
                for (int p = 0; p < weights.length; p++) {
                    require(
                            wave.status()[p] != Status.DEAD || Double.isNaN(column.values()[p]),
                            "has no items of the dead");
                }
            });
        }
    }

    static void checkFollowUp(List<Wave> waves, ExactTimes times, int[] lastDue) {
        int people = waves.get(0).status().length;
        for (ExactTimes.Ends ends : List.of(times.death(), times.event())) {
            require(
                    ends.time().length == ends.happened().length && (!ends.given() || ends.time().length == people),
                    "needs an end of follow-up for each person, or for none");
            for (double time : ends.time()) {
                require(time >= 0 && time <= waves.size() - 1, "has follow-up end between its first and last waves");
            }
        }
        require(lastDue.length == 0 || lastDue.length == people, "needs a last due wave for each person, or for none");
        for (int wave : lastDue) {
            require(wave >= 0, "has everyone due at wave 0");
        }
    }

    static void checkClusters(int[] clusters, int people) {
        require(clusters.length == 0 || clusters.length == people, "needs a cluster for each person, or for none");
        require(Arrays.stream(clusters).allMatch(cluster -> cluster >= 0), "numbers its clusters from 0");
    }

    private static void check(Column column, int people) {
        require(column.values().length == people, "needs a value, or NaN, for each person in each column");
        int levels = column.labels().size();
        for (int p = 0; levels > 0 && p < people; p++) {
            double value = column.values()[p];
            require(
                    Double.isNaN(value) || (value == (int) value && value >= 0 && value < levels),
                    "needs a label for each level of a category");
        }
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new IllegalArgumentException("a cohort " + rule);
        }
    }
}

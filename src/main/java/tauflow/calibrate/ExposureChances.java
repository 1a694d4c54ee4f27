package tauflow.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.law.RiskSets;
import tauflow.law.block.Step;

/** The chance of a 0/1 exposure given the recorded history, as the real exposure has it. Threads may share it. */
final class ExposureChances {
    /** More records than this would use more memory without improving the fit. */
    private static final int MOST_RECORDS = 100_000;

    private final int[] waves;
    /** By value, whether nobody is seen to leave it. */
    private final boolean[] kept = {true, true};

    private final boolean byCluster;
    private final LogisticChances first;
    private final LogisticChances later;

    private record Visit(int wave, int person, double previous, double exposure) {}

    ExposureChances(Cohort real) {
        waves = Recorded.exposureWaves(real);
        byCluster = real.constantInClusters(Wave::exposure);
        RiskSets riskSets = new RiskSets(real);
        List<Visit> visits = new ArrayList<>();
        for (int wave : waves) {
            for (int person : real.where(riskSets.at(wave, Step.EXPOSURE))) {
                double previous = Recorded.latest(real, Wave::exposure, wave - 1, person);
                double exposure = real.wave(wave).exposure().values()[person];
                visits.add(new Visit(wave, person, previous, exposure));
                if (previous == 1 - exposure) {
                    kept[(int) previous] = false;
                }
            }
        }
        first = fit(
                real, visits.stream().filter(visit -> visit.wave == waves[0]).toList());
        later = fit(
                real,
                visits.stream()
                        .filter(visit -> visit.wave > waves[0] && !keeps(visit.previous))
                        .toList());
    }

    boolean decidedAt(int wave) {
        return Arrays.binarySearch(waves, wave) >= 0;
    }

    /**
     * Everyone's chance at a wave.
     *
     * @param previous each person's last exposure; NaN before their first
     */
    double[] at(Cohort cohort, int wave, double[] previous) {
        double[] chances = (wave == waves[0] ? first : later)
                .of(cohort.people(), person -> history(cohort, wave, person, previous[person]));
        Arrays.setAll(chances, person -> keeps(previous[person]) ? previous[person] : chances[person]);
        if (byCluster) {
            Map<Integer, Double> means = Arrays.stream(cohort.where(cohort.wave(wave)::seen))
                    .boxed()
                    .collect(Collectors.groupingBy(
                            person -> unit(cohort, person), Collectors.averagingDouble(person -> chances[person])));
            Arrays.setAll(chances, person -> means.getOrDefault(unit(cohort, person), 0.0));
        }
        return chances;
    }

    /** The unit of assignment: a person, or a cluster where whole clusters share the real exposure. */
    int unit(Cohort cohort, int person) {
        return byCluster ? cohort.clusters()[person] : person;
    }

    private boolean keeps(double previous) {
        return !Double.isNaN(previous) && kept[(int) previous];
    }

    private LogisticChances fit(Cohort real, List<Visit> visits) {
        int count = Math.min(visits.size(), MOST_RECORDS);
        List<Visit> used = IntStream.range(0, count)
                .mapToObj(k -> visits.get((int) ((long) k * visits.size() / count)))
                .toList();
        return LogisticChances.fit(
                used.stream().mapToDouble(Visit::exposure).toArray(),
                used.stream()
                        .map(visit -> history(real, visit.wave, visit.person, visit.previous))
                        .toList());
    }

    /** Only what precedes the exposure, so that nothing hidden from an analysis confounds it. */
    private double[] history(Cohort cohort, int wave, int person, double previous) {
        DoubleStream.Builder row = DoubleStream.builder();
        cohort.baseline().forEach(column -> add(row, column, column.values()[person]));
        if (cohort.protocol().beforeBaseline()) {
            return row.add(1).build().toArray();
        }
        for (int k = 0; k < cohort.wave(0).confounders().size(); k++) {
            int place = k;
            Function<Wave, Column> confounder = any -> any.confounders().get(place);
            add(row, confounder.apply(cohort.wave(0)), Recorded.latest(cohort, confounder, wave, person));
        }
        row.add(Recorded.latest(cohort, Wave::outcome, Recorded.exposureFirst(cohort) ? wave - 1 : wave, person));
        row.add(previous);
        Arrays.stream(waves).forEach(other -> row.add(other == wave ? 1 : 0));
        return row.build().toArray();
    }

    private static void add(DoubleStream.Builder row, Column column, double value) {
        if (!column.categorical()) {
            row.add(value);
        }
        for (int level = 0; level < column.labels().size(); level++) {
            row.add(Double.isNaN(value) ? value : value == level ? 1 : 0);
        }
    }
}

package tauflow.synthetic;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;

/** Collects what a study would record of its people. Anyone not recorded at a wave is dead. */
final class CohortRecorder {
    private final List<Column> baseline;
    private final List<Wave> waves;
    private final double[] weights;

    CohortRecorder(int people, int waves, Layout layout) {
        baseline = columns(layout.baseline(), people);
        this.waves =
                Stream.generate(() -> emptyWave(people, layout)).limit(waves).toList();
        weights = new double[people];
    }

    void enrol(int person, double weight, double... values) {
        weights[person] = weight;
        for (int k = 0; k < values.length; k++) {
            baseline.get(k).values()[person] = values[k];
        }
    }

    void unseen(int person, int wave) {
        waves.get(wave).status()[person] = Status.ALIVE_UNSEEN;
    }

    void seen(int person, int wave, boolean exposed, double outcome, double... confounders) {
        measured(person, wave, exposed ? 1 : 0, outcome, confounders);
    }

    void measured(int person, int wave, double exposure, double outcome, double... confounders) {
        Wave visit = waves.get(wave);
        visit.status()[person] = Status.SEEN;
        visit.exposure().values()[person] = exposure;
        visit.outcome().values()[person] = outcome;
        for (int k = 0; k < confounders.length; k++) {
            visit.confounders().get(k).values()[person] = confounders[k];
        }
    }

    Cohort cohort() {
        return cohort(Protocol.PAPER);
    }

    Cohort cohort(Protocol protocol) {
        return new Cohort(baseline, waves, weights, protocol);
    }

    static double toOneDecimal(double value) {
        return Math.round(value * 10) / 10.0;
    }

    private static Wave emptyWave(int people, Layout layout) {
        Status[] status = new Status[people];
        Arrays.fill(status, Status.DEAD);
        return new Wave(
                status,
                columns(layout.confounders(), people),
                Item.number(layout.exposure()).column(people),
                Item.number(layout.outcome()).column(people));
    }

    private static List<Column> columns(List<Item> items, int people) {
        return items.stream().map(item -> item.column(people)).toList();
    }

    /** What a study asks its people. */
    record Layout(List<Item> baseline, List<Item> confounders, String exposure, String outcome) {}

    record Item(String name, List<String> labels) {
        static Item number(String name) {
            return new Item(name, List.of());
        }

        static Item category(String name, String... labels) {
            return new Item(name, List.of(labels));
        }

        Column column(int people) {
            double[] values = new double[people];
            Arrays.fill(values, Double.NaN);
            return new Column(name, values, labels);
        }
    }
}

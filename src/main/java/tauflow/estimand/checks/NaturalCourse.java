package tauflow.estimand.checks;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Outline.Observation;
import tauflow.causal.Outline.Quantity;
import tauflow.causal.Sensitivity;
import tauflow.cohort.Cohort;
import tauflow.estimand.sums.Simulation;
import tauflow.law.Population;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.Attrition;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Purpose;

/** Takes pseudo-people through the natural regime, and counts them as the cohort was counted. */
@Internal
public final class NaturalCourse {
    private static final int PSEUDO_PEOPLE = 8 * Surface.BLOCK;

    private final Cohort cohort;
    private final BlockLayout layout;
    private final List<ObservedCourse.Point> points;
    private final boolean[] followsDropouts;

    public NaturalCourse(Cohort cohort, BlockLayout layout, RiskSets riskSets) {
        this.cohort = cohort;
        this.layout = layout;
        ObservedCourse observed = new ObservedCourse(cohort, layout, riskSets);
        points = observed.points();
        followsDropouts = new boolean[layout.lastWave() + 1];
        IntStream.rangeClosed(1, layout.lastWave()).forEach(j -> followsDropouts[j] = observed.followsDropouts(j));
    }

    public List<Observation> observed() {
        return points.stream().map(ObservedCourse.Point::observation).toList();
    }

    /** One draw's value of each observation, with no sensitivity parameter and no survey weight. */
    public double[] simulate(Simulation simulation, Attrition attrition) {
        Key key = simulation.key().and(Purpose.NATURAL_COURSE);
        double[] weights = simulation.population().drawWeights(simulation.key().and(Purpose.BASELINE_WEIGHTS), false);
        Population.Sample sample = simulation.population().sample(weights, PSEUDO_PEOPLE, key.and(Purpose.START));
        PseudoPeople people = simulation.people(
                simulation.law(),
                new Regime.Natural(),
                attrition,
                simulation.departures(Sensitivity.NONE, simulation.law()));
        Counts counts = new Counts(people, simulation);
        // Late joiners may differ at baseline, so each wave counts only the rows of those who are due at it.
        List<float[]> due = IntStream.rangeClosed(0, cohort.lastDue().length == 0 ? -1 : layout.lastWave())
                .mapToObj(wave -> simulation.population().shares(person -> cohort.due(wave, person)))
                .toList();
        for (int block = 0; block < sample.blocks(); block++) {
            people.start(sample, block, key);
            counts.follow(sample, block, due);
        }
        return IntStream.range(0, points.size()).mapToDouble(counts::value).toArray();
    }

    /** Weighted means, each as a part and a whole. */
    private final class Counts {
        private final PseudoPeople people;
        private final Simulation simulation;
        private final double[][] byPoint = new double[points.size()][2];
        private final double[][] lived = new double[layout.lastWave() + 1][2];
        private final double[][] hazards = new double[layout.lastWave() + 1][2];
        /** The chance of being due, alive and free of any event. */
        private final float[] weight = Scratch.column();

        private final float[] due = Scratch.column();
        private final float[] wasPresent = Scratch.column();
        private final float[] among = Scratch.column();
        private final float[] hazard = Scratch.column();

        Counts(PseudoPeople people, Simulation simulation) {
            this.people = people;
            this.simulation = simulation;
        }

        void follow(Population.Sample sample, int block, List<float[]> dueByWave) {
            people.advance(0);
            Arrays.fill(weight, 1);
            Arrays.fill(due, 1);
            for (int wave = 1; wave <= layout.lastWave(); wave++) {
                Columns.copy(people.present, wasPresent);
                people.advance(wave);
                if (!dueByWave.isEmpty()) {
                    sample.byRow(block, dueByWave.get(wave), among);
                    for (int i = 0; i < among.length; i++) {
                        weight[i] *= due[i] > 0 ? among[i] / due[i] : 0;
                    }
                    Columns.copy(among, due);
                }
                for (Step step : layout.steps(wave)) {
                    count(wave, step);
                }
            }
        }

        private void count(int wave, Step step) {
            boolean beforeResponse = !layout.precedes(Step.RESPONSE, step);
            Columns.multiply(weight, beforeResponse ? wasPresent : people.present, among);
            switch (step) {
                case SURVIVAL -> {
                    add(lived[wave], followsDropouts[wave] ? weight : among, people.alive);
                    for (int i = 0; i < among.length; i++) {
                        among[i] = weight[i] - among[i];
                    }
                    count(wave, Quantity.SURVIVAL_AFTER_DROPOUT, point -> people.alive);
                    Columns.multiply(weight, people.alive, weight);
                }
                case RESPONSE -> count(wave, Quantity.RESPONSE, point -> people.present);
                case CONFOUNDERS -> count(wave, Quantity.CONFOUNDER, point -> people.features[point.feature()]);
                case EXPOSURE -> count(wave, Quantity.EXPOSURE, point -> people.features[point.feature()]);
                case OUTCOME -> {
                    count(wave, Quantity.OUTCOME, point -> people.features[point.feature()]);
                    if (layout.event() && simulation.measures(wave)) {
                        simulation.scale().expected(people.expected(simulation.outcome()), hazard);
                        add(hazards[wave], among, hazard);
                        Columns.escape(hazard, weight);
                    }
                }
            }
        }

        private void count(int wave, Quantity quantity, Function<ObservedCourse.Point, float[]> values) {
            for (int k = 0; k < points.size(); k++) {
                Observation observation = points.get(k).observation();
                if (observation.wave() == wave && observation.quantity() == quantity) {
                    add(byPoint[k], among, values.apply(points.get(k)));
                }
            }
        }

        private void add(double[] mean, float[] weights, float[] values) {
            mean[0] += Columns.dot(weights, values);
            mean[1] += Columns.sum(weights);
        }

        double value(int k) {
            Observation observation = points.get(k).observation();
            IntStream waves = IntStream.rangeClosed(1, observation.wave());
            if (observation.quantity() == Quantity.SURVIVAL) {
                return waves.mapToDouble(j -> lived[j][0] / lived[j][1]).reduce(1, (a, b) -> a * b);
            }
            if (observation.quantity() == Quantity.OUTCOME && layout.event()) {
                return 1
                        - waves.filter(j -> hazards[j][1] > 0)
                                .mapToDouble(j -> 1 - hazards[j][0] / hazards[j][1])
                                .reduce(1, (a, b) -> a * b);
            }
            return byPoint[k][0] / byPoint[k][1] + points.get(k).origin();
        }
    }
}

package tauflow.causal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.causal.Outline.Observation;
import tauflow.causal.Outline.Quantity;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.kernel.Kernels;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.random.Pool;

/** Simulates the cohort with exposure drawn from its own model, to be held against what was observed. */
final class NaturalCourse {
    private static final int PSEUDO_PEOPLE = 8 * Surface.BLOCK;

    private final List<Observation> observed = new ArrayList<>();
    /** For each observation, the feature that it is the mean of, or -1. */
    private final List<Integer> features = new ArrayList<>();

    private final List<Double> origins = new ArrayList<>();

    NaturalCourse(Cohort cohort, Layout layout, int lastWave) {
        double survival = 1;
        double greenwood = 0;
        for (int j = 1; j <= lastWave; j++) {
            Status[] before = cohort.wave(j - 1).status();
            Status[] now = cohort.wave(j).status();
            IntPredicate followed = p -> before[p].alive() && now[p] != Status.UNKNOWN;
            Moments lived = share(cohort, followed, p -> now[p].alive());
            survival *= lived.mean();
            greenwood += (1 - lived.mean()) / (lived.mean() * lived.count());
            add(
                    new Observation(
                            Quantity.SURVIVAL,
                            "Alive",
                            true,
                            j,
                            survival,
                            survival * Math.sqrt(greenwood),
                            lived.count()),
                    -1,
                    0);
            add(
                    Quantity.SURVIVAL_AFTER_DROPOUT,
                    "Lived through the wave, of earlier dropouts",
                    true,
                    j,
                    share(cohort, p -> followed.test(p) && before[p] != Status.SEEN, p -> now[p].alive()),
                    -1,
                    0);
            add(
                    Quantity.RESPONSE,
                    "Responded, of those alive and seen the wave before",
                    true,
                    j,
                    share(cohort, p -> before[p] == Status.SEEN && now[p].alive(), p -> now[p] == Status.SEEN),
                    -1,
                    0);
            addField(Quantity.EXPOSURE, layout.wave(j).exposure(), j);
            for (Field field : layout.wave(j).confounders()) {
                addField(Quantity.CONFOUNDER, field, j);
            }
            addField(Quantity.OUTCOME, layout.wave(j).outcome(), j);
        }
    }

    private static Moments share(Cohort cohort, IntPredicate among, IntPredicate event) {
        return Moments.of(Arrays.stream(cohort.where(among))
                .mapToDouble(p -> event.test(p) ? 1 : 0)
                .toArray());
    }

    private void addField(Quantity quantity, Field field, int wave) {
        Column column = field.column();
        if (!field.discrete()) {
            boolean share =
                    Arrays.stream(column.values()).allMatch(value -> Double.isNaN(value) || value == 0 || value == 1);
            add(quantity, column.name(), share, wave, Moments.of(column.values()), field.feature(), field.origin());
            return;
        }
        double[] levels = Arrays.stream(field.levels()).sorted().toArray();
        for (int k = levels.length == 2 ? 1 : 0; k < levels.length; k++) {
            double level = levels[k];
            Moments share = Moments.of(Arrays.stream(column.values())
                    .map(v -> Double.isNaN(v) ? v : v == level ? 1 : 0)
                    .toArray());
            // A rare level's very name could point to a person.
            if (Math.round(share.mean() * share.count()) >= Checks.FEWEST_PEOPLE) {
                add(
                        quantity,
                        column.name() + " = " + column.label(level),
                        true,
                        wave,
                        share,
                        field.featureOf(level),
                        0);
            }
        }
    }

    private void add(
            Quantity quantity, String label, boolean share, int wave, Moments moments, int feature, double origin) {
        add(
                new Observation(
                        quantity,
                        label,
                        share,
                        wave,
                        moments.mean(),
                        moments.sd() / Math.sqrt(moments.count()),
                        moments.count()),
                feature,
                origin);
    }

    private void add(Observation observation, int feature, double origin) {
        if (observation.people() >= Checks.FEWEST_PEOPLE) {
            observed.add(observation);
            features.add(feature);
            origins.add(origin);
        }
    }

    List<Observation> observed() {
        return observed;
    }

    /** One draw's value of each observation, with no sensitivity parameter and no survey weight. */
    double[] simulate(Plan plan, Law law, Key drawKey) {
        Key key = drawKey.and(Purpose.NATURAL_COURSE);
        double[] weights = plan.population().drawWeights(drawKey.and(Purpose.BASELINE_WEIGHTS), false);
        Population.Sample sample = plan.population().sample(weights, PSEUDO_PEOPLE, key.and(Purpose.START));
        Walk walk = new Walk(new PseudoPeople(plan, law, new Departures(Sensitivity.NONE, plan, law, drawKey)), law);
        for (int block = 0; block < sample.blocks(); block++) {
            walk.start(sample, block, key);
            for (int wave = 1; wave <= plan.lastWave(); wave++) {
                walk.advance(wave);
            }
        }
        return IntStream.range(0, observed.size())
                .mapToDouble(k -> walk.sums[k] / walk.totals[k] + origins.get(k))
                .toArray();
    }

    private final class Walk {
        private final PseudoPeople people;
        private final Law law;
        private final double[] sums = new double[observed.size()];
        private final double[] totals = new double[observed.size()];
        private final float[] weight = Scratch.column();
        private final float[] wasPresent = Scratch.column();
        private final float[] wasDropout = Scratch.column();
        private final Scratch scratch = new Scratch();

        Walk(PseudoPeople people, Law law) {
            this.people = people;
            this.law = law;
        }

        void start(Population.Sample sample, int block, Key key) {
            people.start(sample, block, key);
            Arrays.fill(weight, 1);
        }

        void advance(int wave) {
            Columns.copy(people.present, wasPresent);
            for (int i = 0; i < weight.length; i++) {
                wasDropout[i] = weight[i] - wasPresent[i];
            }
            people.dropOut(wave);
            Columns.multiply(weight, people.alive, weight);
            people.drawConfounders(wave);
            law.exposure(wave).evaluate(people.features, scratch.first());
            Pool.UNIFORM.fill(people.key().and(Purpose.EXPOSURE).and(wave), scratch.second());
            Kernels.BEST.exceeds(scratch.first(), scratch.second(), people.exposure(wave));
            Columns.either(people.exposure(wave - 1), people.exposure(wave));
            people.expectOutcome(wave);
            people.drawOutcome(wave, people.outcome);
            for (int k = 0; k < sums.length; k++) {
                if (observed.get(k).wave() == wave) {
                    count(k);
                }
            }
        }

        private void count(int k) {
            switch (observed.get(k).quantity()) {
                case SURVIVAL -> count(k, Columns.sum(weight), Surface.BLOCK);
                case SURVIVAL_AFTER_DROPOUT -> count(k, Columns.dot(wasDropout, people.alive), Columns.sum(wasDropout));
                case RESPONSE -> count(k, Columns.sum(people.present), Columns.dot(wasPresent, people.alive));
                case EXPOSURE, CONFOUNDER, OUTCOME ->
                    count(
                            k,
                            Columns.dot(people.present, people.features[features.get(k)]),
                            Columns.sum(people.present));
            }
        }

        private void count(int k, double part, double whole) {
            sums[k] += part;
            totals[k] += whole;
        }
    }
}

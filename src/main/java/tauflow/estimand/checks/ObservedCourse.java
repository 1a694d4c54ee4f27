package tauflow.estimand.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Checks;
import tauflow.causal.Moments;
import tauflow.causal.Outline.Observation;
import tauflow.causal.Outline.Quantity;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Fates;
import tauflow.cohort.Status;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;

/** The means and shares in a cohort that its simulated natural course is held against. */
final class ObservedCourse {
    private final Cohort cohort;
    private final RiskSets riskSets;
    private final boolean onlyDeadDropoutsKnown;
    private final List<Point> points = new ArrayList<>();
    private final ProductLimit survival = new ProductLimit();
    private final ProductLimit eventFree = new ProductLimit();

    ObservedCourse(Cohort cohort, BlockLayout layout, RiskSets riskSets) {
        this.cohort = cohort;
        this.riskSets = riskSets;
        onlyDeadDropoutsKnown = Fates.onlyDeadDropoutsKnown(cohort);
        for (int j = 1; j <= layout.lastWave(); j++) {
            Status[] now = cohort.wave(j).status();
            IntPredicate alive = p -> now[p].alive();
            IntPredicate dropouts = followedDropouts(j);
            Moments lived = share(riskSets.at(j, Step.SURVIVAL).or(dropouts), riskSets.lived(j));
            survival.add(lived);
            add(
                    new Observation(
                            Quantity.SURVIVAL,
                            layout.event() ? "Alive, were there no events" : "Alive",
                            true,
                            j,
                            survival.share,
                            survival.error(),
                            lived.count()),
                    null,
                    0);
            add(
                    Quantity.SURVIVAL_AFTER_DROPOUT,
                    "Lived through the wave, of earlier dropouts",
                    true,
                    j,
                    share(dropouts, alive),
                    null,
                    0);
            if (layout.steps(j).contains(Step.RESPONSE)) {
                add(
                        Quantity.RESPONSE,
                        "Responded, of those alive and seen the wave before",
                        true,
                        j,
                        share(riskSets.at(j, Step.RESPONSE), cohort.wave(j)::seen),
                        null,
                        0);
            }
            for (Step step : List.of(Step.EXPOSURE, Step.CONFOUNDERS, Step.OUTCOME)) {
                for (Variable variable : layout.of(step)) {
                    if (layout.measured(variable.at(j))) {
                        addField(variable, j, step == Step.OUTCOME && layout.event());
                    }
                }
            }
        }
    }

    List<Point> points() {
        return points;
    }

    /** Whether a wave's survival counts earlier dropouts too, as some of them were followed. */
    boolean followsDropouts(int wave) {
        return cohort.where(followedDropouts(wave)).length > 0;
    }

    private IntPredicate followedDropouts(int wave) {
        return onlyDeadDropoutsKnown ? p -> false : riskSets.followedDropouts(wave);
    }

    private Moments share(IntPredicate among, IntPredicate event) {
        return Moments.of(Arrays.stream(cohort.where(among))
                .mapToDouble(p -> event.test(p) ? 1 : 0)
                .toArray());
    }

    private void addField(Variable variable, int wave, boolean event) {
        Step step = variable.step();
        Field field = variable.at(wave);
        Quantity quantity = step == Step.EXPOSURE
                ? Quantity.EXPOSURE
                : step == Step.OUTCOME ? Quantity.OUTCOME : Quantity.CONFOUNDER;
        Column column = field.column();
        IntToDoubleFunction observed = riskSets.response(variable, wave);
        double[] values = Arrays.stream(cohort.where(riskSets.at(wave, step)))
                .mapToDouble(observed)
                .filter(value -> !Double.isNaN(value))
                .toArray();
        if (event) {
            // One wave has too few events to judge by.
            eventFree.add(
                    Moments.of(Arrays.stream(values).map(value -> 1 - value).toArray()));
            add(
                    new Observation(
                            quantity,
                            column.name() + " so far, were there no deaths",
                            true,
                            wave,
                            1 - eventFree.share,
                            eventFree.error(),
                            values.length),
                    field,
                    0);
        } else if (!field.discrete()) {
            add(
                    quantity,
                    column.name(),
                    Arrays.stream(values).allMatch(value -> value == 0 || value == 1),
                    wave,
                    Moments.of(values),
                    field,
                    field.feature());
        }
        double[] levels = Arrays.stream(field.levels()).sorted().toArray();
        for (int k = levels.length == 2 ? 1 : 0; k < levels.length; k++) {
            double level = levels[k];
            Moments share = Moments.of(
                    Arrays.stream(values).map(value -> value == level ? 1 : 0).toArray());
            // A rare level's very name could point to a person.
            if (Math.round(share.mean() * share.count()) >= Checks.FEWEST_PEOPLE) {
                add(
                        quantity,
                        column.name() + " = " + column.label(level),
                        true,
                        wave,
                        share,
                        field,
                        field.featureOf(level));
            }
        }
    }

    private void add(
            Quantity quantity,
            String label,
            boolean share,
            int wave,
            Moments moments,
            @Nullable Field field,
            int feature) {
        add(
                new Observation(
                        quantity,
                        label,
                        share,
                        wave,
                        moments.mean(),
                        moments.sd() / Math.sqrt(moments.count()),
                        moments.count()),
                field,
                feature);
    }

    private void add(Observation observation, @Nullable Field field, int feature) {
        if (observation.people() >= Checks.FEWEST_PEOPLE) {
            points.add(new Point(observation, feature, field == null ? 0 : field.origin()));
        }
    }

    /** An observation, with the column of a block that it is the mean of, if it is one. */
    record Point(Observation observation, int feature, double origin) {}

    /** Kaplan and Meier's estimate, with Greenwood's error. */
    private static final class ProductLimit {
        private double share = 1;
        private double greenwood;

        void add(Moments escaped) {
            share *= escaped.mean();
            greenwood += (1 - escaped.mean()) / (escaped.mean() * escaped.count());
        }

        double error() {
            return share * Math.sqrt(greenwood);
        }
    }
}

package tauflow.causal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import tauflow.causal.Sensitivity.Parameter;

/** The sums of step 5, by wave, group and regime, and the τ that they give. */
final class Tally {
    static final int EVERYONE = -1;

    private final Plan plan;
    private final int subgroups;
    private final Sums[] sums;
    private final double[] insideOverlap;

    Tally(Plan plan, int subgroups) {
        this.plan = plan;
        this.subgroups = subgroups;
        sums = Stream.generate(Sums::new)
                .limit(2L * (subgroups + 1) * (plan.lastWave() + 1))
                .toArray(Sums[]::new);
        insideOverlap = new double[plan.lastWave() + 1];
    }

    int subgroups() {
        return subgroups;
    }

    Sums sums(int wave, int group, boolean exposed) {
        return sums[2 * (wave * (subgroups + 1) + group + 1) + (exposed ? 1 : 0)];
    }

    void countInsideOverlap(int wave, double people) {
        insideOverlap[wave] += people;
    }

    void add(Tally other) {
        for (int k = 0; k < sums.length; k++) {
            sums[k].weight += other.sums[k].weight;
            sums[k].outcome += other.sums[k].outcome;
            sums[k].exposedShare += other.sums[k].exposedShare;
        }
        Arrays.setAll(insideOverlap, wave -> insideOverlap[wave] + other.insideOverlap[wave]);
    }

    /** Step 5 at each wave with a contrast. A wave with no weight has NaN for its means. */
    List<WaveResult> waves(int group, Departures departures, int pseudoPeople) {
        return plan.contrasts().waves().stream()
                .map(wave -> wave(wave, group, departures, pseudoPeople))
                .toList();
    }

    private WaveResult wave(int wave, int group, Departures departures, int pseudoPeople) {
        Sums exposed = sums(wave, group, true);
        Sums unexposed = sums(wave, group, false);
        double confounding = departures.value(Parameter.UNMEASURED_CONFOUNDING, wave);
        double survivorDifference = departures.value(Parameter.SURVIVOR_DIFFERENCE, wave);
        // Only after the wave of onset can the exposed outlive the unexposed; then all of the latter always survive.
        double alwaysSurviving = Math.min(1, exposed.weight / unexposed.weight);
        double ifExposed = exposed.mean(plan.scale(), true, confounding);
        double ifUnexposed = plan.scale()
                .amongAlwaysSurvivors(
                        unexposed.mean(plan.scale(), false, confounding), alwaysSurviving, survivorDifference);
        double origin = plan.layout().wave(wave).outcome().origin();
        return new WaveResult(
                wave,
                ifExposed - ifUnexposed,
                ifExposed + origin,
                ifUnexposed + origin,
                exposed.weight / pseudoPeople,
                unexposed.weight / pseudoPeople,
                insideOverlap[wave] / pseudoPeople,
                departures.residualSd(wave),
                confounding,
                departures.value(Parameter.DROPOUT_SHIFT, wave),
                survivorDifference,
                departures.value(Parameter.EXPOSURE_AMONG_DEAD, wave));
    }

    /** A mean over waves, each weighted by the probability of being an always-survivor. NaN if none has weight. */
    static double pool(List<WaveResult> waves, ToDoubleFunction<WaveResult> quantity) {
        double sum = 0;
        double total = 0;
        for (WaveResult wave : waves) {
            double weight = Math.min(wave.survivalExposed(), wave.survivalUnexposed());
            if (weight > 0) {
                sum += weight * quantity.applyAsDouble(wave);
                total += weight;
            }
        }
        return sum / total;
    }

    static final class Sums {
        private double weight;
        private double outcome;
        private double exposedShare;

        void add(float[] weights, float[] outcomes, float[] exposedShares) {
            weight += Columns.sum(weights);
            outcome += Columns.dot(weights, outcomes);
            exposedShare += Columns.dot(weights, exposedShares);
        }

        double mean(OutcomeScale scale, boolean exposed, double confounding) {
            return scale.mean(outcome / weight, exposedShare / weight, exposed, confounding);
        }
    }
}

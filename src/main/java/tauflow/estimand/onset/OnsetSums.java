package tauflow.estimand.onset;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.WaveResult;
import tauflow.estimand.Effects;
import tauflow.law.block.Band;
import tauflow.law.block.Columns;
import tauflow.simulator.Departures;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.Simulator;

/** The sums of step 5, by wave, group and regime, and the τ that they give. */
final class OnsetSums {
    static final int EVERYONE = -1;

    private final Simulator simulator;
    private final List<Integer> waves;
    private final List<Band> groups;
    private final Sums[] sums;
    private final double[] insideOverlap;

    OnsetSums(Simulator simulator, List<Integer> waves, List<Band> groups) {
        this.simulator = simulator;
        this.waves = waves;
        this.groups = groups;
        insideOverlap = new double[simulator.layout().lastWave() + 1];
        sums = Stream.generate(Sums::new)
                .limit(2L * (groups.size() + 1) * insideOverlap.length)
                .toArray(Sums[]::new);
    }

    List<Band> groups() {
        return groups;
    }

    Sums at(int wave, int group, boolean exposed) {
        return sums[2 * (wave * (groups.size() + 1) + group + 1) + (exposed ? 1 : 0)];
    }

    void countInsideOverlap(int wave, double people) {
        insideOverlap[wave] += people;
    }

    void add(OnsetSums other) {
        for (int k = 0; k < sums.length; k++) {
            sums[k].weight += other.sums[k].weight;
            sums[k].outcome += other.sums[k].outcome;
            sums[k].exposedShare += other.sums[k].exposedShare;
        }
        Arrays.setAll(insideOverlap, wave -> insideOverlap[wave] + other.insideOverlap[wave]);
    }

    Effects effects(Departures departures, int pseudoPeople) {
        IntFunction<List<WaveResult>> byWave = group -> waves.stream()
                .map(wave -> wave(wave, group, departures, pseudoPeople))
                .toList();
        List<WaveResult> all = byWave.apply(EVERYONE);
        return new Effects(
                pool(all, WaveResult::effect),
                pool(all, WaveResult::meanExposed),
                pool(all, WaveResult::meanUnexposed),
                all,
                IntStream.range(0, groups.size())
                        .mapToDouble(group -> pool(byWave.apply(group), WaveResult::effect))
                        .toArray(),
                List.of());
    }

    /** Step 5. A wave with no weight has NaN for its means. */
    private WaveResult wave(int wave, int group, Departures departures, int pseudoPeople) {
        OutcomeScale scale = simulator.scale();
        Sums exposed = at(wave, group, true);
        Sums unexposed = at(wave, group, false);
        double confounding = departures.value(Parameter.UNMEASURED_CONFOUNDING, wave);
        double survivorDifference = departures.value(Parameter.SURVIVOR_DIFFERENCE, wave);
        // Only after the wave of onset can the exposed outlive the unexposed; then all of the latter always survive.
        double alwaysSurviving = Math.min(1, exposed.weight / unexposed.weight);
        double ifExposed = exposed.mean(scale, true, confounding);
        double ifUnexposed = scale.amongAlwaysSurvivors(
                unexposed.mean(scale, false, confounding), alwaysSurviving, survivorDifference);
        double origin = simulator.layout().wave(wave).outcome().origin();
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
    private static double pool(List<WaveResult> waves, ToDoubleFunction<WaveResult> quantity) {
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

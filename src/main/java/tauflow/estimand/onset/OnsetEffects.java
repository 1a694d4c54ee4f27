package tauflow.estimand.onset;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;
import tauflow.estimand.Effects;
import tauflow.estimand.survivors.AlwaysSurvivors;
import tauflow.estimand.survivors.Bounds;
import tauflow.estimand.survivors.SurvivalDepartures;
import tauflow.simulator.Departures;
import tauflow.simulator.Simulator;

/** Step 5: turns the sums into each wave's effect under one scenario, and pools those into τ. */
final class OnsetEffects {
    private final Simulator simulator;
    private final OnsetSums sums;
    private final Departures departures;
    private final List<Integer> waves;
    /** N*, counting each path. */
    private final double all;

    OnsetEffects(Simulator simulator, OnsetSums sums, Departures departures, List<Integer> waves, int histories) {
        this.simulator = simulator;
        this.sums = sums;
        this.departures = departures;
        this.waves = waves;
        all = (double) histories * sums.form().paths();
    }

    /** @param own whether the scenario is the analysis's own, and gets more than τ */
    Effects effects(boolean own) {
        Map<Integer, AlwaysSurvivors> always = alwaysSurvivors(OnsetSums.EVERYONE);
        IntFunction<AlwaysSurvivors> at = wave -> requireNonNull(always.get(wave));
        List<Series> series = new ArrayList<>();
        if (own && sums.bounded()) {
            Map<Integer, Bounds> bounds =
                    waves.stream().collect(Collectors.toMap(wave -> wave, wave -> bounds(wave, at.apply(wave))));
            addBound(
                    series,
                    Measure.BOUND_LOW,
                    always,
                    wave -> requireNonNull(bounds.get(wave)).low());
            addBound(
                    series,
                    Measure.BOUND_HIGH,
                    always,
                    wave -> requireNonNull(bounds.get(wave)).high());
            series.addAll(SurvivalDepartures.drawn(
                    departures,
                    Series.EXPOSED,
                    Series.UNEXPOSED,
                    simulator.layout().lastWave()));
        }
        return new Effects(
                tau(always),
                pool(always, wave -> at.apply(wave).first() + origin(wave)),
                pool(always, wave -> at.apply(wave).second() + origin(wave)),
                waves.stream().map(wave -> result(wave, at.apply(wave))).toList(),
                IntStream.range(0, own ? sums.groups() : 0)
                        .mapToDouble(group -> tau(alwaysSurvivors(group)))
                        .toArray(),
                series);
    }

    private void addBound(
            List<Series> series, Measure measure, Map<Integer, AlwaysSurvivors> always, IntToDoubleFunction bound) {
        double[] byWave = new double[simulator.layout().lastWave() + 1];
        Arrays.setAll(byWave, wave -> waves.contains(wave) ? bound.applyAsDouble(wave) : Double.NaN);
        series.add(new Series(Series.EXPOSED, Series.UNEXPOSED, measure, byWave));
        series.add(Series.besideTau(measure, pool(always, bound)));
    }

    /** By wave, in order. A wave with no weight has NaN for its means. */
    private Map<Integer, AlwaysSurvivors> alwaysSurvivors(int group) {
        Map<Integer, AlwaysSurvivors> byWave = new TreeMap<>();
        for (int wave : waves) {
            OnsetSums.Cell cell = sums.cell(wave, group);
            byWave.put(
                    wave,
                    sums.form().stratified()
                            ? cell.strata.withinStrata(all / sums.form().paths())
                            : overall(wave, cell));
        }
        return byWave;
    }

    private AlwaysSurvivors overall(int wave, OnsetSums.Cell cell) {
        double monotonicity = departures.value(Parameter.MONOTONICITY, wave);
        double survivorDifference = departures.value(Parameter.SURVIVOR_DIFFERENCE, wave);
        double exposed = cell.exposed.weight;
        double unexposed = cell.unexposed.weight;
        // The paper takes it that exposure saves no life, even in a draw where the exposed live longer.
        double ofExposed = departures.sets(Parameter.MONOTONICITY)
                ? AlwaysSurvivors.among(exposed, unexposed, cell.people, monotonicity)
                : 1;
        double ofUnexposed = AlwaysSurvivors.among(unexposed, exposed, cell.people, monotonicity);
        double independent = cell.people > 0 ? exposed * unexposed / cell.people / all : 0;
        return new AlwaysSurvivors(
                monotonicity * Math.min(exposed / all, unexposed / all) + (1 - monotonicity) * independent,
                simulator.scale().amongAlwaysSurvivors(mean(wave, cell, true), ofExposed, survivorDifference),
                simulator.scale().amongAlwaysSurvivors(mean(wave, cell, false), ofUnexposed, survivorDifference));
    }

    private double mean(int wave, OnsetSums.Cell cell, boolean exposed) {
        return (exposed ? cell.exposed : cell.unexposed)
                .mean(simulator.scale(), exposed, departures.value(Parameter.UNMEASURED_CONFOUNDING, wave));
    }

    private Bounds bounds(int wave, AlwaysSurvivors always) {
        OnsetSums.Cell cell = sums.cell(wave, OnsetSums.EVERYONE);
        return Bounds.of(
                new Bounds.Side(cell.exposed.weight / all, mean(wave, cell, true), sums.spread(wave, true)),
                new Bounds.Side(cell.unexposed.weight / all, mean(wave, cell, false), sums.spread(wave, false)),
                always.share());
    }

    private WaveResult result(int wave, AlwaysSurvivors always) {
        OnsetSums.Cell cell = sums.cell(wave, OnsetSums.EVERYONE);
        double population = sums.population(wave);
        return new WaveResult(
                wave,
                always.effect(),
                always.first() + origin(wave),
                always.second() + origin(wave),
                cell.exposed.weight / population,
                cell.unexposed.weight / population,
                sums.insideOverlap(wave) / population,
                departures.residualSd(wave),
                departures.value(Parameter.UNMEASURED_CONFOUNDING, wave),
                departures.value(Parameter.DROPOUT_SHIFT, wave),
                departures.value(Parameter.SURVIVOR_DIFFERENCE, wave),
                departures.value(Parameter.EXPOSURE_AMONG_DEAD, wave));
    }

    private static double tau(Map<Integer, AlwaysSurvivors> always) {
        return pool(always, wave -> requireNonNull(always.get(wave)).effect());
    }

    /** A mean over waves, each weighted by the probability of being an always-survivor. NaN if none has weight. */
    private static double pool(Map<Integer, AlwaysSurvivors> always, IntToDoubleFunction quantity) {
        double sum = 0;
        double total = 0;
        for (Map.Entry<Integer, AlwaysSurvivors> wave : always.entrySet()) {
            double weight = wave.getValue().share();
            if (weight > 0) {
                sum += weight * quantity.applyAsDouble(wave.getKey());
                total += weight;
            }
        }
        return sum / total;
    }

    private double origin(int wave) {
        return simulator.layout().wave(wave).outcome().origin();
    }
}

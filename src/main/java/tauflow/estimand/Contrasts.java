package tauflow.estimand;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;
import tauflow.estimand.paths.PathStrategy;
import tauflow.estimand.sums.AlwaysSurvivors;
import tauflow.estimand.sums.Bounds;
import tauflow.estimand.sums.PairSums;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.simulator.Departures;

/** Step 5: turns one scenario's sums into each regime's course, each contrast, and τ. */
final class Contrasts {
    private final Simulation simulation;
    private final Comparison comparison;
    private final Form form;
    private final PathStrategy paths;
    private final Sums sums;
    private final Departures departures;
    private final Map<PairSums, AlwaysSurvivors> alwaysSurvivors = new HashMap<>();
    private final Map<PairSums, Bounds> bounds = new HashMap<>();

    /** @param departures the scenario's own, which may differ from the sums' in what is applied afterwards */
    Contrasts(
            Simulation simulation,
            Comparison comparison,
            Form form,
            PathStrategy paths,
            Sums sums,
            Departures departures) {
        this.simulation = simulation;
        this.comparison = comparison;
        this.form = form;
        this.paths = paths;
        this.sums = sums;
        this.departures = departures;
    }

    /** @param whole whether the scenario is the analysis's own, and gets more than τ and its two means */
    Effects effects(boolean whole) {
        PairSums[] first = sums.contrast(0);
        return new Effects(
                tau(first),
                overWaves(first, wave -> target(first, 0, wave)),
                overWaves(first, wave -> target(first, 1, wave)),
                whole ? comparison.waves().stream().map(this::wave).toList() : List.of(),
                whole ? sums.groups().stream().mapToDouble(this::tau).toArray() : new double[0],
                whole ? series() : List.of());
    }

    private double tau(PairSums[] byWave) {
        return overWaves(byWave, wave -> effect(byWave, wave));
    }

    /** A quantity's mean under the comparison's weights over waves; NaN if no wave has any. */
    private double overWaves(PairSums[] byWave, IntToDoubleFunction quantity) {
        if (!comparison.averagesWaves()) {
            return quantity.applyAsDouble(comparison.lastWave());
        }
        double sum = 0;
        double total = 0;
        for (int wave : comparison.waves()) {
            double weight = alwaysSurvivors(byWave, wave).share();
            if (weight > 0) {
                sum += weight * quantity.applyAsDouble(wave);
                total += weight;
            }
        }
        return sum / total;
    }

    private WaveResult wave(int wave) {
        PairSums[] first = sums.contrast(0);
        double population = sums.population(wave);
        return new WaveResult(
                wave,
                effect(first, wave),
                target(first, 0, wave),
                target(first, 1, wave),
                first[wave].survivors(0) / population,
                first[wave].survivors(1) / population,
                sums.insideOverlap(wave) / population,
                departures.residualSd(wave),
                departures.value(Parameter.UNMEASURED_CONFOUNDING, wave),
                departures.value(Parameter.DROPOUT_SHIFT, wave),
                departures.value(Parameter.SURVIVOR_DIFFERENCE, wave),
                departures.value(Parameter.EXPOSURE_AMONG_DEAD, wave));
    }

    private List<Series> series() {
        List<Series> series = new ArrayList<>();
        List<String> names = comparison.names();
        String reference = names.get(comparison.reference());
        for (int regime = 0; regime < names.size(); regime++) {
            PairSums[] byWave = sums.contrast(Math.max(0, Arrays.binarySearch(comparison.compared(), regime)));
            int side = regime == comparison.reference() ? 1 : 0;
            for (Measure measure : comparison.measures().ofRegimes()) {
                series.add(series(names.get(regime), null, measure, wave -> ofRegime(measure, byWave, side, wave)));
            }
        }
        List<Measure> limits = form.bounded() ? List.of(Measure.BOUND_LOW, Measure.BOUND_HIGH) : List.of();
        IntStream.range(0, sums.contrasts())
                .forEach(contrast -> Stream.concat(comparison.measures().ofContrasts().stream(), limits.stream())
                        .forEach(measure -> series.add(series(
                                names.get(sums.regime(contrast, 0)),
                                reference,
                                measure,
                                wave -> ofContrast(measure, contrast, wave)))));
        for (Parameter parameter : List.of(Parameter.MONOTONICITY, Parameter.MORTALITY_CONFOUNDING)) {
            if (departures.sets(parameter) && !series.isEmpty()) {
                series.add(series(
                        names.get(sums.regime(0, 0)),
                        reference,
                        Measure.valueOf(parameter.name()),
                        wave -> departures.value(parameter, wave)));
            }
        }
        limits.forEach(limit ->
                series.add(Series.besideTau(limit, overWaves(sums.contrast(0), wave -> ofContrast(limit, 0, wave)))));
        return series;
    }

    private Series series(String regime, @Nullable String reference, Measure measure, IntToDoubleFunction value) {
        IntPredicate exists = wave -> comparison.measures().atEveryWave(measure)
                ? wave > 0
                : comparison.waves().contains(wave);
        return new Series(
                regime,
                reference,
                measure,
                IntStream.rangeClosed(0, comparison.lastWave())
                        .mapToDouble(wave -> exists.test(wave) ? value.applyAsDouble(wave) : Double.NaN)
                        .toArray());
    }

    private double ofRegime(Measure measure, PairSums[] byWave, int side, int wave) {
        PairSums pair = byWave[wave];
        double dead = comparison.measures().deathValue();
        return switch (measure) {
            case ALIVE, EVENT_FREE -> pair.alive(side);
            case RISK -> pair.overEveryone(side);
            case DEATH_FIRST -> Math.max(0, 1 - pair.alive(side) - pair.overEveryone(side));
            case MEAN, SURVIVORS -> mean(pair, side, wave) + origin(wave);
            case ALWAYS_SURVIVORS ->
                (side == 0
                                ? alwaysSurvivors(byWave, wave).first()
                                : alwaysSurvivors(byWave, wave).second())
                        + origin(wave);
            case COMPOSITE -> pair.overEveryone(side) + dead + pair.alive(side) * (origin(wave) - dead);
            case RESTRICTED_MEAN_TIME ->
                IntStream.rangeClosed(1, wave)
                        .mapToDouble(j -> byWave[j].alive(side))
                        .sum();
            default -> throw new IllegalArgumentException(measure + " is no measure of one regime");
        };
    }

    private double ofContrast(Measure measure, int contrast, int wave) {
        PairSums[] byWave = sums.contrast(contrast);
        return switch (measure) {
            case ALWAYS_SURVIVORS -> effect(byWave, wave);
            case ALIVE_UNDER_BOTH -> alwaysSurvivors(byWave, wave).share();
            case ALIVE_RATIO -> byWave[wave].alive(0) / byWave[wave].alive(1);
            case RISK_RATIO ->
                comparison.target() == Measure.ALIVE
                        ? (1 - byWave[wave].alive(0)) / (1 - byWave[wave].alive(1))
                        : target(byWave, 0, wave) / target(byWave, 1, wave);
            case BOUND_LOW -> bounds(contrast, wave).low();
            case BOUND_HIGH -> bounds(contrast, wave).high();
            default -> ofRegime(measure, byWave, 0, wave) - ofRegime(measure, byWave, 1, wave);
        };
    }

    /** τ's measure under one regime. */
    private double target(PairSums[] byWave, int side, int wave) {
        return ofRegime(comparison.target(), byWave, side, wave);
    }

    /** Its contrast. That of two means is taken before their origin is added, which would cost precision. */
    private double effect(PairSums[] byWave, int wave) {
        return comparison.target() == Measure.ALWAYS_SURVIVORS
                ? alwaysSurvivors(byWave, wave).effect()
                : target(byWave, 0, wave) - target(byWave, 1, wave);
    }

    private AlwaysSurvivors alwaysSurvivors(PairSums[] byWave, int wave) {
        return alwaysSurvivors.computeIfAbsent(
                byWave[wave], pair -> form.stratified() ? pair.withinStrata() : overall(pair, wave));
    }

    private AlwaysSurvivors overall(PairSums pair, int wave) {
        AlwaysSurvivors.Shares shares = paths.shares(pair, departures, wave);
        double difference = departures.value(Parameter.SURVIVOR_DIFFERENCE, wave);
        return new AlwaysSurvivors(
                shares.ofEveryone(),
                simulation.scale().amongAlwaysSurvivors(mean(pair, 0, wave), shares.ofFirst(), difference),
                simulation.scale().amongAlwaysSurvivors(mean(pair, 1, wave), shares.ofSecond(), difference));
    }

    /** A side's survivors' mean, less its origin. */
    private double mean(PairSums pair, int side, int wave) {
        return paths.leavesConfounding()
                ? simulation
                        .scale()
                        .mean(
                                pair.mean(side),
                                pair.exposedShare(side),
                                side == 0,
                                departures.value(Parameter.UNMEASURED_CONFOUNDING, wave))
                : pair.mean(side);
    }

    private Bounds bounds(int contrast, int wave) {
        PairSums[] byWave = sums.contrast(contrast);
        return bounds.computeIfAbsent(byWave[wave], pair -> {
            IntFunction<Bounds.Side> survivors = side -> new Bounds.Side(
                    pair.alive(side), mean(pair, side, wave), sums.spread(sums.regime(contrast, side), wave));
            return Bounds.of(
                    survivors.apply(0),
                    survivors.apply(1),
                    alwaysSurvivors(byWave, wave).share());
        });
    }

    private double origin(int wave) {
        return simulation.outcome().at(wave).origin();
    }
}

package tauflow.estimand.regimes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;
import tauflow.estimand.Effects;
import tauflow.estimand.survivors.AlwaysSurvivors;
import tauflow.estimand.survivors.Bounds;
import tauflow.estimand.survivors.PairSums;
import tauflow.estimand.survivors.SurvivalDepartures;
import tauflow.simulator.Departures;
import tauflow.simulator.Simulator;

/** Turns one scenario's sums into each regime's course and each contrast. */
final class RegimeEffects {
    private final Simulator simulator;
    private final Comparison comparison;
    private final Form form;
    private final ScenarioSums sums;
    private final Departures departures;
    private final List<Series> series = new ArrayList<>();
    /** By contrast and wave. */
    private final Map<List<Integer>, Bounds> bounds = new HashMap<>();

    RegimeEffects(Simulator simulator, Comparison comparison, Form form, ScenarioSums sums) {
        this.simulator = simulator;
        this.comparison = comparison;
        this.form = form;
        this.sums = sums;
        departures = sums.departures;
    }

    /** τ alone. */
    Effects brief() {
        return effects(List.of());
    }

    Effects whole() {
        int[] compared = comparison.compared();
        for (int regime = 0; regime < comparison.regimes().size(); regime++) {
            int contrast = Math.max(0, Arrays.binarySearch(compared, regime));
            int side = regime == comparison.reference() ? 1 : 0;
            String name = comparison.names().get(regime);
            measures().forEach((measure, value) -> add(name, null, measure, wave -> value.of(contrast, side, wave)));
        }
        IntStream.range(0, compared.length).forEach(this::addContrast);
        series.addAll(SurvivalDepartures.drawn(
                departures, comparison.names().get(compared[0]), reference(), comparison.lastWave()));
        if (form.bounded()) {
            Bounds last = bounds(0, comparison.lastWave());
            series.add(Series.besideTau(Measure.BOUND_LOW, last.low()));
            series.add(Series.besideTau(Measure.BOUND_HIGH, last.high()));
        }
        return effects(comparison.waves().stream().map(this::wave).toList());
    }

    private Effects effects(List<WaveResult> waves) {
        int last = comparison.lastWave();
        Sides sides = target(sums.pair(0, last), last);
        return new Effects(
                sides.difference(),
                sides.first(),
                sides.second(),
                waves,
                sums.groups().stream()
                        .mapToDouble(group -> target(group, last).difference())
                        .toArray(),
                series);
    }

    /** What each regime has of its own, and a contrast the difference of. */
    private Map<Measure, Value> measures() {
        Value alive = (contrast, side, wave) -> sums.pair(contrast, wave).alive(side);
        Value overEveryone = (contrast, side, wave) -> sums.pair(contrast, wave).overEveryone(side);
        Map<Measure, Value> measures = new LinkedHashMap<>();
        if (comparison.target() == Measure.RISK) {
            measures.put(Measure.RISK, whereMeasured(overEveryone));
            measures.put(Measure.EVENT_FREE, whereMeasured(alive));
            if (form.question().competing() == Question.Competing.KEPT) {
                measures.put(
                        Measure.DEATH_FIRST,
                        whereMeasured((c, side, wave) ->
                                Math.max(0, 1 - alive.of(c, side, wave) - overEveryone.of(c, side, wave))));
            }
        } else {
            measures.put(Measure.ALIVE, alive);
        }
        if (comparison.target() == Measure.ALWAYS_SURVIVORS) {
            measures.put(
                    Measure.MEAN,
                    whereMeasured((c, side, wave) -> sums.pair(c, wave).mean(side) + origin(wave)));
            form.question()
                    .deathValue()
                    .ifPresent(dead -> measures.put(
                            Measure.COMPOSITE,
                            whereMeasured((c, side, wave) -> overEveryone.of(c, side, wave)
                                    + dead
                                    + alive.of(c, side, wave) * (origin(wave) - dead))));
        }
        measures.put(
                Measure.RESTRICTED_MEAN_TIME,
                (c, side, wave) -> IntStream.rangeClosed(1, wave)
                        .mapToDouble(j -> alive.of(c, side, j))
                        .sum());
        return measures;
    }

    private void addContrast(int contrast) {
        BiConsumer<Measure, IntToDoubleFunction> add = (measure, value) ->
                add(comparison.names().get(comparison.compared()[contrast]), reference(), measure, value);
        BiConsumer<Measure, IntToDoubleFunction> addMeasured = (measure, value) ->
                add.accept(measure, wave -> comparison.waves().contains(wave) ? value.applyAsDouble(wave) : Double.NaN);
        measures()
                .forEach((measure, value) -> add.accept(
                        measure == Measure.MEAN ? Measure.SURVIVORS : measure,
                        wave -> value.of(contrast, 0, wave) - value.of(contrast, 1, wave)));
        IntFunction<PairSums> pair = wave -> sums.pair(contrast, wave);
        if (comparison.target() != Measure.RISK) {
            add.accept(
                    Measure.ALIVE_RATIO,
                    wave -> pair.apply(wave).alive(0) / pair.apply(wave).alive(1));
        }
        if (comparison.target() == Measure.ALIVE) {
            add.accept(
                    Measure.RISK_RATIO,
                    wave -> (1 - pair.apply(wave).alive(0))
                            / (1 - pair.apply(wave).alive(1)));
        } else if (!simulator.scale().linear()) {
            addMeasured.accept(
                    Measure.RISK_RATIO, wave -> target(pair.apply(wave), wave).ratio());
        }
        if (comparison.target() == Measure.ALWAYS_SURVIVORS) {
            addMeasured.accept(
                    Measure.ALWAYS_SURVIVORS,
                    wave -> target(pair.apply(wave), wave).difference());
            addMeasured.accept(
                    Measure.ALIVE_UNDER_BOTH,
                    wave -> alwaysSurvivors(pair.apply(wave), wave).share());
        }
        if (form.bounded()) {
            addMeasured.accept(Measure.BOUND_LOW, wave -> bounds(contrast, wave).low());
            addMeasured.accept(
                    Measure.BOUND_HIGH, wave -> bounds(contrast, wave).high());
        }
    }

    private void add(String regime, @Nullable String reference, Measure measure, IntToDoubleFunction value) {
        double[] byWave = new double[comparison.lastWave() + 1];
        Arrays.setAll(byWave, wave -> wave == 0 ? Double.NaN : value.applyAsDouble(wave));
        series.add(new Series(regime, reference, measure, byWave));
    }

    private WaveResult wave(int wave) {
        PairSums pair = sums.pair(0, wave);
        Sides sides = target(pair, wave);
        return new WaveResult(
                wave,
                sides.difference(),
                sides.first(),
                sides.second(),
                pair.alive(0),
                pair.alive(1),
                1,
                departures.residualSd(wave),
                departures.value(Parameter.UNMEASURED_CONFOUNDING, wave),
                departures.value(Parameter.DROPOUT_SHIFT, wave),
                departures.value(Parameter.SURVIVOR_DIFFERENCE, wave),
                departures.value(Parameter.EXPOSURE_AMONG_DEAD, wave));
    }

    /** τ's measure under each of two regimes. */
    private Sides target(PairSums pair, int wave) {
        if (comparison.target() == Measure.ALWAYS_SURVIVORS) {
            AlwaysSurvivors always = alwaysSurvivors(pair, wave);
            return new Sides(always.first() + origin(wave), always.second() + origin(wave), always.effect());
        }
        IntToDoubleFunction value = comparison.target() == Measure.RISK ? pair::overEveryone : pair::alive;
        return new Sides(
                value.applyAsDouble(0), value.applyAsDouble(1), value.applyAsDouble(0) - value.applyAsDouble(1));
    }

    private AlwaysSurvivors alwaysSurvivors(PairSums pair, int wave) {
        return pair.alwaysSurvivors(
                simulator.scale(),
                departures.value(Parameter.MONOTONICITY, wave),
                departures.value(Parameter.SURVIVOR_DIFFERENCE, wave));
    }

    private Bounds bounds(int contrast, int wave) {
        return bounds.computeIfAbsent(List.of(contrast, wave), absent -> findBounds(contrast, wave));
    }

    private Bounds findBounds(int contrast, int wave) {
        PairSums pair = sums.pair(contrast, wave);
        return Bounds.of(
                new Bounds.Side(
                        pair.alive(0), pair.mean(0), sums.spread(comparison.compared()[contrast], wave)),
                new Bounds.Side(pair.alive(1), pair.mean(1), sums.spread(comparison.reference(), wave)),
                alwaysSurvivors(pair, wave).share());
    }

    private Value whereMeasured(Value value) {
        return (contrast, side, wave) ->
                comparison.waves().contains(wave) ? value.of(contrast, side, wave) : Double.NaN;
    }

    private double origin(int wave) {
        return simulator.layout().wave(wave).outcome().origin();
    }

    private String reference() {
        return comparison.names().get(comparison.reference());
    }

    private record Sides(double first, double second, double difference) {
        double ratio() {
            return first / second;
        }
    }

    @FunctionalInterface
    private interface Value {
        double of(int contrast, int side, int wave);
    }
}

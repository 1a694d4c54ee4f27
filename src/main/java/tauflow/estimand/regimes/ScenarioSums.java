package tauflow.estimand.regimes;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.estimand.Simulation;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.survivors.PairSums;
import tauflow.estimand.survivors.PathSums;
import tauflow.estimand.survivors.Spread;
import tauflow.estimand.survivors.Strata;
import tauflow.law.block.Band;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Simulator;

/** One scenario's sums: of every contrast at every wave for the analysis's own, and only of τ for any other. */
final class ScenarioSums {
    private static final float[] EVERYONE = Columns.ones();

    final Departures departures;
    private final Simulator simulator;
    private final Comparison comparison;
    private final Form form;
    private final int firstWave;
    private final int[] compared;
    private final List<Band> groups;
    private final Map<Integer, Lives> lives = new HashMap<>();
    /** By regime and wave, as are the spreads. */
    private final PathSums[][] byHistory;

    private final @Nullable Spread[][] spreads;
    /** By contrast and wave. */
    private final PairSums[][] pairs;

    /** The first contrast's, by group and wave. */
    private final PairSums[][] byGroup;

    private final Strata strata = new Strata();
    private final float[] members = Scratch.column();
    private final Map<Integer, DoubleBinaryOperator> shifts = new HashMap<>();

    ScenarioSums(
            Simulation simulation,
            Comparison comparison,
            Form form,
            Departures departures,
            boolean own,
            int pseudoPeople) {
        this.comparison = comparison;
        this.form = form;
        this.departures = departures;
        simulator = simulation.simulator();
        int last = comparison.lastWave();
        firstWave = own || simulation.shifts().any() ? 1 : last;
        compared = own ? comparison.compared() : Arrays.copyOf(comparison.compared(), 1);
        groups = own ? simulation.subgroups() : List.of();
        byHistory = new PathSums[comparison.regimes().size()][last + 1];
        spreads = new Spread[byHistory.length][last + 1];
        pairs = new PairSums[compared.length][last + 1];
        byGroup = new PairSums[groups.size()][last + 1];
        Stream.of(pairs, byGroup).flatMap(Arrays::stream).forEach(waves -> Arrays.setAll(waves, j -> new PairSums()));
        IntStream.concat(Arrays.stream(compared), IntStream.of(comparison.reference()))
                .forEach(regime -> {
                    lives.put(
                            regime,
                            new Lives(
                                    simulator, departures, comparison.regimes().get(regime), form));
                    for (int wave = firstWave; wave <= last; wave++) {
                        byHistory[regime][wave] = new PathSums();
                        spreads[regime][wave] = own && form.bounded() && measured(wave)
                                ? new Spread(simulator, wave, pseudoPeople)
                                : null;
                    }
                });
    }

    boolean follows(int regime) {
        return lives.containsKey(regime);
    }

    Lives lives(int regime) {
        return requireNonNull(lives.get(regime));
    }

    /** Weighs and counts one path at the wave that it has just taken. */
    void count(int regime, int wave, int path, PseudoPeople people, float[] histories) {
        Lives own = lives(regime);
        boolean exposureFirst = simulator.layout().precedes(Step.EXPOSURE, Step.OUTCOME);
        own.survive(wave, people);
        if (exposureFirst) {
            own.expose(wave, people);
        }
        if (measured(wave) && comparison.target() == Measure.RISK) {
            own.faceEvent(wave, people);
        } else if (measured(wave) && wave >= firstWave) {
            own.measure(wave, people);
        }
        if (wave >= firstWave) {
            own.addTo(byHistory[regime][wave], path);
        }
        Spread spread = spreads[regime][wave];
        if (spread != null) {
            own.addTo(spread, wave, people, histories);
        }
        if (!exposureFirst) {
            own.expose(wave, people);
        }
    }

    /** Compares the regimes, once each has been followed along all the paths of a block. */
    void compare(float[] histories, float[][] features) {
        for (int contrast = 0; contrast < compared.length; contrast++) {
            for (int wave = firstWave; wave <= comparison.lastWave(); wave++) {
                PathSums first = byHistory[compared[contrast]][wave];
                PathSums second = byHistory[comparison.reference()][wave];
                Strata within = form.stratified() && measured(wave) ? strata : null;
                if (within != null) {
                    within.of(
                            first,
                            second,
                            EVERYONE,
                            departures.value(Parameter.MONOTONICITY, wave),
                            shifts.computeIfAbsent(
                                    wave,
                                    j -> simulator
                                            .scale()
                                            .amongAlwaysSurvivors(departures.value(Parameter.SURVIVOR_DIFFERENCE, j))));
                }
                pairs[contrast][wave].add(first, second, within, histories);
                for (int group = 0; contrast == 0 && group < groups.size(); group++) {
                    Columns.multiply(histories, features[groups.get(group).feature()], members);
                    byGroup[group][wave].add(first, second, within, members);
                }
            }
        }
    }

    void add(ScenarioSums other) {
        for (int wave = firstWave; wave <= comparison.lastWave(); wave++) {
            for (int contrast = 0; contrast < compared.length; contrast++) {
                pairs[contrast][wave].add(other.pairs[contrast][wave]);
            }
            for (int group = 0; group < byGroup.length; group++) {
                byGroup[group][wave].add(other.byGroup[group][wave]);
            }
            for (int regime = 0; regime < spreads.length; regime++) {
                Spread spread = spreads[regime][wave];
                if (spread != null) {
                    spread.add(requireNonNull(other.spreads[regime][wave]));
                }
            }
        }
    }

    /** Moves the finished sums. */
    void correct(Shifts shifts) {
        for (int contrast = 0; shifts.any() && contrast < compared.length; contrast++) {
            correct(pairs[contrast], compared[contrast], Shifts.EVERYONE, shifts);
        }
        for (int group = 0; shifts.any() && group < byGroup.length; group++) {
            correct(byGroup[group], compared[0], group, shifts);
        }
    }

    private void correct(PairSums[] byWave, int regime, int group, Shifts shifts) {
        for (int side = 0; side < 2; side++) {
            int own = side == 0 ? regime : comparison.reference();
            RegimeCorrection.apply(
                    comparison.target(), simulator.scale(), byWave, side, wave -> shifts.of(own, wave, group));
        }
    }

    PairSums pair(int contrast, int wave) {
        return pairs[contrast][wave];
    }

    List<PairSums> groups() {
        return Arrays.stream(byGroup).map(waves -> waves[comparison.lastWave()]).toList();
    }

    Spread spread(int regime, int wave) {
        return requireNonNull(spreads[regime][wave]);
    }

    private boolean measured(int wave) {
        return simulator.layout().measured(simulator.layout().wave(wave).outcome());
    }
}

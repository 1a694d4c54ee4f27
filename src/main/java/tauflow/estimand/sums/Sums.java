package tauflow.estimand.sums;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.law.block.Band;
import tauflow.law.block.Columns;
import tauflow.law.block.Lazy;
import tauflow.law.block.Scratch;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.simulator.Departures;

/** One scenario's sums: of every contrast, group and wave for the analysis's own, and only of what τ needs for any other. */
@Internal
public final class Sums {
    private final Simulation simulation;
    private final Comparison comparison;
    private final Departures departures;
    private final boolean bounded;
    private final int pseudoPeople;
    private final int firstWave;
    private final int[] compared;
    private final List<Band> groups;
    /** By wave: each contrast's, and then the first contrast's within each group. */
    private final PairSums[][] pairs;
    /** By regime and wave, as are the spreads; made when first needed. */
    private final @Nullable PathSums[][] byHistory;

    private final @Nullable Spread[][] spreads;
    private final double[] population;
    private final double[] insideOverlap;
    private final Lazy<Strata> strata = new Lazy<>(Strata::new);
    private final Map<Integer, DoubleBinaryOperator> amongAlwaysSurvivors = new HashMap<>();
    private final float[] members = Scratch.column();

    public Sums(
            Simulation simulation,
            Comparison comparison,
            Form form,
            Departures departures,
            boolean own,
            int pseudoPeople) {
        this.simulation = simulation;
        this.comparison = comparison;
        this.departures = departures;
        this.pseudoPeople = pseudoPeople;
        bounded = own && form.bounded();
        int waves = comparison.lastWave() + 1;
        firstWave = own || comparison.averagesWaves() || simulation.shifts().any()
                ? Math.min(1, comparison.waves().get(0))
                : waves - 1;
        compared = own ? comparison.compared() : Arrays.copyOf(comparison.compared(), 1);
        groups = own ? simulation.subgroups() : List.of();
        pairs = new PairSums[compared.length + groups.size()][waves];
        Arrays.stream(pairs).forEach(byWave -> Arrays.setAll(byWave, wave -> new PairSums()));
        byHistory = new PathSums[comparison.regimes().size()][waves];
        spreads = new Spread[byHistory.length][waves];
        population = new double[waves];
        insideOverlap = new double[waves];
    }

    /** The draw, for this scenario's outcome. */
    public Simulation simulation() {
        return simulation;
    }

    public Departures departures() {
        return departures;
    }

    public boolean bounded() {
        return bounded;
    }

    /** The first wave that needs sums. */
    public int firstWave() {
        return firstWave;
    }

    public int lastWave() {
        return comparison.lastWave();
    }

    public int contrasts() {
        return compared.length;
    }

    /** Whether a regime is on either side of any of its contrasts. */
    public boolean follows(int regime) {
        return regime == comparison.reference() || Arrays.binarySearch(compared, regime) >= 0;
    }

    /** The regime on one side of a contrast. */
    public int regime(int contrast, int side) {
        return side == 0 ? compared[contrast] : comparison.reference();
    }

    /** By wave. */
    public PairSums[] contrast(int contrast) {
        return pairs[contrast];
    }

    /** The first contrast within each group, by wave. */
    public List<PairSums[]> groups() {
        return Arrays.asList(pairs).subList(compared.length, pairs.length);
    }

    public PathSums byHistory(int regime, int wave) {
        PathSums sums = byHistory[regime][wave];
        if (sums == null) {
            sums = new PathSums();
            byHistory[regime][wave] = sums;
        }
        return sums;
    }

    public Spread spread(int regime, int wave) {
        Spread spread = spreads[regime][wave];
        if (spread == null) {
            spread = new Spread(simulation, wave, pseudoPeople);
            spreads[regime][wave] = spread;
        }
        return spread;
    }

    /** Visits a contrast's sums with a block's weights, and then each group's with those of its members. */
    public void forEachGroup(
            int contrast, int wave, float[] weights, float[][] features, BiConsumer<PairSums, float[]> visitor) {
        visitor.accept(pairs[contrast][wave], weights);
        for (int group = 0; contrast == 0 && group < groups.size(); group++) {
            Columns.multiply(weights, features[groups.get(group).feature()], members);
            visitor.accept(pairs[compared.length + group][wave], members);
        }
    }

    /**
     * Finds the always-survivors within each of a block's histories, once all its paths are in.
     *
     * @param shared the chance of having lived through the history itself
     * @param histories how many of them there are, from their weights
     */
    public void stratify(
            int contrast,
            int wave,
            float[] shared,
            float[] weights,
            float[][] features,
            ToDoubleFunction<float[]> histories) {
        PathSums first = byHistory(regime(contrast, 0), wave);
        PathSums second = byHistory(regime(contrast, 1), wave);
        strata.get()
                .of(
                        first,
                        second,
                        shared,
                        departures.value(Parameter.MONOTONICITY, wave),
                        amongAlwaysSurvivors.computeIfAbsent(
                                wave,
                                j -> simulation
                                        .scale()
                                        .amongAlwaysSurvivors(departures.value(Parameter.SURVIVOR_DIFFERENCE, j))));
        forEachGroup(
                contrast,
                wave,
                weights,
                features,
                (pair, own) -> pair.add(strata.get(), first, second, own, histories.applyAsDouble(own)));
    }

    /** Counts the population that is asked about, and those of it inside the overlap. */
    public void countPopulation(int wave, double all, double inside) {
        population[wave] += all;
        insideOverlap[wave] += inside;
    }

    public double population(int wave) {
        return population[wave];
    }

    public double insideOverlap(int wave) {
        return insideOverlap[wave];
    }

    public void add(Sums other) {
        for (int wave = firstWave; wave < population.length; wave++) {
            countPopulation(wave, other.population[wave], other.insideOverlap[wave]);
            for (int row = 0; row < pairs.length; row++) {
                pairs[row][wave].add(other.pairs[row][wave]);
            }
            for (int regime = 0; regime < spreads.length; regime++) {
                if (spreads[regime][wave] != null) {
                    spread(regime, wave).add(other.spread(regime, wave));
                }
            }
        }
    }

    /** Moves the finished sums by the draw's correction. */
    public void correct() {
        for (int row = 0; simulation.shifts().any() && row < pairs.length; row++) {
            int group = row < compared.length ? Shifts.EVERYONE : row - compared.length;
            for (int side = 0; side < 2; side++) {
                int regime = regime(row < compared.length ? row : 0, side);
                simulation.shifts().apply(comparison.target(), simulation.scale(), pairs[row], side, regime, group);
            }
        }
    }
}

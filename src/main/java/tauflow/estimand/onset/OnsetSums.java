package tauflow.estimand.onset;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.estimand.Simulation;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.survivors.PairSums;
import tauflow.estimand.survivors.PathSums;
import tauflow.estimand.survivors.Spread;
import tauflow.estimand.survivors.Strata;
import tauflow.law.block.Band;
import tauflow.law.block.Columns;
import tauflow.law.block.Lazy;
import tauflow.law.block.Scratch;
import tauflow.simulator.Departures;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.Simulator;

/** The sums of step 5, by wave, group and regime. */
final class OnsetSums {
    static final int EVERYONE = Shifts.EVERYONE;

    private final Simulator simulator;
    private final OnsetForm form;
    private final List<Band> groups;
    private final boolean bounded;
    private final int pseudoPeople;
    private final Cell[][] cells;
    private final double[] insideOverlap;
    private final double[] population;
    /** By wave and regime, as are the spreads; made when first needed. */
    private final Map<Integer, PathSums> byHistory = new HashMap<>();

    private final Map<Integer, Spread> spreads = new HashMap<>();
    private final Lazy<Strata> strata = new Lazy<>(Strata::new);

    /** @param own whether these are the analysis's own sums, which alone have groups and bounds */
    OnsetSums(Simulation simulation, OnsetForm form, boolean own, int pseudoPeople) {
        this.form = form;
        this.pseudoPeople = pseudoPeople;
        simulator = simulation.simulator();
        groups = own ? simulation.subgroups() : List.of();
        bounded = own && form.bounded();
        cells = new Cell[simulator.layout().lastWave() + 1][groups.size() + 1];
        Arrays.stream(cells).forEach(byGroup -> Arrays.setAll(byGroup, group -> new Cell()));
        insideOverlap = new double[cells.length];
        population = new double[cells.length];
    }

    OnsetForm form() {
        return form;
    }

    int groups() {
        return groups.size();
    }

    boolean bounded() {
        return bounded;
    }

    /** Gives the weights of everyone, and then those of each group's members. */
    void forEachGroup(float[] weights, float[][] features, float[] scratch, ObjIntConsumer<float[]> visitor) {
        visitor.accept(weights, EVERYONE);
        for (int group = 0; group < groups.size(); group++) {
            Columns.multiply(weights, features[groups.get(group).feature()], scratch);
            visitor.accept(scratch, group);
        }
    }

    Cell cell(int wave, int group) {
        return cells[wave][group + 1];
    }

    Side at(int wave, int group, boolean exposed) {
        return exposed ? cell(wave, group).exposed : cell(wave, group).unexposed;
    }

    PathSums byHistory(int wave, boolean exposed) {
        return byHistory.computeIfAbsent(2 * wave + (exposed ? 1 : 0), absent -> new PathSums());
    }

    Spread spread(int wave, boolean exposed) {
        return spreads.computeIfAbsent(
                2 * wave + (exposed ? 1 : 0), absent -> new Spread(simulator, wave, pseudoPeople));
    }

    void countPeople(int wave, int group, double people) {
        cell(wave, group).people += people;
    }

    /** Counts the population that is asked about, and those of it inside the overlap. */
    void countPopulation(int wave, double all, double inside) {
        population[wave] += all;
        insideOverlap[wave] += inside;
    }

    double population(int wave) {
        return population[wave];
    }

    double insideOverlap(int wave) {
        return insideOverlap[wave];
    }

    /** Finds the always-survivors within each of a block's histories, once all its paths are in. */
    void stratify(int wave, float[] beforeParting, float[] entering, float[][] features, Departures departures) {
        PathSums exposed = byHistory(wave, true);
        PathSums unexposed = byHistory(wave, false);
        strata.get()
                .of(
                        exposed,
                        unexposed,
                        beforeParting,
                        departures.value(Parameter.MONOTONICITY, wave),
                        simulator.scale().amongAlwaysSurvivors(departures.value(Parameter.SURVIVOR_DIFFERENCE, wave)));
        forEachGroup(
                entering,
                features,
                Scratch.column(),
                (members, group) -> cell(wave, group).strata.add(exposed, unexposed, strata.get(), members));
    }

    void add(OnsetSums other) {
        for (int wave = 0; wave < cells.length; wave++) {
            for (int group = EVERYONE; group < groups.size(); group++) {
                cell(wave, group).add(other.cell(wave, group));
            }
            countPopulation(wave, other.population[wave], other.insideOverlap[wave]);
        }
        spreads.forEach((place, spread) -> spread.add(requireNonNull(other.spreads.get(place))));
    }

    /** Moves the finished sums' means. */
    void correct(Shifts shifts) {
        for (int wave = 0; shifts.any() && wave < cells.length; wave++) {
            for (int group = EVERYONE; group < groups.size(); group++) {
                Cell cell = cell(wave, group);
                double ifExposed = shifts.of(OnsetCorrection.EXPOSED, wave, group);
                double ifUnexposed = shifts.of(OnsetCorrection.UNEXPOSED, wave, group);
                cell.exposed.shift(simulator.scale(), ifExposed);
                cell.unexposed.shift(simulator.scale(), ifUnexposed);
                cell.strata.shiftMean(0, simulator.scale(), ifExposed);
                cell.strata.shiftMean(1, simulator.scale(), ifUnexposed);
            }
        }
    }

    /** One group at one wave. */
    static final class Cell {
        final Side exposed = new Side();
        final Side unexposed = new Side();
        final PairSums strata = new PairSums();
        /** Those who enter the sums, alive or not. */
        double people;

        void add(Cell other) {
            exposed.add(other.exposed);
            unexposed.add(other.unexposed);
            strata.add(other.strata);
            people += other.people;
        }
    }

    static final class Side {
        double weight;
        private double outcome;
        private double exposedShare;

        void add(float[] weights, float[] outcomes, float[] exposedShares) {
            weight += Columns.sum(weights);
            outcome += Columns.dot(weights, outcomes);
            exposedShare += Columns.dot(weights, exposedShares);
        }

        void add(Side other) {
            weight += other.weight;
            outcome += other.outcome;
            exposedShare += other.exposedShare;
        }

        void shift(OutcomeScale scale, double by) {
            outcome += weight * Shifts.within(scale, outcome / weight, by);
        }

        double mean(OutcomeScale scale, boolean exposed, double confounding) {
            return scale.mean(outcome / weight, exposedShare / weight, exposed, confounding);
        }
    }
}

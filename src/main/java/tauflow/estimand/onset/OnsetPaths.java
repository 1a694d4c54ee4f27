package tauflow.estimand.onset;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.Columns;
import tauflow.law.block.Lazy;
import tauflow.law.block.Scratch;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Simulator;

/**
 * A block under no exposure and under exposure from some wave on, with every set of weights that shares it. The regimes
 * agree until that wave, so one unexposed path serves all. Scenarios share the paths when they agree on γ, the only
 * parameter that changes what happens to people.
 */
final class OnsetPaths {
    static final Regime NEVER = new Regime.Fixed("0");

    private static final float[] NOBODY = Scratch.column();
    private static final float[] EVERYONE = Columns.ones();

    private final Simulator simulator;
    private final OnsetContrasts contrasts;
    private final CommonSupport support;
    private final OnsetForm form;
    private final List<OnsetWeights> weights = new ArrayList<>();
    private final List<OnsetSums> sums = new ArrayList<>();
    private final PseudoPeople unexposed;
    private final Lazy<PseudoPeople> exposed;

    private final float[] outcomeIfExposed = Scratch.column();
    private final float[] drawnIfExposed = Scratch.column();
    private final float[] insideOverlap = Scratch.column();
    private final float[] population = Scratch.column();
    private final float[] entering = Scratch.column();

    OnsetPaths(
            Simulator simulator,
            Law law,
            Departures departures,
            OnsetContrasts contrasts,
            CommonSupport support,
            OnsetForm form) {
        this.simulator = simulator;
        this.contrasts = contrasts;
        this.support = support;
        this.form = form;
        unexposed = simulator.people(law, NEVER, form.attrition(), departures);
        Regime lasting = from(contrasts.onsetFor(contrasts.last()), contrasts.last());
        exposed = new Lazy<>(() -> simulator.people(law, lasting, form.attrition(), departures));
    }

    /** Exposure from one wave to the last. */
    static Regime from(int onset, int last) {
        return new Regime.Sequence(IntStream.rangeClosed(1, last)
                .<Regime>mapToObj(j -> new Regime.Fixed(j < onset ? "0" : "1"))
                .toList());
    }

    void add(Departures departures, OnsetSums scenario) {
        weights.add(new OnsetWeights(simulator.scale(), departures, scenario));
        sums.add(scenario);
    }

    void follow(Population.Sample sample, int block, Key sampleKey) {
        unexposed.start(sample, block, sampleKey);
        for (int path = 0; path < form.paths(); path++) {
            unexposed.restart(0);
            weights.forEach(set -> set.start(unexposed));
            for (int wave = 1; wave <= contrasts.last(); wave++) {
                take(wave, path);
            }
        }
    }

    private void take(int wave, int path) {
        unexposed.advance(wave);
        if (contrasts.onsetFor(wave) < wave) {
            stayApart(wave, path);
        } else if (contrasts.partings().contains(wave)) {
            part(wave, path);
        } else {
            weights.forEach(set -> set.stayTogether(wave, unexposed, () -> propensity(wave)));
        }
    }

    private float[] propensity(int wave) {
        return simulator.sets(wave) ? unexposed.decision().chance() : NOBODY;
    }

    /** Steps 3 to 5, for exposure that begins at this wave. */
    private void part(int wave, int path) {
        float[] propensity = propensity(wave);
        weights.forEach(set -> set.part(wave, unexposed, propensity, form.amongExposed() ? EVERYONE : propensity));
        support.mark(wave, propensity, insideOverlap);
        float[] asked = form.amongExposed() ? propensity : EVERYONE;
        Columns.multiply(asked, unexposed.weight, population);
        Columns.multiply(asked, form.restricted() ? insideOverlap : EVERYONE, entering);
        if (path > 0) {
            unexposed.vary(path);
            unexposed.redrawOutcome(wave);
        }
        if (contrasts.waves().contains(wave)) {
            unexposed.outcomeIfExposed(wave, outcomeIfExposed);
            if (form.bounded()) {
                Columns.subtract(drawn(unexposed, wave), unexposed.outcome, drawnIfExposed);
                Columns.add(outcomeIfExposed, drawnIfExposed);
            }
            count(wave, path, outcomeIfExposed, drawnIfExposed);
        }
        if (wave < contrasts.last() && contrasts.onsetFor(contrasts.last()) == wave) {
            exposed.get().branch(unexposed, wave, outcomeIfExposed);
        }
    }

    /** Takes the exposed path through a wave after onset, and compares it with the unexposed one. */
    private void stayApart(int wave, int path) {
        PseudoPeople people = exposed.get();
        people.advance(wave);

        weights.forEach(set -> set.stayApart(wave, people, unexposed, propensity(wave)));
        if (contrasts.waves().contains(wave)) {
            count(wave, path, people.outcome, drawn(people, wave));
        }
    }

    private void count(int wave, int path, float[] expected, float[] drawn) {
        double all = Columns.sum(population);
        double inside = Columns.dot(insideOverlap, population);
        sums.forEach(scenario -> scenario.countPopulation(wave, all, inside));
        OnsetWeights.Arm ifExposed = new OnsetWeights.Arm(expected, drawn);
        OnsetWeights.Arm ifUnexposed = new OnsetWeights.Arm(unexposed.outcome, drawn(unexposed, wave));
        weights.forEach(set -> set.count(wave, path, unexposed, ifExposed, ifUnexposed, entering));
    }

    private float[] drawn(PseudoPeople people, int wave) {
        return people.features[simulator.layout().wave(wave).outcome().feature()];
    }
}

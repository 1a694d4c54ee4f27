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
import tauflow.simulator.Attrition;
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

    private final Simulator simulator;
    private final OnsetContrasts contrasts;
    private final CommonSupport support;
    private final boolean restrict;
    private final OnsetSums overlapSums;
    private final List<OnsetWeights> weights = new ArrayList<>();
    private final PseudoPeople unexposed;
    private final Lazy<PseudoPeople> exposed;
    /** π at the wave where the regimes parted. */
    private final float[] propensityAtOnset = Scratch.column();
    /** The chance of having been exposed since then, if left alone. */
    private final float[] exposedSinceOnset = Scratch.column();

    private final float[] outcomeIfExposed = Scratch.column();
    private final float[] insideOverlap = Scratch.column();

    OnsetPaths(
            Simulator simulator,
            Law law,
            Departures departures,
            OnsetContrasts contrasts,
            CommonSupport support,
            boolean restrict,
            OnsetSums overlapSums) {
        this.simulator = simulator;
        this.contrasts = contrasts;
        this.support = support;
        this.restrict = restrict;
        this.overlapSums = overlapSums;
        unexposed = simulator.people(law, NEVER, Attrition.GIVEN_RESPONSE, departures);
        int onset = contrasts.onsetFor(contrasts.last());
        Regime lasting = new Regime.Sequence(IntStream.rangeClosed(1, contrasts.last())
                .<Regime>mapToObj(j -> new Regime.Fixed(j < onset ? "0" : "1"))
                .toList());
        exposed = new Lazy<>(() -> simulator.people(law, lasting, Attrition.GIVEN_RESPONSE, departures));
    }

    void add(OnsetWeights set) {
        weights.add(set);
    }

    void follow(Population.Sample sample, int block, Key sampleKey) {
        unexposed.start(sample, block, sampleKey);
        weights.forEach(set -> set.start(unexposed));
        for (int wave = 1; wave <= contrasts.last(); wave++) {
            unexposed.advance(wave);
            if (contrasts.onsetFor(wave) < wave) {
                stayApart(wave);
            } else if (contrasts.partings().contains(wave)) {
                part(wave);
            } else {
                for (OnsetWeights set : weights) {
                    set.carryUnexposed(wave, unexposed);
                }
            }
        }
    }

    /** Steps 3 to 5, for exposure that begins at this wave. */
    private void part(int wave) {
        float[] propensity = unexposed.decision().chance();
        support.mark(wave, propensity, insideOverlap);
        for (OnsetWeights set : weights) {
            set.part(wave, unexposed, propensity);
        }
        if (contrasts.waves().contains(wave)) {
            unexposed.outcomeIfExposed(wave, outcomeIfExposed);
            count(
                    wave,
                    new OnsetWeights.Arm(outcomeIfExposed, propensity),
                    new OnsetWeights.Arm(unexposed.outcome, propensity));
        }
        if (wave < contrasts.last() && contrasts.onsetFor(contrasts.last()) == wave) {
            exposed.get().branch(unexposed, wave, outcomeIfExposed);
            Columns.copy(propensity, propensityAtOnset);
            Columns.copy(propensity, exposedSinceOnset);
        }
    }

    /** Takes the exposed path through a wave after onset, and compares it with the unexposed one. */
    private void stayApart(int wave) {
        PseudoPeople people = exposed.get();
        people.advance(wave);
        Columns.either(simulator.sets(wave) ? unexposed.decision().chance() : NOBODY, exposedSinceOnset);
        for (OnsetWeights set : weights) {
            set.carryUnexposed(wave, unexposed);
            set.carryExposed(people);
        }
        if (contrasts.waves().contains(wave)) {
            count(
                    wave,
                    new OnsetWeights.Arm(people.outcome, propensityAtOnset),
                    new OnsetWeights.Arm(unexposed.outcome, exposedSinceOnset));
        }
    }

    private void count(int wave, OnsetWeights.Arm ifExposed, OnsetWeights.Arm ifUnexposed) {
        overlapSums.countInsideOverlap(wave, Columns.dot(insideOverlap, unexposed.weight));
        for (OnsetWeights set : weights) {
            set.count(wave, unexposed, ifExposed, ifUnexposed, restrict ? insideOverlap : null);
        }
    }
}

package tauflow.estimand.paths;

import java.util.Arrays;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.kernel.BlockKernels;
import tauflow.law.KnownExposures;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;

/** The survival weights of a block's pseudo-people under one regime and one scenario, and their sums at each wave. */
final class Lives {
    /** χ: the chance of being alive, and free of the event if there is one. */
    final float[] weight = Scratch.column();

    private final float[] survival = Scratch.column();
    /** The weight lost to death at the latest wave. */
    private final float[] died = Scratch.column();

    private final float[] expected = Scratch.column();
    /** χ φ; for an event, the risk so far. */
    private final float[] weighted = Scratch.column();

    private final float[] confounding = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final Simulation simulation;
    private final int regime;
    private final Sums sums;
    private final Departures departures;
    private final SurvivalDepartures survivalDepartures;
    private final KnownExposures known;
    private final Overruling overruling;
    private final boolean deathRemoved;

    Lives(Comparison comparison, Form form, int regime, Sums sums) {
        simulation = sums.simulation();
        this.regime = regime;
        this.sums = sums;
        departures = sums.departures();
        survivalDepartures = new SurvivalDepartures(departures);
        known = simulation.known(comparison.regimes().get(regime));
        overruling = new Overruling(form.amongExposed());
        deathRemoved = form.deathRemoved();
    }

    /** Starts from pseudo-people whose wave 0 has been simulated. */
    void start(PseudoPeople people) {
        Arrays.fill(weight, 1);
        Arrays.fill(weighted, 0);
        overruling.start();
        expose(0, people);
        if (sums.firstWave() == 0) {
            measure(0, people);
        }
    }

    /** Whether a wave is one that these lives go through, or wave 0 with a contrast of its own. */
    boolean reach(int wave) {
        return wave == 0 ? sums.firstWave() == 0 : wave <= sums.lastWave();
    }

    /** Updates the weights for the wave that was just simulated, up to its outcome. */
    void advance(int wave, PseudoPeople people) {
        if (!deathRemoved) {
            survive(wave, people);
        }
        if (exposureFirst()) {
            expose(wave, people);
        }
        if (simulation.measures(wave) && simulation.layout().event()) {
            faceEvent(wave, people);
        } else if (simulation.measures(wave) && wave >= sums.firstWave()) {
            measure(wave, people);
        }
    }

    /**
     * Adds one path to that wave's sums, and finishes the wave.
     *
     * @param histories the weight of each history
     */
    void count(int wave, int path, PseudoPeople people, float[] histories) {
        if (wave >= sums.firstWave()) {
            sums.byHistory(regime, wave).add(path, weight, weighted);
        }
        if (sums.bounded() && simulation.measures(wave)) {
            Columns.multiply(weight, histories, scratch.first());
            float[] drawn = people.features[simulation.outcome().at(wave).feature()];
            sums.spread(regime, wave)
                    .add(
                            scratch.first(),
                            drawn,
                            overruling.into,
                            overruling.outOf,
                            confounding,
                            people.key(),
                            scratch.second());
        }
        if (!exposureFirst()) {
            expose(wave, people);
        }
    }

    private boolean exposureFirst() {
        return simulation.layout().precedes(Step.EXPOSURE, Step.OUTCOME);
    }

    /** Records the probability that the regime changed each natural exposure, if a sensitivity parameter needs it. */
    private void expose(int wave, PseudoPeople people) {
        if ((departures.sets(Parameter.UNMEASURED_CONFOUNDING) || departures.sets(Parameter.MORTALITY_CONFOUNDING))
                && simulation.sets(wave)) {
            overruling.update(wave, people.decision(simulation.exposure()));
        }
    }

    private void survive(int wave, PseudoPeople people) {
        double given =
                departures.sets(Parameter.EXPOSURE_AMONG_DEAD) ? known.at(simulation.exposure(), wave) : Double.NaN;
        Columns.copy(people.alive, survival);
        if (!Double.isNaN(given) && simulation.sets(wave)) {
            survivalDepartures.exposureAmongDead(
                    wave, people.key(), people.decision(simulation.exposure()).chance(), given == 1, survival);
        }
        if (departures.sets(Parameter.MORTALITY_CONFOUNDING)) {
            overruling.confound(wave, survivalDepartures, survival);
        }
        if (simulation.layout().event()) {
            Columns.copy(weight, died);
            Columns.escape(survival, died);
        }
        Columns.multiply(weight, survival, weight);
    }

    /** Those who survived the wave can have the event, and so can those who die in it if the event comes first. */
    private void faceEvent(int wave, PseudoPeople people) {
        simulation.scale().expected(people.expected(simulation.outcome()), expected);
        BlockKernels.BEST.addScaled(died, (float) (1 - people.deathFirst(wave)), weight, scratch.first());
        Columns.multiply(scratch.first(), expected, scratch.first());
        Columns.add(scratch.first(), weighted);
        Columns.escape(expected, weight);
    }

    private void measure(int wave, PseudoPeople people) {
        if (departures.sets(Parameter.UNMEASURED_CONFOUNDING)) {
            departures.fill(Parameter.UNMEASURED_CONFOUNDING, wave, people.key(), confounding);
            simulation
                    .scale()
                    .expected(
                            people.expected(simulation.outcome()),
                            overruling.into,
                            overruling.outOf,
                            confounding,
                            scratch,
                            expected);
        } else {
            simulation.scale().expected(people.expected(simulation.outcome()), expected);
        }
        Columns.multiply(weight, expected, weighted);
    }
}

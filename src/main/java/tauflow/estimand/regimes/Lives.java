package tauflow.estimand.regimes;

import java.util.Arrays;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.estimand.survivors.PathSums;
import tauflow.estimand.survivors.Spread;
import tauflow.estimand.survivors.SurvivalDepartures;
import tauflow.kernel.BlockKernels;
import tauflow.law.KnownExposures;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.regime.Regime;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;
import tauflow.simulator.Simulator;

/** The weights of a block's lives under one regime and one scenario, and what they add up to at each wave. */
final class Lives {
    /** χ: the chance of being alive, and free of the event if there is one. */
    final float[] weight = Scratch.column();

    private final float[] survival = Scratch.column();
    /** The weight that the latest wave's deaths took. */
    private final float[] died = Scratch.column();

    private final float[] expected = Scratch.column();
    /** χ φ; for an event, the risk so far. */
    private final float[] weighted = Scratch.column();

    private final float[] confounding = Scratch.column();
    private final Scratch scratch = new Scratch();
    private final Simulator simulator;
    private final Departures departures;
    private final SurvivalDepartures survivalDepartures;
    private final KnownExposures known;
    private final Overruling overruling;
    private final boolean deathRemoved;

    Lives(Simulator simulator, Departures departures, Regime regime, Form form) {
        this.simulator = simulator;
        this.departures = departures;
        survivalDepartures = new SurvivalDepartures(departures);
        known = simulator.known(regime);
        overruling = new Overruling(form.amongExposed());
        deathRemoved = form.question().competing() == Question.Competing.REMOVED;
    }

    void start() {
        Arrays.fill(weight, 1);
        Arrays.fill(weighted, 0);
        overruling.start();
    }

    /** Notes how far the regime went against them at a wave, where a parameter makes that matter. */
    void expose(int wave, PseudoPeople people) {
        if (simulator.sets(wave)
                && (departures.sets(Parameter.UNMEASURED_CONFOUNDING)
                        || departures.sets(Parameter.MORTALITY_CONFOUNDING))) {
            overruling.update(wave, people);
        }
    }

    void survive(int wave, PseudoPeople people) {
        if (deathRemoved) {
            return;
        }
        Columns.copy(people.alive, survival);
        if (departures.sets(Parameter.EXPOSURE_AMONG_DEAD) && simulator.sets(wave) && !Double.isNaN(known.at(wave))) {
            survivalDepartures.exposureAmongDead(
                    wave, people.key(), people.decision().chance(), known.at(wave) == 1, survival);
        }
        if (departures.sets(Parameter.MORTALITY_CONFOUNDING)) {
            overruling.confound(wave, survivalDepartures, survival);
        }
        if (simulator.layout().event()) {
            Columns.copy(weight, died);
            Columns.escape(survival, died);
        }
        Columns.multiply(weight, survival, weight);
    }

    /** Those who lived through the wave can have the event, and so can those who die in it if the event comes first. */
    void faceEvent(int wave, PseudoPeople people) {
        simulator.scale().expected(people.outcome, expected);
        BlockKernels.BEST.addScaled(died, (float) (1 - people.deathFirst(wave)), weight, scratch.first());
        Columns.multiply(scratch.first(), expected, scratch.first());
        Columns.add(scratch.first(), weighted);
        Columns.escape(expected, weight);
    }

    void measure(int wave, PseudoPeople people) {
        if (departures.sets(Parameter.UNMEASURED_CONFOUNDING)) {
            departures.fill(Parameter.UNMEASURED_CONFOUNDING, wave, people.key(), confounding);
            simulator
                    .scale()
                    .expected(people.outcome, overruling.into, overruling.outOf, confounding, scratch, expected);
        } else {
            simulator.scale().expected(people.outcome, expected);
        }
        Columns.multiply(weight, expected, weighted);
    }

    void addTo(PathSums sums, int path) {
        sums.add(path, weight, weighted);
    }

    /** @param histories the weight of each history */
    void addTo(Spread spread, int wave, PseudoPeople people, float[] histories) {
        Columns.multiply(weight, histories, scratch.first());
        float[] drawn = people.features[simulator.layout().wave(wave).outcome().feature()];
        spread.add(
                scratch.first(), drawn, overruling.into, overruling.outOf, confounding, people.key(), scratch.second());
    }
}

package tauflow.estimand.regimes;

import java.util.function.IntToDoubleFunction;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.estimand.Simulation;
import tauflow.estimand.correction.Following;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.correction.StaticCourse;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.estimand.survivors.PairSums;
import tauflow.law.KnownExposures;
import tauflow.law.block.Step;
import tauflow.simulator.OutcomeScale;

/** The doubly robust correction for static regimes: of each wave's mean, or of its chance of the event or of survival. */
record RegimeCorrection(Simulation simulation, Comparison comparison, Form form) {
    Shifts of(WeightedPeople everyone) {
        WeightedPeople asked = form.amongExposed()
                ? everyone.tilted(everyone.values(0, simulation.law().exposure(0)::chance))
                : everyone;
        Shifts shifts = new Shifts();
        for (int regime = 0; regime < comparison.regimes().size(); regime++) {
            KnownExposures exposures =
                    simulation.simulator().known(comparison.regimes().get(regime));
            follow(regime, StaticCourse.of(simulation.simulator(), asked, simulation.law(), exposures), shifts);
        }
        return shifts;
    }

    private void follow(int regime, StaticCourse course, Shifts shifts) {
        Following following = exposed(course, new Following(course.people().weights().length), 0);
        for (int wave = 1; wave <= comparison.lastWave(); wave++) {
            boolean counted = comparison.waves().contains(wave);
            for (Step step : simulation.simulator().layout().steps(wave)) {
                if (counted && step == (comparison.target() == Measure.ALIVE ? Step.SURVIVAL : Step.OUTCOME)) {
                    shifts.put(
                            regime,
                            wave,
                            step == Step.SURVIVAL
                                    ? course.survivalResiduals(following, wave)
                                    : course.outcomeResiduals(following, wave));
                }
                following = switch (step) {
                    case SURVIVAL ->
                        form.question().competing() == Question.Competing.REMOVED
                                ? course.survived(following, wave)
                                : following;
                    case RESPONSE -> following.seen(course.people(), course.law(), wave);
                    case EXPOSURE -> exposed(course, following, wave);
                    case CONFOUNDERS, OUTCOME -> following;
                };
            }
        }
    }

    private Following exposed(StaticCourse course, Following following, int wave) {
        return comparison.setWaves().contains(wave) ? course.exposed(following, wave) : following;
    }

    /**
     * Moves one side's finished sums.
     *
     * @param byWave from wave 0 on
     * @param shift by wave
     */
    static void apply(Measure target, OutcomeScale scale, PairSums[] byWave, int side, IntToDoubleFunction shift) {
        double aliveBefore = 1;
        double riskBefore = 0;
        double alive = 1;
        double risk = 0;
        for (int wave = 1; wave < byWave.length; wave++) {
            PairSums pair = byWave[wave];
            if (target == Measure.ALWAYS_SURVIVORS) {
                pair.shiftMean(side, scale, shift.applyAsDouble(wave));
                continue;
            }
            // A product-limit estimate, with the correction in the factor that the question is about.
            double events = pair.overEveryone(side) - riskBefore;
            double lived = share(pair.alive(side) + events, aliveBefore);
            double hazard = share(events, pair.alive(side) + events);
            alive *= target == Measure.ALIVE ? chance(lived + shift.applyAsDouble(wave)) : lived;
            double struck = target == Measure.RISK ? alive * chance(hazard + shift.applyAsDouble(wave)) : 0;
            alive -= struck;
            risk += struck;
            aliveBefore = pair.alive(side);
            riskBefore = pair.overEveryone(side);
            pair.replace(side, alive, risk);
        }
    }

    private static double share(double part, double whole) {
        return whole > 0 ? part / whole : 0;
    }

    private static double chance(double value) {
        return Math.max(0, Math.min(1, value));
    }
}

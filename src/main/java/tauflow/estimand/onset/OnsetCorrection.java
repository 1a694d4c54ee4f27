package tauflow.estimand.onset;

import tauflow.estimand.Simulation;
import tauflow.estimand.correction.Following;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.correction.StaticCourse;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.model.Surface;
import tauflow.simulator.Simulator;

/** The doubly robust correction of each wave's two means. The regimes share their followers until they part. */
record OnsetCorrection(Simulation simulation, OnsetContrasts contrasts, OnsetForm form) {
    static final int UNEXPOSED = 0;
    static final int EXPOSED = 1;

    Shifts of(WeightedPeople everyone) {
        Simulator simulator = simulation.simulator();
        KnownExposures never = simulator.known(OnsetPaths.NEVER);
        StaticCourse unexposed = StaticCourse.of(simulator, everyone, simulation.law(), never);
        StaticCourse exposed = unexposed;
        Following ifUnexposed = new Following(everyone.weights().length);
        Following ifExposed = ifUnexposed;
        Shifts shifts = new Shifts();
        for (int wave = 1; wave <= contrasts.last(); wave++) {
            ifUnexposed = ifUnexposed.seen(everyone, unexposed.law(), wave);
            boolean apart = contrasts.onsetFor(wave) < wave;
            if (apart) {
                ifExposed = exposed.exposed(ifExposed.seen(everyone, exposed.law(), wave), wave);
            } else if (contrasts.partings().contains(wave)) {
                WeightedPeople asked = asked(everyone, unexposed.law(), wave);
                unexposed = new StaticCourse(simulator, asked, unexposed.law(), never);
                // Until the next wave nothing but the outcome depends on this exposure, so the unexposed law serves.
                KnownExposures fromNow = simulator.known(OnsetPaths.from(wave, contrasts.last()));
                ifExposed = new StaticCourse(simulator, asked, unexposed.law(), fromNow).exposed(ifUnexposed, wave);
                exposed = StaticCourse.of(simulator, asked, simulation.law(), fromNow);
            }
            ifUnexposed = unexposed.exposed(ifUnexposed, wave);
            if (contrasts.waves().contains(wave)) {
                shifts.put(UNEXPOSED, wave, unexposed.outcomeResiduals(ifUnexposed, wave));
                shifts.put(
                        EXPOSED,
                        wave,
                        apart
                                ? exposed.outcomeResiduals(ifExposed, wave)
                                : exposed.outcomeResiduals(ifExposed, wave, lifted(unexposed.law(), wave)));
            }
        }
        return shifts;
    }

    /** The population whose effect it is, by its propensity at a wave of onset. */
    private WeightedPeople asked(WeightedPeople everyone, Law unexposed, int wave) {
        WeightedPeople asked = everyone;
        if (form.amongExposed()) {
            asked = asked.tilted(everyone.values(wave, unexposed.exposure(wave)::chance));
        }
        if (form.restricted()) {
            CommonSupport support = CommonSupport.of(contrasts, simulation.observed(), unexposed);
            float[] propensity = Scratch.column();
            asked = asked.tilted(everyone.values(wave, (block, out) -> {
                unexposed.exposure(wave).chance(block, propensity);
                support.mark(wave, propensity, out);
            }));
        }
        return asked;
    }

    private static Surface lifted(Law unexposed, int wave) {
        float[] lift = Scratch.column();
        return (block, out) -> {
            unexposed.outcome(wave).surface().evaluate(block, out);
            unexposed.lift(wave).evaluate(block, lift);
            Columns.add(lift, out);
        };
    }
}

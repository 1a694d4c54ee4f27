package tauflow.estimand.correction;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import tauflow.estimand.sums.Simulation;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Surface;

/** Takes the real people through the waves of a static regime, and finds the residuals of those who keep to it. */
record StaticCourse(Simulation simulation, WeightedPeople people, KnownExposures exposures) {
    /** After being seen at a wave, having lived to it. */
    Following seen(Following before, int wave) {
        float[] responds = people.values(wave, law().response(wave)::evaluate);
        return before.and(people.cohort().wave(wave)::seen, person -> responds[person]);
    }

    /** After taking the regime's exposure at a wave. */
    Following exposed(Following before, int wave) {
        Variable exposure = simulation.exposure();
        float[] given = Scratch.column();
        Arrays.fill(given, (float) exposures.at(exposure, wave));
        float[] chances = people.values(
                wave, (block, out) -> law().exposure(exposure, wave).plausibility(block, given, out));
        double[] taken = exposure.at(wave).column().values();
        return before.and(person -> taken[person] == exposures.at(exposure, wave), person -> chances[person]);
    }

    /** After living through a wave, for a question in which nobody dies. */
    Following survived(Following before, int wave) {
        float[] lives = people.values(wave - 1, law().survival(wave)::evaluate);
        return before.and(person -> people.cohort().wave(wave).status()[person].alive(), person -> lives[person]);
    }

    double[] survivalResiduals(Following following, int wave) {
        float[] lives = people.values(wave - 1, law().survival(wave)::evaluate);
        IntPredicate lived = people.riskSets().lived(wave);
        return following.meanResiduals(
                people,
                people.riskSets().at(wave, Step.SURVIVAL),
                new Following.Response(person -> lived.test(person) ? 1 : 0, lives, true));
    }

    /** From this μ_Y, as the regime has it. */
    double[] outcomeResiduals(Following following, int wave, Surface model) {
        BlockLayout layout = simulation.layout();
        float[] expected =
                people.values(layout.precedes(Step.RESPONSE, Step.OUTCOME) ? wave : wave - 1, (block, out) -> {
                    model.evaluate(block, out);
                    simulation.scale().expected(out, out);
                });
        IntToDoubleFunction observed = people.riskSets().response(simulation.outcome(), wave);
        double origin = simulation.outcome().at(wave).origin();
        return following.meanResiduals(
                people,
                people.riskSets().at(wave, Step.OUTCOME),
                new Following.Response(
                        person -> observed.applyAsDouble(person) - origin,
                        expected,
                        !simulation.scale().linear()));
    }

    private Law law() {
        return simulation.law().given(exposures);
    }
}

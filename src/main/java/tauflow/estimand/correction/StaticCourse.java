package tauflow.estimand.correction;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import tauflow.api.Internal;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.model.Surface;
import tauflow.simulator.Simulator;

/** Takes the real people through the waves of a static regime, and finds the residuals of those who keep to it. */
@Internal
public record StaticCourse(Simulator simulator, WeightedPeople people, Law law, KnownExposures exposures) {
    public static StaticCourse of(Simulator simulator, WeightedPeople people, Law law, KnownExposures exposures) {
        return new StaticCourse(simulator, people, law.given(exposures), exposures);
    }

    /** After taking the regime's exposure at a wave, if it sets one. */
    public Following exposed(Following before, int wave) {
        if (!simulator.sets(wave)) {
            return before;
        }
        float[] given = Scratch.column();
        Arrays.fill(given, (float) exposures.at(wave));
        float[] chances = people.values(wave, (block, out) -> law.exposure(wave).plausibility(block, given, out));
        double[] taken = people.cohort().wave(wave).exposure().values();
        return before.and(person -> taken[person] == exposures.at(wave), person -> chances[person]);
    }

    /** After living through a wave, for a question in which nobody dies. */
    public Following survived(Following before, int wave) {
        float[] lives = people.values(wave - 1, law.survival(wave)::evaluate);
        return before.and(person -> people.cohort().wave(wave).status()[person].alive(), person -> lives[person]);
    }

    public double[] survivalResiduals(Following following, int wave) {
        float[] lives = people.values(wave - 1, law.survival(wave)::evaluate);
        IntPredicate lived = people.riskSets().lived(wave);
        return following.meanResiduals(
                people,
                people.riskSets().at(wave, Step.SURVIVAL),
                new Following.Response(person -> lived.test(person) ? 1 : 0, lives, true));
    }

    public double[] outcomeResiduals(Following following, int wave) {
        return outcomeResiduals(following, wave, law.outcome(wave).surface());
    }

    /** From this μ_Y, as the regime has it. */
    public double[] outcomeResiduals(Following following, int wave, Surface model) {
        BlockLayout layout = simulator.layout();
        float[] expected =
                people.values(layout.precedes(Step.RESPONSE, Step.OUTCOME) ? wave : wave - 1, (block, out) -> {
                    model.evaluate(block, out);
                    simulator.scale().expected(out, out);
                });
        IntToDoubleFunction observed = people.riskSets().outcome(wave);
        double origin = layout.wave(wave).outcome().origin();
        return following.meanResiduals(
                people,
                people.riskSets().at(wave, Step.OUTCOME),
                new Following.Response(
                        person -> observed.applyAsDouble(person) - origin,
                        expected,
                        !simulator.scale().linear()));
    }
}

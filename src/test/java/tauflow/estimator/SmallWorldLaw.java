package tauflow.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import tauflow.causal.ModelOptions;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.causal.Specs;
import tauflow.estimand.Effects;
import tauflow.law.Chance;
import tauflow.law.Confounder;
import tauflow.law.ExposureLaw;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.NumberScale;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.Surface;

/** A {@link SmallWorld}'s own law, in place of fitted models. */
record SmallWorldLaw(SmallWorld world, BlockLayout layout) implements Law {
    /** The draw of an analysis of the world's cohort, had its models been the truth. */
    static Effects effects(SmallWorld world, Specification specification) {
        GComputation plan = new GComputation(world.cohort(), specification);
        return Edits.onLaw(
                        plan,
                        new SmallWorldLaw(world, plan.layout()),
                        world.cohort().weights(),
                        List.of(specification.sensitivity()))
                .get(0);
    }

    static Specification specification(int pseudoPeople, Sensitivity sensitivity, Question question) {
        ModelOptions model =
                ModelOptions.DEFAULTS.with(ModelOptions.Baseline.BOOTSTRAP).with(ModelOptions.PoolWaves.NEVER);
        return Specs.withModel(Specs.simulating(pseudoPeople, sensitivity), model)
                .with(question);
    }

    @Override
    public Law given(KnownExposures known) {
        return this;
    }

    @Override
    public Chance survival(int wave) {
        return Chance.of(surface(wave, Step.SURVIVAL, world::survivalIndex), Link.PROBIT);
    }

    @Override
    public Chance response(int wave) {
        return Chance.of(surface(wave, Step.RESPONSE, world::responseIndex), Link.PROBIT);
    }

    @Override
    public List<Confounder> confounders(int wave) {
        Field field = layout.at(wave, Step.CONFOUNDERS).get(0);
        return List.of(new Confounder.Continuous(
                field,
                new Mean(
                        surface(wave, Step.CONFOUNDERS, s -> world.confounderMean(s) - field.origin()),
                        0.8,
                        Likelihood.NORMAL)));
    }

    @Override
    public ExposureLaw exposure(Variable exposure, int wave) {
        Chance taken = Chance.of(surface(wave, Step.EXPOSURE, world::exposureIndex), Link.PROBIT);
        Chance heap = (features, out) -> Arrays.fill(out, (float) SmallWorld.HEAP);
        return switch (world.exposure()) {
            case AMOUNT ->
                new ExposureLaw.Amount(
                        List.of(new ExposureLaw.Amount.Heap(0, heap)),
                        new Mean(surface(wave, Step.EXPOSURE, s -> 1 + world.exposureIndex(s)), 0.5, Likelihood.NORMAL),
                        NumberScale.PLAIN,
                        SmallWorld.LEAST,
                        SmallWorld.MOST);
            case CATEGORY -> new ExposureLaw.Categorical(new double[] {0, 1, 2}, List.of(taken, heap));
            default -> new ExposureLaw.Binary(taken);
        };
    }

    @Override
    public Mean outcome(Variable outcome, int wave) {
        double origin = layout.sole(Step.OUTCOME).at(wave).origin();
        return new Mean(surface(wave, Step.OUTCOME, s -> world.outcomeIndex(s) - origin), 1, Likelihood.NORMAL);
    }

    @Override
    public Surface lift(Variable outcome, Variable exposure, int wave) {
        return surface(wave, Step.OUTCOME, s -> {
            double unexposed = world.outcomeIndex(s);
            s.z = 1;
            return world.outcomeIndex(s) - unexposed;
        });
    }

    private Surface surface(int wave, Step step, ToDoubleFunction<SmallWorld.State> function) {
        Function<Step, Optional<Field>> latest = variable ->
                layout
                        .latest(
                                layout.precedes(variable, step) ? wave : wave - 1,
                                j -> layout.at(j, variable).get(0))
                        .stream()
                        .findFirst();
        Optional<Field> w = latest.apply(Step.CONFOUNDERS);
        Optional<Field> z = latest.apply(Step.EXPOSURE);
        Optional<Field> y = latest.apply(Step.OUTCOME).filter(field -> !layout.event());
        SmallWorld.State state = new SmallWorld.State();
        return (features, out) -> {
            for (int i = 0; i < out.length; i++) {
                state.x = layout.baseline().get(0).get(features, i);
                state.w = w.isEmpty() ? 0 : w.get().get(features, i);
                state.z = z.isEmpty() ? 0 : z.get().get(features, i);
                state.y = y.isEmpty() ? 0 : y.get().get(features, i);
                out[i] = (float) function.applyAsDouble(state);
            }
        };
    }
}

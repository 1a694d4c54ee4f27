package tauflow.law.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.ModelOptions;
import tauflow.law.KnownExposures;
import tauflow.law.Law;
import tauflow.law.RiskSets;
import tauflow.law.block.Field;
import tauflow.law.block.Scratch;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Surface;

/**
 * The models of one outcome: a single regression, or an effect forest on two arms of an exposure.
 *
 * @param others where {@code ofArms} does not cover everyone
 */
record OutcomeModels(Factor ofArms, @Nullable Others others) {
    /**
     * Plans them.
     *
     * @param maker for the waves at which the outcome was measured
     * @param arms by wave, those that an effect forest would compare
     */
    static OutcomeModels of(
            FactorMaker maker,
            Variable outcome,
            IntFunction<Selection> measured,
            Likelihood likelihood,
            IntFunction<Optional<Scope.Arms>> arms,
            Modifiers modifiers) {
        FactorMaker.Context context = maker.context();
        ModelOptions options = context.specification().model();
        FactorMaker.Place place = maker.place(outcome);
        int wave = maker.waves().stream().findFirst().orElse(0);
        Optional<Scope.Arms> compared = options.outcome().builtForTheEffect()
                        && (wave > 0
                                || (context.cohort().protocol().beforeBaseline()
                                        && !maker.waves().isEmpty()))
                ? arms.apply(wave)
                : Optional.empty();
        if (compared.isEmpty()) {
            return new OutcomeModels(
                    maker.of(place, likelihood, (j, given) -> slice(context, outcome, j, measured.apply(j), given)),
                    null);
        }
        Scope.Arms both = compared.get();
        Variable exposure = context.layout().sole(Step.EXPOSURE);
        IntFunction<Field> upTo = j ->
                context.layout().latest(j, exposure::at).stream().findFirst().orElse(exposure.at(0));
        // In these arms, every exposure since the onset is a copy of the last.
        List<Field> predictors =
                new ArrayList<>(modifiers.appendTo(maker.history().at(wave, place.preceding())));
        IntStream.rangeClosed(both.onset(), wave).forEach(since -> predictors.remove(exposure.at(since)));
        predictors.add(upTo.apply(wave));
        List<Field> course = List.of(upTo.apply(both.onset() - 1), upTo.apply(both.onset()), upTo.apply(wave));
        boolean imputed = !context.blanks().variables().isEmpty();
        Selection everyone = measured.apply(wave);
        Selection members = !imputed
                ? everyone.where(List.of(), values -> both.members())
                : both.everyone() ? everyone : inArms(everyone, course, true);
        Factor ofArms = maker.of(new Regression.Task(
                place.variable(),
                "E" + place.role().substring(1) + "@" + wave,
                place.label() + both.words(),
                List.of(slice(context, outcome, wave, members, predictors)),
                Family.effectForest(options, likelihood, modifiers)));
        if (both.everyone()) {
            return new OutcomeModels(ofArms, null);
        }
        // The natural course also has people first exposed at other waves, whom the effect forest does not cover.
        // An imputed outcome can have only one model, so theirs is then fitted on them alone.
        Factor ofOthers = maker.measured(
                place, j -> imputed ? inArms(everyone, course, false) : everyone, outcome::at, likelihood);
        return new OutcomeModels(
                ofArms,
                new Others(
                        ofOthers,
                        exposure,
                        course.get(0).feature(),
                        exposure.at(both.onset()).feature()));
    }

    Law.Mean law(List<ModelDraw> draws, int wave, KnownExposures known) {
        Law.Mean inArms = ofArms.mean(draws, wave, known);
        if (others == null || !Double.isNaN(known.at(others.exposure(), wave))) {
            return inArms;
        }
        Surface otherwise = others.model().mean(draws, wave, known).surface();
        int now = others.exposure().at(wave).feature();
        int before = others.before();
        int atOnset = others.atOnset();
        float[] other = Scratch.column();
        Surface either = (features, out) -> {
            inArms.surface().evaluate(features, out);
            otherwise.evaluate(features, other);
            for (int i = 0; i < out.length; i++) {
                boolean member = features[now][i] == features[atOnset][i] - features[before][i];
                out[i] = member ? out[i] : other[i];
            }
        };
        return new Law.Mean(either, inArms.sigma(), inArms.likelihood(), inArms.errors(), inArms.scatter());
    }

    private static Slice slice(
            FactorMaker.Context context, Variable outcome, int wave, Selection who, List<Field> predictors) {
        RiskSets riskSets = context.blanks().riskSets();
        IntToDoubleFunction response = riskSets.response(outcome, wave);
        return riskSets.timedEvent()
                ? Slice.of(wave, who, predictors, p -> response.applyAsDouble(p) == 1)
                : Slice.of(wave, who, predictors, outcome.at(wave));
    }

    /**
     * Those in either arm, or those in neither, read off exposures that may be imputed.
     *
     * @param course the exposure before the onset, at it, and now
     */
    private static Selection inArms(Selection among, List<Field> course, boolean inside) {
        return among.where(course, values -> {
            double[] before = values.of(course.get(0));
            double[] atOnset = values.of(course.get(1));
            double[] now = values.of(course.get(2));
            return p -> (now[p] == atOnset[p] - before[p]) == inside;
        });
    }

    /** The model of people in neither arm, with the features of their exposure before the onset and at it. */
    record Others(Factor model, Variable exposure, int before, int atOnset) {}
}

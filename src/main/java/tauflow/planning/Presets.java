package tauflow.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import tauflow.bart.SplitPrior;
import tauflow.causal.ModelOptions;
import tauflow.causal.Preset;
import tauflow.causal.Preset.Part;
import tauflow.causal.Sampling;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.estimand.Estimand;
import tauflow.law.Blanks;

/** Gives an analysis the settings that it leaves to its preset. The evidence page says why these are recommended. */
final class Presets {
    private static final ModelOptions RECOMMENDED = ModelOptions.DEFAULTS
            .with(ModelOptions.Outcome.FLEXIBLE_EFFECT_FOREST)
            .with(SplitPrior.SPARSE)
            .withHistory(OptionalInt.of(ModelOptions.WHOLE_HISTORY))
            .withLinearTerms(true)
            .with(ModelOptions.Errors.EMPIRICAL)
            .with(ModelOptions.Correction.DOUBLY_ROBUST);

    private final Cohort cohort;
    private final Specification asked;
    private final Estimand estimand;
    private final Blanks blanks;
    private final Preset.Name name;

    Presets(Cohort cohort, Specification asked, Estimand estimand, Blanks blanks) {
        this.cohort = cohort;
        this.asked = asked;
        this.estimand = estimand;
        this.blanks = blanks;
        name = asked.model().preset().name();
    }

    /** With nothing left open. */
    Specification settled() {
        ModelOptions model = asked.model()
                .withTrees(source(Part.TREES).trees())
                .with(source(Part.OUTCOME).outcome())
                .with(source(Part.SPLIT_PRIOR).splitPrior())
                .with(source(Part.CORRECTION).correction())
                .withHistory(source(Part.HISTORY).history())
                .withLinearTerms(source(Part.LINEAR_TERMS).linearTerms())
                .with(source(Part.ERRORS).errors())
                .with(new Preset(name, Set.of()));
        return asked.with(model, sampling(this::gives));
    }

    Preset.Applied applied() {
        Specification settled = settled();
        boolean paper = name == Preset.Name.PAPER;
        List<Preset.Given> gave = new ArrayList<>();
        List<Preset.LeftOut> leftOut = new ArrayList<>();
        for (Part part : Part.values()) {
            String value = paper
                    ? part.in(ModelOptions.DEFAULTS, Sampling.DEFAULTS)
                    : part.in(RECOMMENDED, sampling(any -> true));
            if (!value.isEmpty() && value.equals(part.in(settled.model(), settled.sampling()))) {
                gave.add(new Preset.Given(part.key(), value));
            } else if (!paper) {
                obstacle(part).ifPresent(reason -> leftOut.add(new Preset.LeftOut(part.key(), value, reason)));
            }
        }
        return new Preset.Applied(name, gave, leftOut);
    }

    private ModelOptions source(Part part) {
        return gives(part) ? RECOMMENDED : asked.model();
    }

    private Sampling sampling(Predicate<Part> given) {
        Sampling sampling = asked.sampling();
        for (Sampling.Amount amount : Sampling.Amount.values()) {
            sampling = given.test(Part.valueOf(amount.name())) ? sampling.finding(amount) : sampling;
        }
        return sampling;
    }

    /** The paper's preset is each setting's own default, so it has nothing to give. */
    private boolean gives(Part part) {
        return name == Preset.Name.RECOMMENDED
                && asked.model().preset().open().contains(part)
                && obstacle(part).isEmpty();
    }

    private Optional<String> obstacle(Part part) {
        Optional<String> linear = Optional.of("model.family is linear")
                .filter(reason -> asked.model().family() == ModelOptions.Family.LINEAR);
        return switch (part) {
            case TREES -> linear;
            case SPLIT_PRIOR -> linear.or(this::exposureAmongPredictors);
            case OUTCOME ->
                linear.or(estimand.review()::effectForestObstacle)
                        .or(this::pooled)
                        .or(() -> BlankScreening.effectForestObstacle(asked, blanks));
            case CORRECTION ->
                regimes()
                        .or(() -> Screening.correctionObstacle(estimand, blanks))
                        .or(this::correctedAlready);
            case LINEAR_TERMS -> linear.or(this::effectForestSuffices);
            case ERRORS -> effectForestSuffices();
            case HISTORY ->
                Optional.of("each wave's own models see the whole history already")
                        .filter(reason -> pooled().isEmpty());
            case BURN_IN, DRAWS, PSEUDO_PEOPLE -> Optional.empty();
        };
    }

    private Optional<String> exposureAmongPredictors() {
        return Optional.of(
                        "it would shrink the effect, as some forests here have the exposure as one predictor among many")
                .filter(reason -> !(estimand.comparison().actsOnlyOnTheOutcome() && hasEffectForest()));
    }

    /** Whatever the regimes are, so that a contrast does not depend on which others are listed. */
    private Optional<String> regimes() {
        return Optional.of("with regimes it would mostly add variance, and not every regime can have it")
                .filter(reason -> !estimand.comparison().averagesWaves());
    }

    private Optional<String> effectForestSuffices() {
        return Optional.of("the effect passes through the effect forest alone")
                .filter(reason -> estimand.comparison().actsOnlyOnTheOutcome() && hasEffectForest());
    }

    private Optional<String> correctedAlready() {
        return Optional.of(
                        "the effect forest already allows for the propensity, and the correction would mostly add variance")
                .filter(reason -> hasEffectForest());
    }

    private boolean hasEffectForest() {
        return source(Part.OUTCOME).outcome().builtForTheEffect();
    }

    private Optional<String> pooled() {
        return Optional.of("it is fitted wave by wave, and this analysis pools its waves")
                .filter(reason -> Pooling.pools(
                        cohort, asked.model().with(ModelOptions.Outcome.SINGLE_FOREST), estimand.comparison()));
    }
}

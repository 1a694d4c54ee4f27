package tauflow.question.review;

import static tauflow.question.review.SensitivityReview.unless;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Preset;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Lazy;
import tauflow.question.ComparedPeople;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.regime.Regime;

/** Which settings have a meaning for a comparison, and what its analyst should be told of them. */
@Internal
public final class Review {
    private final Cohort cohort;
    private final Specification specification;
    private final Question question;
    private final Comparison comparison;
    private final SensitivityReview sensitivity;
    private final List<RuleReview> rules;

    /**
     * Reviews an analysis.
     *
     * @param layout made only if a regime has a condition
     * @throws UsageException if a setting or a rule has no meaning here
     */
    public Review(
            Cohort cohort, Specification specification, Comparison comparison, Form form, Lazy<BlockLayout> layout) {
        this.cohort = cohort;
        this.specification = specification;
        this.comparison = comparison;
        question = specification.question();
        sensitivity = new SensitivityReview(cohort, specification, comparison, form);
        for (Parameter parameter : Parameter.values()) {
            sensitivity
                    .obstacle(parameter)
                    .ifPresent(reason -> refuseIf(
                            specification.sensitivity().sets(parameter), "sensitivity." + parameter.key(), reason));
        }
        sensitivity
                .obstacleByExposure()
                .ifPresent(reason -> refuseIf(true, "sensitivity.dropout_shift.by_exposure", reason));
        refuseSettingsOfOtherQuestions();
        refuseImpossible();
        // The recommended preset gives empirical errors to every comparison of regimes.
        boolean empirical = specification.model().errors() == ModelOptions.Errors.EMPIRICAL
                || specification.model().preset().open().contains(Preset.Part.ERRORS);
        rules = comparison.settable().stream()
                .filter(variable -> comparison.settable().size() == 1
                        || comparison.regimes().stream().anyMatch(variable::setBy))
                .map(variable -> new RuleReview(cohort, layout, comparison, variable, empirical))
                .toList();
    }

    /** Whether a sensitivity parameter has a meaning here. */
    public boolean allows(Parameter parameter) {
        return sensitivity.obstacle(parameter).isEmpty();
    }

    public Optional<String> effectForestObstacle() {
        return unless(
                oneBinaryDecision() && comparison.target() != Measure.ALIVE,
                "with regimes it needs an outcome, and a single assignment that is 0 or 1 (see codes.exposed)");
    }

    public Optional<String> correctionObstacle() {
        Optional<String> notStatic = IntStream.range(0, comparison.regimes().size())
                .filter(k -> comparison.setWaves().stream()
                        .anyMatch(wave -> comparison
                                .regimes()
                                .get(k)
                                .fixedAt(wave - comparison.from())
                                .isEmpty()))
                .mapToObj(k -> "it is derived for regimes that give everyone the same exposure at each wave, and "
                        + Text.brief(comparison.names().get(k)) + " does not")
                .findFirst();
        return unless(
                        comparison.settable().size() == 1
                                && cohort.wave(0).outcomes().size() == 1
                                && !cohort.clustered()
                                && !cohort.protocol().beforeBaseline(),
                        "it is derived for one exposure after wave 0's measurements, one outcome, and people who are independent")
                .or(() -> unless(
                        !comparison.exposureIsAmount(),
                        "it weighs those who followed a regime, and hardly anyone takes exactly a given amount"))
                .or(() -> notStatic);
    }

    /** Those of the rules, then those of the people, then those of the settings that have no effect. */
    public List<String> warnings(ComparedPeople people) {
        List<String> warnings = new ArrayList<>(
                rules.stream().flatMap(review -> review.warnings().stream()).toList());
        warnings.addAll(people.warnings());
        warnings.addAll(sensitivity.warnings());
        if (question.competing() == Question.Competing.REMOVED && !cohort.anyone(Status.DEAD)) {
            warnings.add("estimand.competing: removed has no effect, as nobody dies");
        }
        return warnings;
    }

    private void refuseSettingsOfOtherQuestions() {
        if (!comparison.averagesWaves()) {
            refuseIf(
                    specification.onset().isPresent(),
                    "estimand.onset",
                    "a regime such as [0, 1, 1] says when exposure begins");
            refuseIf(
                    specification.overlap() == Specification.Overlap.RESTRICT,
                    "overlap: restrict",
                    "each regime's support is reported instead, and filters can narrow the population");
            refuseIf(
                    question.survivalGiven() == Question.SurvivalGiven.RESPONSE,
                    "estimand.survival_given: response",
                    "regimes always take survival given the history");
        } else if (question.reference() != null
                || question.from().isPresent()
                || question.deathValue().isPresent()
                || question.competing() != Question.Competing.KEPT) {
            throw new UsageException(
                    "estimand.reference, from, death_value and competing need regimes, as in regimes: {always: 1, never: 0}");
        }
    }

    private void refuseImpossible() {
        boolean survivors = comparison.target() == Measure.ALWAYS_SURVIVORS;
        refuseIf(
                question.deathValue().isPresent() && !survivors, "estimand.death_value", "it needs a measured outcome");
        refuseIf(
                question.strata() != Question.Strata.AUTO && !survivors,
                "estimand.strata",
                "it is about always-survivors' outcomes");
        refuseIf(
                question.competing() == Question.Competing.REMOVED && comparison.target() != Measure.RISK,
                "estimand.competing",
                "it needs an outcome that is an event (model.outcome_type)");
        refuseIf(
                question.among() == Question.Among.EXPOSED
                        && !(oneBinaryDecision()
                                && comparison.madeOf(Regime.Fixed.class, Regime.Sequence.class, Regime.When.class)),
                "estimand.among: exposed",
                "with regimes it needs a single assignment that is 0 or 1 (see codes.exposed), and regimes that set it");
        ModelOptions.Outcome model = specification.model().outcome();
        effectForestObstacle().ifPresent(reason -> refuseIf(model.builtForTheEffect(), model.setting(), reason));
    }

    /** Whether each contrast depends on one 0/1 exposure, as the effect forest and the effect among the exposed need. */
    private boolean oneBinaryDecision() {
        return comparison.averagesWaves() || (cohort.protocol().singleAssignment() && comparison.binaryExposure());
    }

    private static void refuseIf(boolean given, String setting, String reason) {
        if (given) {
            throw new UsageException(setting + " has no meaning for this question: " + reason + ". Leave it out.");
        }
    }
}

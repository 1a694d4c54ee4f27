package tauflow.estimand.regimes;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Checks;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.estimand.Estimand;
import tauflow.estimand.SensitivityReview;
import tauflow.regime.Regime;

/** Which settings have a meaning for a comparison of regimes, and what its analyst should be told. */
final class RegimeReview {
    private final Cohort cohort;
    private final Specification specification;
    private final Question question;
    private final Comparison comparison;

    RegimeReview(Cohort cohort, Specification specification, Comparison comparison) {
        this.cohort = cohort;
        this.specification = specification;
        this.comparison = comparison;
        question = specification.question();
    }

    /** Why a parameter has no meaning here, if it has none. */
    Optional<String> obstacle(Parameter parameter) {
        boolean survivors = comparison.target() == Measure.ALWAYS_SURVIVORS;
        String instead = comparison.target() == Measure.RISK ? "the outcome is an event" : "the question is survival";
        Optional<String> notBinary =
                unless(comparison.binaryExposure(), "it is for an exposure that is 0 or 1 (see codes.exposed)");
        Optional<String> nobodyDies =
                unless(question.competing() == Question.Competing.KEPT, "estimand.competing: removed lets nobody die");
        return switch (parameter) {
            case UNMEASURED_CONFOUNDING ->
                unless(survivors, "it shifts a measured outcome, and " + instead)
                        .or(() -> notBinary);
            case DROPOUT_SHIFT ->
                unless(comparison.target() != Measure.ALIVE, "it shifts an outcome, and " + instead)
                        .or(() -> unless(
                                !SensitivityReview.dropoutUnknown(cohort),
                                SensitivityReview.unknownDropout(cohort)
                                        + " (if they were alive, set policies.unknown_vital_status: alive)"));
            case SURVIVOR_DIFFERENCE, MONOTONICITY ->
                unless(survivors, "it is about always-survivors' outcomes, and " + instead);
            case EXPOSURE_AMONG_DEAD ->
                unless(
                                cohort.protocol().order() == Protocol.Order.SAME_WAVE,
                                "it needs estimand.exposure_acts: same_wave, as otherwise the exposure of those who die is known")
                        .or(() -> notBinary)
                        .or(() -> unless(
                                madeOf(Regime.Fixed.class, Regime.Sequence.class),
                                "it needs regimes of 0s and 1s alone"))
                        .or(() -> nobodyDies);
            case MORTALITY_CONFOUNDING -> notBinary.or(() -> nobodyDies);
        };
    }

    /** Whether the effect forest, and the effect among the exposed, can be had. */
    boolean binaryAssignment() {
        return cohort.protocol().singleAssignment() && comparison.binaryExposure();
    }

    void refuseImpossible() {
        for (Parameter parameter : Parameter.values()) {
            obstacle(parameter)
                    .ifPresent(reason -> refuseIf(
                            specification.sensitivity().sets(parameter), "sensitivity." + parameter.key(), reason));
        }
        boolean survivors = comparison.target() == Measure.ALWAYS_SURVIVORS;
        refuseIf(
                specification.onset().isPresent(),
                "estimand.onset",
                "a regime such as [0, 1, 1] says when exposure begins");
        refuseIf(
                specification.overlap() == Specification.Overlap.RESTRICT,
                "overlap: restrict",
                "each regime's support is reported instead, and filters can narrow the population");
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
                question.survivalGiven() == Question.SurvivalGiven.RESPONSE,
                "estimand.survival_given: response",
                "regimes always take survival given the history");
        refuseIf(
                question.among() == Question.Among.EXPOSED
                        && !(binaryAssignment()
                                && madeOf(Regime.Fixed.class, Regime.Sequence.class, Regime.When.class)),
                "estimand.among: exposed",
                "with regimes it needs a single assignment that is 0 or 1 (see codes.exposed), and regimes that set it");
        effectForestObstacle()
                .ifPresent(reason -> refuseIf(
                        specification.model().outcome().builtForTheEffect(),
                        specification.model().outcome().setting(),
                        reason));
    }

    Optional<String> effectForestObstacle() {
        return unless(
                binaryAssignment() && comparison.target() != Measure.ALIVE,
                "with regimes it needs an outcome, and a single assignment that is 0 or 1 (see codes.exposed)");
    }

    Optional<String> correctionObstacle() {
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
                        comparison.vocabulary().kind() != Outline.ExposureKind.AMOUNT,
                        "it weighs those who followed a regime, and hardly anyone takes exactly a given amount")
                .or(() -> notStatic);
    }

    List<String> warnings(Followers followers, boolean binaryOutcome) {
        List<String> warnings = new ArrayList<>();
        int last = comparison.lastWave();
        if (last < cohort.lastWave()) {
            warnings.add("nobody's " + (comparison.target() == Measure.ALIVE ? "vital status" : "outcome")
                    + " is known after wave " + last + ", so the regimes are followed only that far");
        }
        // Hardly anyone takes exactly a given amount, and the models do not need them to.
        for (int k = 0;
                k < comparison.names().size() && comparison.vocabulary().kind() != Outline.ExposureKind.AMOUNT;
                k++) {
            List<Integer> counts = followers.counts(k);
            // With no regimes in the file, a name is a value of the data, and a rare one could point to a person.
            String name =
                    question.regimes().isEmpty() && !comparison.binaryExposure() && counts.get(0) < Checks.FEWEST_PEOPLE
                            ? "of a rare value"
                            : Text.brief(comparison.names().get(k));
            comparison.setWaves().stream()
                    .filter(j -> counts.get(j) < Estimand.FEW_PEOPLE)
                    .findFirst()
                    .ifPresent(
                            j -> warnings.add(
                                    "few followers: "
                                            + (counts.get(j) == 0 ? "nobody" : "only " + Text.people(counts.get(j)))
                                            + " followed the regime " + name + " through wave " + j
                                            + ", so from there its course rests on the models and not on anyone who lived it; a regime nearer to what people did, or fewer waves, is better supported"));
        }
        boolean deaths = cohort.anyone(Status.DEAD);
        new EventCounts(cohort, comparison, followers).warning(binaryOutcome).ifPresent(warnings::add);
        Sensitivity sensitivity = specification.sensitivity();
        SensitivityReview.idle(
                        sensitivity,
                        Parameter.UNMEASURED_CONFOUNDING,
                        last,
                        comparison.waves()::contains,
                        "it is zero at every wave with an outcome")
                .ifPresent(warnings::add);
        SensitivityReview.idle(
                        sensitivity,
                        Parameter.DROPOUT_SHIFT,
                        last,
                        j -> comparison.waves().contains(j) && SensitivityReview.dropoutsSinceOutcome(cohort, j),
                        "nobody drops out alive before an outcome at which it is set")
                .ifPresent(warnings::add);
        if (deaths) {
            SensitivityReview.idle(
                            sensitivity,
                            Parameter.MORTALITY_CONFOUNDING,
                            last,
                            j -> comparison.setWaves().contains(j - 1),
                            "it acts on survival at the wave after one whose exposure the regimes set, and is set at no such wave")
                    .ifPresent(warnings::add);
        }
        Stream.of(
                        Parameter.SURVIVOR_DIFFERENCE,
                        Parameter.EXPOSURE_AMONG_DEAD,
                        Parameter.MONOTONICITY,
                        Parameter.MORTALITY_CONFOUNDING)
                .forEach(parameter -> SensitivityReview.idle(sensitivity, parameter, last, j -> deaths, "nobody dies")
                        .ifPresent(warnings::add));
        if (deaths && question.strata() == Question.Strata.OVERALL) {
            SensitivityReview.idle(
                            sensitivity,
                            Parameter.MONOTONICITY,
                            last,
                            j -> sensitivity.sets(Parameter.SURVIVOR_DIFFERENCE),
                            "with estimand.strata: overall it acts only through survivor_difference, and on the bounds")
                    .ifPresent(warnings::add);
        }
        if (!deaths && question.competing() == Question.Competing.REMOVED) {
            warnings.add("estimand.competing: removed has no effect, as nobody dies");
        }
        return warnings;
    }

    private boolean madeOf(Class<?>... kinds) {
        return comparison.regimes().stream()
                .flatMap(Regime::parts)
                .allMatch(part -> List.of(kinds).contains(part.getClass()));
    }

    private static Optional<String> unless(boolean holds, String reason) {
        return holds ? Optional.empty() : Optional.of(reason);
    }

    private static void refuseIf(boolean given, String setting, String reason) {
        if (given) {
            throw new UsageException(setting + " has no meaning for this question: " + reason + ". Leave it out.");
        }
    }
}

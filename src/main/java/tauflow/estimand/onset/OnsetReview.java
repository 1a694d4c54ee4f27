package tauflow.estimand.onset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.error.UsageException;
import tauflow.estimand.Estimand;
import tauflow.estimand.SensitivityReview;

/** What is refused, and what is warned of, where the question is the effect of first exposure. */
final class OnsetReview {
    private static final String HISTORY = "estimand.survival_given: history";

    private final Cohort cohort;
    private final Specification specification;
    private final Sensitivity sensitivity;
    private final OnsetContrasts contrasts;
    private final boolean givenHistory;

    OnsetReview(Cohort cohort, Specification specification, OnsetContrasts contrasts) {
        this.cohort = cohort;
        this.specification = specification;
        this.contrasts = contrasts;
        sensitivity = specification.sensitivity();
        givenHistory = specification.question().survivalGiven() == Question.SurvivalGiven.HISTORY;
    }

    /** Why a parameter has no meaning here, if it has none. */
    Optional<String> obstacle(Parameter parameter) {
        if (parameter == Parameter.MORTALITY_CONFOUNDING && !givenHistory) {
            return Optional.of(
                    "acts on everyone's survival, and the paper's form takes the seen as alive whatever their exposure; set "
                            + HISTORY);
        }
        boolean throughUnseen = parameter == Parameter.DROPOUT_SHIFT
                || (!givenHistory
                        && (parameter == Parameter.SURVIVOR_DIFFERENCE || parameter == Parameter.EXPOSURE_AMONG_DEAD));
        if (!throughUnseen || !SensitivityReview.dropoutUnknown(cohort)) {
            return Optional.empty();
        }
        return Optional.of("acts only through people who were not seen, but " + SensitivityReview.unknownDropout(cohort)
                + ". If those people were alive, set policies.unknown_vital_status: alive; otherwise leave out dropout_shift"
                + (givenHistory
                        ? ""
                        : ", and either survivor_difference and exposure_among_dead too, or set " + HISTORY
                                + " to let those two act"));
    }

    void refuseImpossible() {
        for (Parameter parameter : Parameter.values()) {
            Optional<String> obstacle = obstacle(parameter);
            if (obstacle.isPresent() && sensitivity.sets(parameter)) {
                throw new UsageException("sensitivity." + parameter.key() + " " + obstacle.get());
            }
        }
        Question question = specification.question();
        if (question.reference() != null
                || question.from().isPresent()
                || question.deathValue().isPresent()
                || question.competing() != Question.Competing.KEPT) {
            throw new UsageException(
                    "estimand.reference, from, death_value and competing need regimes, as in regimes: {always: 1, never: 0}");
        }
    }

    boolean survivalDiffers() {
        return cohort.anyone(Status.DEAD)
                && (contrasts.lasting()
                        || Stream.of(
                                        Parameter.EXPOSURE_AMONG_DEAD,
                                        Parameter.MORTALITY_CONFOUNDING,
                                        Parameter.MONOTONICITY)
                                .anyMatch(sensitivity::sets));
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        contrasts.omitted().forEach(reason -> warnings.add(reason + ": it is left out of τ"));
        for (Outline.Contrast contrast : contrasts.outline()) {
            if (Math.min(contrast.exposed(), contrast.unexposed()) < Estimand.FEW_PEOPLE) {
                warnings.add("few " + (contrast.exposed() <= contrast.unexposed() ? "exposed" : "unexposed")
                        + " at wave " + contrast.wave() + ": its contrast rests on " + contrast.exposed()
                        + " exposed and " + contrast.unexposed()
                        + " unexposed people, so the prior pulls its effect toward zero");
            }
        }
        if (specification.sensitivityAnalysis() && SensitivityReview.dropoutUnknown(cohort)) {
            warnings.add("the sensitivity analysis has no "
                    + (givenHistory
                            ? "curve for dropout_shift"
                            : "curves for dropout_shift, survivor_difference or exposure_among_dead")
                    + ", as " + SensitivityReview.unknownDropout(cohort) + " (see policies.unknown_vital_status)");
        }
        warnings.addAll(idleParameters());
        return warnings;
    }

    private List<String> idleParameters() {
        IntPredicate deaths = wave -> Arrays.asList(cohort.wave(wave).status()).contains(Status.DEAD);
        // In the paper's form, u reweighs those who are unseen and may or may not be alive.
        IntPredicate inDoubt = deaths.and(wave ->
                givenHistory || IntStream.rangeClosed(1, wave).anyMatch(j -> SensitivityReview.dropouts(cohort, j)));
        IntPredicate reweighs = wave -> SensitivityReview.set(sensitivity, Parameter.EXPOSURE_AMONG_DEAD, wave)
                || SensitivityReview.set(sensitivity, Parameter.MORTALITY_CONFOUNDING, wave);
        IntPredicate differs = wave -> wave > contrasts.onsetFor(wave)
                || (reweighs.test(wave) && IntStream.rangeClosed(1, wave).anyMatch(reweighs.and(inDoubt)));
        IntPredicate shifted =
                wave -> cohort.wave(wave).outcome().measured() && SensitivityReview.dropoutsSinceOutcome(cohort, wave);
        IntPredicate compared = contrasts.waves()::contains;
        return Stream.of(
                        idle(Parameter.UNMEASURED_CONFOUNDING, compared, "it is zero at every wave with a contrast"),
                        idle(Parameter.DROPOUT_SHIFT, shifted, "nobody drops out alive at a wave where it is set"),
                        idle(
                                Parameter.EXPOSURE_AMONG_DEAD,
                                inDoubt,
                                givenHistory
                                        ? "nobody has died at a wave where it is set"
                                        : "it acts only once there are both deaths and people who dropped out alive"
                                                + (cohort.anyone(Status.DEAD)
                                                        ? "; with " + HISTORY + " deaths are enough"
                                                        : "")),
                        idle(
                                Parameter.SURVIVOR_DIFFERENCE,
                                compared.and(differs),
                                "it acts only through exposure_among_dead, which is zero or has no effect"),
                        idle(Parameter.MONOTONICITY, compared.and(deaths), "nobody has died at a wave where it is set"),
                        idle(Parameter.MORTALITY_CONFOUNDING, deaths, "nobody has died at a wave where it is set"))
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<String> idle(Parameter parameter, IntPredicate actsAt, String reason) {
        return SensitivityReview.idle(sensitivity, parameter, contrasts.last(), actsAt, reason);
    }
}

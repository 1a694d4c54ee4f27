package tauflow.estimand.onset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Outline;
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
    private OnsetReview() {}

    static Set<Parameter> parameters(Cohort cohort) {
        return SensitivityReview.dropoutUnknown(cohort)
                ? EnumSet.of(Parameter.UNMEASURED_CONFOUNDING)
                : EnumSet.copyOf(Parameter.OF_THE_PAPER);
    }

    static void refuseImpossible(Cohort cohort, Specification specification) {
        for (Parameter parameter : Parameter.values()) {
            if (specification.sensitivity().sets(parameter)
                    && !parameters(cohort).contains(parameter)) {
                throw new UsageException(
                        "sensitivity." + parameter.key()
                                + " acts only through people who were not seen, but nobody is known to have dropped out alive, while some vital statuses are unknown. If those people were alive, set policies.unknown_vital_status: alive; otherwise leave out dropout_shift, survivor_difference and exposure_among_dead");
            }
        }
    }

    static List<String> warnings(Cohort cohort, Specification specification, OnsetContrasts contrasts) {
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
            warnings.add(
                    "the sensitivity analysis has no curves for dropout_shift, survivor_difference or exposure_among_dead, as nobody is known to have dropped out alive (see policies.unknown_vital_status)");
        }
        warnings.addAll(idleParameters(cohort, specification.sensitivity(), contrasts));
        return warnings;
    }

    private static List<String> idleParameters(Cohort cohort, Sensitivity sensitivity, OnsetContrasts contrasts) {
        int last = contrasts.last();
        IntPredicate dropouts = wave -> SensitivityReview.dropouts(cohort, wave);
        // u reweighs those who are unseen and may or may not be alive.
        IntPredicate inDoubt = wave -> IntStream.rangeClosed(1, wave).anyMatch(dropouts)
                && Arrays.asList(cohort.wave(wave).status()).contains(Status.DEAD);
        IntPredicate reweighs = wave -> SensitivityReview.set(sensitivity, Parameter.EXPOSURE_AMONG_DEAD, wave);
        IntPredicate survivalDiffers = wave -> wave > contrasts.onsetFor(wave)
                || (reweighs.test(wave) && IntStream.rangeClosed(1, wave).anyMatch(reweighs.and(inDoubt)));
        IntPredicate shifted =
                wave -> cohort.wave(wave).outcome().measured() && SensitivityReview.dropoutsSinceOutcome(cohort, wave);
        return Stream.of(
                        SensitivityReview.idle(
                                sensitivity,
                                Parameter.UNMEASURED_CONFOUNDING,
                                last,
                                contrasts.waves()::contains,
                                "it is zero at every wave with a contrast"),
                        SensitivityReview.idle(
                                sensitivity,
                                Parameter.DROPOUT_SHIFT,
                                last,
                                shifted,
                                "nobody drops out alive at a wave where it is set"),
                        SensitivityReview.idle(
                                sensitivity,
                                Parameter.EXPOSURE_AMONG_DEAD,
                                last,
                                inDoubt,
                                "it acts only once there are both deaths and people who dropped out alive"),
                        SensitivityReview.idle(
                                sensitivity,
                                Parameter.SURVIVOR_DIFFERENCE,
                                last,
                                wave -> contrasts.waves().contains(wave) && survivalDiffers.test(wave),
                                "it acts only through exposure_among_dead, which is zero or has no effect"))
                .flatMap(Optional::stream)
                .toList();
    }
}

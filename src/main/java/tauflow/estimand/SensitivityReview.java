package tauflow.estimand;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Cohort;
import tauflow.cohort.Fates;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Text;

/** Holds the sensitivity parameters against what a cohort knows of its unseen. */
@Internal
public final class SensitivityReview {
    private static final double NEARLY_ALL = 0.8;

    private SensitivityReview() {}

    /**
     * Whether some people just vanish, while nobody, or almost nobody, is known to have dropped out alive. Where follow-up
     * has a recorded end, any number may be censored beside a few real dropouts.
     */
    public static boolean dropoutUnknown(Cohort cohort) {
        Fates leavers = Fates.ofLeavers(cohort);
        return leavers.unknown() > 0
                && (leavers.alive() == 0
                        || (leavers.shareUnknown() > NEARLY_ALL
                                && !cohort.times().death().given()));
    }

    /** That finding, in words. */
    public static String unknownDropout(Cohort cohort) {
        Fates leavers = Fates.ofLeavers(cohort);
        return leavers.alive() == 0
                ? "nobody is known to have dropped out alive, while some vital statuses are unknown"
                : "almost nobody is known to have dropped out alive: " + Text.people(leavers.alive()) + ", against "
                        + Text.people(leavers.unknown()) + " of unknown vital status";
    }

    /** Whether anyone who was seen at the wave before drops out alive at this one. */
    public static boolean dropouts(Cohort cohort, int wave) {
        return cohort.where(p -> cohort.wave(wave - 1).seen(p)
                                && cohort.wave(wave).status()[p] == Status.ALIVE_UNSEEN)
                        .length
                > 0;
    }

    /** Whether anyone has dropped out alive since the last outcome before this wave's, and so would get γ here. */
    public static boolean dropoutsSinceOutcome(Cohort cohort, int wave) {
        // In interval rows a wave's outcome comes before its dropout.
        int lag = cohort.protocol().order() == Protocol.Order.INTERVAL ? 1 : 0;
        int previous = IntStream.range(0, wave)
                .filter(j -> cohort.wave(j).outcome().measured())
                .max()
                .orElse(0);
        return IntStream.rangeClosed(Math.max(1, previous + 1 - lag), wave - lag)
                .anyMatch(j -> dropouts(cohort, j));
    }

    public static boolean set(Sensitivity sensitivity, Parameter parameter, int wave) {
        return !new Sensitivity.Belief(List.of(sensitivity.belief(parameter).at(wave)), false)
                .always(parameter.neutralValue());
    }

    /** Says so if a parameter is set, but not at any wave where it acts. */
    public static Optional<String> idle(
            Sensitivity sensitivity, Parameter parameter, int lastWave, IntPredicate actsAt, String reason) {
        boolean idle = sensitivity.sets(parameter)
                && IntStream.rangeClosed(1, lastWave).noneMatch(j -> set(sensitivity, parameter, j) && actsAt.test(j));
        return idle ? Optional.of("sensitivity." + parameter.key() + " has no effect: " + reason) : Optional.empty();
    }
}

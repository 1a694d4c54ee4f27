package tauflow.question.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Measure;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Fates;
import tauflow.cohort.Filter;
import tauflow.cohort.Protocol;
import tauflow.cohort.Status;
import tauflow.cohort.Text;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.regime.Decision;
import tauflow.regime.Regime;
import tauflow.simulator.Attrition;

/** Checks the sensitivity parameters against a comparison, and against what is known of dropouts' vital status. */
final class SensitivityReview {
    private static final double NEARLY_ALL = 0.8;
    private static final String HISTORY = "estimand.survival_given: history";

    private final Cohort cohort;
    private final Specification specification;
    private final Sensitivity sensitivity;
    private final Comparison comparison;
    private final Form form;
    /** Whether survival has the paper's form, in which only people who were not seen can have died. */
    private final boolean throughUnseen;

    private final Optional<String> unknownDropout;

    SensitivityReview(Cohort cohort, Specification specification, Comparison comparison, Form form) {
        this.cohort = cohort;
        this.specification = specification;
        this.comparison = comparison;
        this.form = form;
        sensitivity = specification.sensitivity();
        throughUnseen = form.attrition() == Attrition.GIVEN_RESPONSE;
        unknownDropout = unknownDropout(cohort);
    }

    /** Why a parameter has no meaning here, if it has none. */
    Optional<String> obstacle(Parameter parameter) {
        boolean survivors = comparison.target() == Measure.ALWAYS_SURVIVORS;
        String instead = comparison.target() == Measure.RISK ? "the outcome is an event" : "the question is survival";
        Optional<String> notSurvivors = unless(survivors, "it is about always-survivors' outcomes, and " + instead);
        Optional<String> notBinary = severalExposures()
                .or(() ->
                        unless(comparison.binaryExposure(), "it is for an exposure that is 0 or 1 (see codes.exposed)"))
                .or(() -> unless(
                        comparison.regimes().stream()
                                .flatMap(Regime::parts)
                                .flatMap(part -> part.conditions().stream())
                                .noneMatch(this::onNaturalValue),
                        "it is not derived for a condition on the natural value"));
        Optional<String> nobodyDies = unless(!form.deathRemoved(), "estimand.competing: removed lets nobody die");
        Optional<String> noDropouts =
                unknownDropout.map(finding -> "it acts only through people who were not seen, but " + finding
                        + " (if they were alive, set policies.unknown_vital_status: alive"
                        + (parameter == Parameter.DROPOUT_SHIFT ? ")" : "; with " + HISTORY + " it acts on everyone)"));
        Optional<String> noUnseen = noDropouts.filter(reason -> throughUnseen);
        return switch (parameter) {
            case UNMEASURED_CONFOUNDING ->
                unless(survivors, "it shifts a measured outcome, and " + instead)
                        .or(() -> notBinary);
            case DROPOUT_SHIFT ->
                unless(comparison.target() != Measure.ALIVE, "it shifts an outcome, and " + instead)
                        .or(() -> noDropouts);
            case SURVIVOR_DIFFERENCE -> notSurvivors.or(() -> noUnseen);
            case MONOTONICITY -> notSurvivors;
            case EXPOSURE_AMONG_DEAD ->
                unless(
                                cohort.protocol().order() == Protocol.Order.SAME_WAVE,
                                "it needs estimand.exposure_acts: same_wave, as otherwise the exposure of those who die is known")
                        .or(() -> notBinary)
                        .or(() -> unless(
                                comparison.madeOf(Regime.Fixed.class, Regime.Sequence.class),
                                "it needs regimes of 0s and 1s alone"))
                        .or(() -> nobodyDies)
                        .or(() -> noUnseen);
            case MORTALITY_CONFOUNDING ->
                notBinary
                        .or(() -> nobodyDies)
                        .or(() -> unless(
                                !throughUnseen,
                                "it acts on everyone's survival, and the paper's form counts people who were seen as alive whatever their exposure (set "
                                        + HISTORY + " to use it)"));
        };
    }

    /** Why γ cannot differ by the exposure at dropout, if it is asked to and cannot. */
    Optional<String> obstacleByExposure() {
        Set<String> words =
                sensitivity.belief(Parameter.DROPOUT_SHIFT).byExposure().keySet();
        return words.isEmpty()
                ? Optional.empty()
                : severalExposures()
                        .or(() -> unless(
                                !comparison.exposureIsAmount(), "it is for an exposure that is 0 or 1, or a category"))
                        .or(() -> unless(
                                comparison.parting().isPresent(),
                                "in the effect at the wave of onset, everyone who drops out is still unexposed"))
                        .or(() -> unless(
                                words.stream()
                                                .map(comparison.vocabulary()::value)
                                                .distinct()
                                                .count()
                                        == words.size(),
                                "it names one value of the exposure twice"));
    }

    private Optional<String> severalExposures() {
        return unless(comparison.exposures().size() == 1, "it is not derived for several exposures");
    }

    private boolean onNaturalValue(Filter condition) {
        return condition.column().equals(Decision.NATURAL)
                && Stream.concat(cohort.baseline().stream(), cohort.wave(0).columns())
                        .noneMatch(column -> column.name().equals(Decision.NATURAL));
    }

    private boolean measured(int wave) {
        return cohort.wave(wave).outcomes().get(comparison.outcome()).measured();
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        unknownDropout
                .filter(finding -> specification.sensitivityAnalysis() && comparison.target() != Measure.ALIVE)
                .ifPresent(finding -> warnings.add("the sensitivity analysis has no "
                        + (throughUnseen
                                ? "curves for dropout_shift, survivor_difference or exposure_among_dead"
                                : "curve for dropout_shift")
                        + ", as " + finding + " (see policies.unknown_vital_status)"));
        Arrays.stream(Parameter.values())
                .filter(sensitivity::sets)
                .forEach(parameter -> whyIdle(parameter)
                        .ifPresent(reason ->
                                warnings.add("sensitivity." + parameter.key() + " has no effect: " + reason)));
        return warnings;
    }

    /** Why a parameter acts at none of the waves where it is set, if so. */
    private Optional<String> whyIdle(Parameter parameter) {
        IntPredicate compared = comparison.waves()::contains;
        BiFunction<IntPredicate, String, Optional<String>> needs = (actsAt, reason) -> unless(
                IntStream.rangeClosed(1, comparison.lastWave()).anyMatch(j -> set(parameter, j) && actsAt.test(j)),
                reason);
        Optional<String> noDeaths = needs.apply(
                this::deaths, cohort.anyone(Status.DEAD) ? "nobody has died at a wave where it is set" : "nobody dies");
        return switch (parameter) {
            case UNMEASURED_CONFOUNDING -> needs.apply(compared, "it is zero at every wave with a contrast");
            case DROPOUT_SHIFT ->
                needs.apply(
                        j -> measured(j) && dropoutsSinceOutcome(j),
                        "nobody drops out alive before an outcome at which it is set");
            case EXPOSURE_AMONG_DEAD ->
                noDeaths.or(() -> needs.apply(
                        this::deathInDoubt,
                        "it acts only once there are both deaths and people who dropped out alive; with " + HISTORY
                                + " deaths are enough"));
            case SURVIVOR_DIFFERENCE ->
                noDeaths.or(() -> needs.apply(
                        compared.and(this::survivalDiffers),
                        "it acts only through exposure_among_dead, which is zero or has no effect"));
            case MONOTONICITY ->
                noDeaths.or(() -> unless(
                        comparison.averagesWaves()
                                || form.stratified()
                                || sensitivity.sets(Parameter.SURVIVOR_DIFFERENCE),
                        "with estimand.strata: overall it acts only through survivor_difference, and on the bounds"));
            case MORTALITY_CONFOUNDING ->
                noDeaths.or(
                        () -> needs.apply(
                                j -> comparison.averagesWaves()
                                        || comparison.setWaves().contains(j - 1),
                                "it acts on survival at the wave after one whose exposure the regimes set, and is set at no such wave"));
        };
    }

    private boolean deaths(int wave) {
        return Arrays.asList(cohort.wave(wave).status()).contains(Status.DEAD);
    }

    /** In the paper's form, u reweighs only those who are unseen and may or may not be alive. */
    private boolean deathInDoubt(int wave) {
        return deaths(wave) && (!throughUnseen || IntStream.rangeClosed(1, wave).anyMatch(this::dropouts));
    }

    private boolean survivalDiffers(int wave) {
        IntPredicate reweighs = j -> set(Parameter.EXPOSURE_AMONG_DEAD, j) || set(Parameter.MORTALITY_CONFOUNDING, j);
        return !comparison.averagesWaves()
                || wave > comparison.partingFor(wave)
                || (reweighs.test(wave) && IntStream.rangeClosed(1, wave).anyMatch(reweighs.and(this::deathInDoubt)));
    }

    /** Whether anyone who was seen at the wave before drops out alive at this one. */
    private boolean dropouts(int wave) {
        return cohort.where(p -> cohort.wave(wave - 1).seen(p)
                                && cohort.wave(wave).status()[p] == Status.ALIVE_UNSEEN)
                        .length
                > 0;
    }

    /** Whether anyone has dropped out alive since the last outcome before this wave's, and so would get γ here. */
    private boolean dropoutsSinceOutcome(int wave) {
        // In interval rows a wave's outcome comes before its dropout.
        int lag = cohort.protocol().order() == Protocol.Order.INTERVAL ? 1 : 0;
        int previous = IntStream.range(0, wave).filter(j -> measured(j)).max().orElse(0);
        return IntStream.rangeClosed(Math.max(1, previous + 1 - lag), wave - lag)
                .anyMatch(this::dropouts);
    }

    private boolean set(Parameter parameter, int wave) {
        return sensitivity
                .belief(parameter)
                .parts()
                .anyMatch(part ->
                        !new Sensitivity.Belief(List.of(part.at(wave)), false).always(parameter.neutralValue()));
    }

    /**
     * Warns if some people leave with unknown vital status, while nobody, or almost nobody, is known to have dropped
     * out alive. Where follow-up has a recorded end, any number may be censored beside a few real dropouts.
     */
    private static Optional<String> unknownDropout(Cohort cohort) {
        Fates leavers = Fates.ofLeavers(cohort);
        if (leavers.alive() == 0) {
            return unless(
                    leavers.unknown() == 0,
                    "nobody is known to have dropped out alive, while some vital statuses are unknown");
        }
        return unless(
                leavers.shareUnknown() <= NEARLY_ALL || cohort.times().death().given(),
                "almost nobody is known to have dropped out alive: " + Text.people(leavers.alive()) + ", against "
                        + Text.people(leavers.unknown()) + " of unknown vital status");
    }

    static Optional<String> unless(boolean holds, String reason) {
        return holds ? Optional.empty() : Optional.of(reason);
    }
}

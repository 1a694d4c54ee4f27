package tauflow.causal;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Protocol;

/**
 * What an {@link AnalysisPlan} compares, in the same terms for every question. The paper's regimes are {@code exposed}
 * and {@code unexposed}.
 *
 * @param regimes each but the reference has a contrast with it, and the first of those gives τ
 * @param target what τ measures
 * @param waves those at which the target is compared
 * @param from the first wave that regimes set
 * @param averaged whether τ averages its waves, each by the share alive either way, and is not the last one's value
 * @param firstExposure whether everyone starts unexposed, and exposure is permanent and assumed to save no life
 * @param sequential whether each wave is a trial of its own, among those still unexposed
 * @param givenHistory whether always-survivors are found within each history, and not overall
 * @param survivalGivenHistory whether u acts on everyone, and not only through people who were not seen
 * @param withinOverlap whether only pseudo-people with a propensity seen in both groups count
 */
@Internal
public record PlannedComparison(
        List<Outline.Arm> regimes,
        String reference,
        Measure target,
        List<Integer> waves,
        int from,
        boolean averaged,
        boolean firstExposure,
        boolean sequential,
        Protocol.Order order,
        boolean singleAssignment,
        Outline.ExposureKind exposureKind,
        boolean givenHistory,
        boolean survivalGivenHistory,
        boolean amongExposed,
        boolean withinOverlap,
        boolean deathRemoved,
        @Nullable Double deathValue,
        Interventions interventions) {
    /**
     * States a question in these terms.
     *
     * @param named null where the analysis names no regimes, and so has the paper's
     */
    public static PlannedComparison of(
            Outline.@Nullable Regimes named,
            List<Outline.Contrast> contrasts,
            Question question,
            OptionalInt onset,
            Specification.Overlap overlap) {
        boolean paper = named == null;
        Outline.Regimes regimes = named == null ? firstExposure(contrasts, question, onset) : named;
        return new PlannedComparison(
                regimes.arms(),
                regimes.reference(),
                regimes.target(),
                contrasts.stream().map(Outline.Contrast::wave).toList(),
                regimes.from(),
                paper,
                paper,
                paper && onset.isEmpty(),
                regimes.order(),
                regimes.singleAssignment(),
                regimes.exposureKind(),
                regimes.givenHistory(),
                !paper || question.survivalGiven() == Question.SurvivalGiven.HISTORY,
                question.among() == Question.Among.EXPOSED,
                overlap == Specification.Overlap.RESTRICT,
                question.competing() == Question.Competing.REMOVED,
                question.deathValue().isPresent() ? question.deathValue().getAsDouble() : null,
                regimes.interventions());
    }

    private static Outline.Regimes firstExposure(
            List<Outline.Contrast> contrasts, Question question, OptionalInt onset) {
        String when = onset.isPresent()
                ? "at wave " + onset.getAsInt() + ", and from then on"
                : "at the wave that is compared";
        return new Outline.Regimes(
                List.of(
                        arm(Series.EXPOSED, "first exposed " + when, contrasts, Outline.Contrast::exposed),
                        arm(
                                Series.UNEXPOSED,
                                "unexposed up to the wave that is compared",
                                contrasts,
                                Outline.Contrast::unexposed)),
                Series.UNEXPOSED,
                Measure.ALWAYS_SURVIVORS,
                onset.orElse(1),
                Protocol.Order.SAME_WAVE,
                false,
                Outline.ExposureKind.BINARY,
                question.strata() == Question.Strata.GIVEN_HISTORY);
    }

    private static Outline.Arm arm(
            String name, String words, List<Outline.Contrast> contrasts, ToIntFunction<Outline.Contrast> people) {
        int[] followers = IntStream.rangeClosed(
                        0,
                        contrasts.stream()
                                .mapToInt(Outline.Contrast::wave)
                                .max()
                                .orElse(0))
                .map(wave -> -1)
                .toArray();
        contrasts.forEach(contrast -> followers[contrast.wave()] = people.applyAsInt(contrast));
        return new Outline.Arm(name, words, IntStream.of(followers).boxed().toList());
    }

    public Outline.Arm regime(String name) {
        return regimes.stream()
                .filter(arm -> arm.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The names of the regimes that have a contrast with the reference, τ's first. */
    public List<String> compared() {
        return regimes.stream()
                .map(Outline.Arm::name)
                .filter(name -> !name.equals(reference))
                .toList();
    }

    public int lastWave() {
        return waves.get(waves.size() - 1);
    }

    /** The wave of τ; null where it is pooled over waves. */
    public @Nullable Integer tauWave() {
        return averaged ? null : lastWave();
    }

    /** The waves compared at which a first exposure begins. */
    public List<Integer> onsets() {
        return waves.stream()
                .filter(wave -> firstExposure && (sequential || wave == from))
                .toList();
    }
}

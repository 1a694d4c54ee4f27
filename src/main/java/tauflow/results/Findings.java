package tauflow.results;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_EMPTY;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Question;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/**
 * What a version's draws say. Without draws, all is null or empty.
 *
 * @param answer the result in words, once the version is complete
 */
public record Findings(
        @JsonInclude @Nullable Tau tau,
        @JsonInclude @Nullable Estimate meanExposed,
        @JsonInclude @Nullable Estimate meanUnexposed,
        @Nullable Estimate riskRatio,
        @Nullable EffectBounds bounds,
        @Nullable OtherStrata otherStrata,
        @Nullable String answer,
        List<WaveEffect> waves,
        @JsonInclude(NON_EMPTY) List<RegimeResults.Course> regimes,
        @JsonInclude(NON_EMPTY) List<RegimeResults.Contrast> contrasts,
        @JsonInclude(NON_EMPTY) List<Subgrouping> subgroups,
        @Nullable SensitivityResults sensitivityAnalysis,
        @Nullable Histogram posterior,
        @Nullable CheckResults checks,
        @Internal @JsonInclude(NON_EMPTY) List<OtherOutcome> otherOutcomes) {

    /** Of one outcome. */
    public Findings(
            @Nullable Tau tau,
            @Nullable Estimate meanExposed,
            @Nullable Estimate meanUnexposed,
            @Nullable Estimate riskRatio,
            @Nullable EffectBounds bounds,
            @Nullable OtherStrata otherStrata,
            @Nullable String answer,
            List<WaveEffect> waves,
            List<RegimeResults.Course> regimes,
            List<RegimeResults.Contrast> contrasts,
            List<Subgrouping> subgroups,
            @Nullable SensitivityResults sensitivityAnalysis,
            @Nullable Histogram posterior,
            @Nullable CheckResults checks) {
        this(
                tau,
                meanExposed,
                meanUnexposed,
                riskRatio,
                bounds,
                otherStrata,
                answer,
                waves,
                regimes,
                contrasts,
                subgroups,
                sensitivityAnalysis,
                posterior,
                checks,
                List.of());
    }

    /** An outcome that τ does not describe, with all that a summary has of the one that it does. */
    @Internal
    public record OtherOutcome(AnalysisSummary.Estimand estimand, PlannedComparison comparison, Findings findings) {}

    @Internal
    public Findings with(List<OtherOutcome> others) {
        return new Findings(
                tau,
                meanExposed,
                meanUnexposed,
                riskRatio,
                bounds,
                otherStrata,
                answer,
                waves,
                regimes,
                contrasts,
                subgroups,
                sensitivityAnalysis,
                posterior,
                checks,
                others);
    }

    public static final Findings NONE = new Findings(
            null, null, null, null, null, null, null, List.of(), List.of(), List.of(), List.of(), null, null, null);

    public record Tau(
            @JsonUnwrapped Estimate estimate, @JsonUnwrapped Diagnostics diagnostics, double probabilityNegative) {
        Tau withMoments(double mean, double sd) {
            Estimate moved = new Estimate(mean, sd, estimate.median(), estimate.lower(), estimate.upper());
            return new Tau(moved, diagnostics, probabilityNegative);
        }
    }

    /**
     * τ under the form of strata that the analysis did not choose, over the draws that carry checks.
     *
     * @param difference from the analysis's own τ in those same draws
     * @param differs whether that is over τ's posterior sd
     */
    public record OtherStrata(Question.Strata strata, Estimate tau, Estimate difference, boolean differs) {}

    /** The contrast at one wave, and how many people were seen on each side of it. */
    public record WaveEffect(
            int wave,
            String label,
            int exposed,
            int unexposed,
            Estimate effect,
            Estimate meanExposed,
            Estimate meanUnexposed,
            Estimate survivalExposed,
            Estimate survivalUnexposed,
            Estimate shareKept,
            Estimate residualSd,
            @Nullable EffectBounds bounds) {}

    public record Subgrouping(String column, List<Level> levels, List<LevelDifference> differences) {}

    public record Level(String level, int people, Estimate tau) {}

    public record LevelDifference(String level, String reference, Estimate difference) {}

    /** The shares of the draws in bins of one width. */
    public record Histogram(double from, double width, List<Float> shares) {}

    /** Without the parts that grow with the study. */
    public Findings headline() {
        return new Findings(
                tau,
                meanExposed,
                meanUnexposed,
                riskRatio,
                bounds,
                otherStrata,
                answer,
                List.of(),
                regimes.stream()
                        .map(one -> new RegimeResults.Course(one.name(), one.words(), List.of(), List.of()))
                        .toList(),
                contrasts.stream()
                        .map(one -> new RegimeResults.Contrast(one.regime(), one.reference(), List.of()))
                        .toList(),
                List.of(),
                null,
                null,
                null,
                otherOutcomes.stream()
                        .map(other -> new OtherOutcome(
                                other.estimand(),
                                other.comparison(),
                                other.findings().headline()))
                        .toList());
    }

    Findings with(@Nullable Tau otherTau, @Nullable String words) {
        return new Findings(
                otherTau,
                meanExposed,
                meanUnexposed,
                riskRatio,
                bounds,
                otherStrata,
                words,
                waves,
                regimes,
                contrasts,
                subgroups,
                sensitivityAnalysis,
                posterior,
                checks,
                otherOutcomes);
    }

    @Internal
    public Findings answered(String words) {
        return with(tau, words);
    }
}

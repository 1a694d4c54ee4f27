package tauflow.results;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Flow;
import tauflow.cohort.Protocol;
import tauflow.results.Findings.Tau;

/**
 * All of {@code summary.json}, for a version in any state. A number that could not be computed is NaN.
 *
 * @param estimand null until the aggregator has read the version, like the cohort, models and provenance
 * @param plan null also in a summary that was cut to its headline, or that release 0.3 or an earlier one began
 */
public record AnalysisSummary(
        String name,
        int version,
        @JsonUnwrapped Status status,
        @Nullable Estimand estimand,
        @JsonUnwrapped Findings findings,
        @Nullable Flow cohort,
        @Nullable ModelCounts models,
        List<String> warnings,
        @Nullable Provenance provenance,
        @Internal @Nullable AnalysisPlan plan) {
    /** With no plan. */
    public AnalysisSummary(
            String name,
            int version,
            Status status,
            @Nullable Estimand estimand,
            Findings findings,
            @Nullable Flow cohort,
            @Nullable ModelCounts models,
            List<String> warnings,
            @Nullable Provenance provenance) {
        this(name, version, status, estimand, findings, cohort, models, warnings, provenance, null);
    }

    /**
     * A version's state and progress.
     *
     * @param badData of a failed version, whether its data were the cause
     */
    public record Status(
            State state,
            int draws,
            @Nullable Integer drawsPlanned,
            @Nullable String error,
            @Nullable Boolean badData,
            @Nullable Progress progress) {}

    /** The shares done. */
    public record Progress(double burnIn, double draws) {}

    /**
     * What is estimated.
     *
     * @param outcome null where the question is survival
     * @param exposedAs the exposed value in words; null for an amount or a category, and before release 0.3
     * @param measure what τ is a difference in, such as "mean memory"; null before release 0.3
     * @param comparison null unless regimes are compared
     */
    public record Estimand(
            Kind kind,
            String exposure,
            @Nullable String outcome,
            Scale scale,
            boolean surveyWeighted,
            String text,
            @Nullable Integer onset,
            @Nullable String exposedAs,
            @Nullable String measure,
            @Nullable Comparison comparison) {
        public enum Kind {
            FIRST_EXPOSURE,
            LASTING,
            REGIMES
        }

        public enum Scale {
            MEAN_DIFFERENCE,
            RISK_DIFFERENCE,
            SURVIVAL_DIFFERENCE
        }
    }

    /**
     * How regimes are compared. τ is the {@code target} of the first contrast at {@code wave}.
     *
     * @param from the first wave that regimes set
     * @param givenHistory whether always-survivors are found within each wave-0 history, and not overall
     * @param pooledHistory how many earlier measurements of each variable the models see if they are pooled over waves; 0 if they are not
     */
    public record Comparison(
            Measure target,
            int wave,
            int from,
            Protocol.Order order,
            boolean singleAssignment,
            Outline.ExposureKind exposureKind,
            boolean givenHistory,
            boolean deathRemoved,
            @Nullable Double deathValue,
            int pooledHistory) {}

    public record ModelCounts(int fitted, int reused) {}

    /** Of a version of which nothing more is known. */
    public static AnalysisSummary bare(String name, int version, State state, @Nullable String error) {
        Status status = new Status(state, 0, null, error, null, null);
        return new AnalysisSummary(name, version, status, null, Findings.NONE, null, null, List.of(), null);
    }

    /** Of a version that the aggregator has yet to see. */
    public static AnalysisSummary waiting(String name, int version, int drawsPlanned) {
        return bare(name, version, State.RUNNING, null).live(0, drawsPlanned, 0);
    }

    public State state() {
        return status.state();
    }

    public @Nullable Tau tau() {
        return findings.tau();
    }

    /** A running version's last checkpoint, with its progress since. */
    public AnalysisSummary live(int draws, int planned, double burnIn) {
        Progress progress = new Progress(burnIn, (double) draws / planned);
        return with(new Status(state(), draws, planned, status.error(), status.badData(), progress));
    }

    /** With τ's mean and sd brought up to date, if there is a τ yet. */
    public AnalysisSummary withMoments(double mean, double sd) {
        Tau tau = tau();
        return tau == null ? this : with(status, findings.with(tau.withMoments(mean, sd), findings.answer()), models);
    }

    public AnalysisSummary withBadData(boolean badData) {
        return with(
                new Status(state(), status.draws(), status.drawsPlanned(), status.error(), badData, status.progress()));
    }

    /** As a run sees it that found this version complete, and so fitted nothing. */
    public AnalysisSummary allReused() {
        ModelCounts counts = models == null ? null : new ModelCounts(0, models.fitted() + models.reused());
        return with(status, findings, counts);
    }

    @Internal
    public AnalysisSummary with(List<String> otherWarnings, @Nullable Provenance other) {
        return new AnalysisSummary(
                name, version, status, estimand, findings, cohort, models, otherWarnings, other, plan);
    }

    /** As if no version had come before it. */
    @Internal
    public AnalysisSummary asFirstVersion() {
        return new AnalysisSummary(
                name,
                1,
                status,
                estimand,
                findings,
                cohort,
                models,
                warnings,
                provenance == null ? null : provenance.with(null),
                plan);
    }

    /** As if τ described another of its outcomes. */
    AnalysisSummary of(Findings.OtherOutcome other) {
        return new AnalysisSummary(
                name,
                version,
                status,
                other.estimand(),
                other.findings(),
                cohort,
                models,
                List.of(),
                provenance,
                plan == null ? null : plan.with(other.comparison()));
    }

    private AnalysisSummary with(Status other) {
        return with(other, findings, models);
    }

    private AnalysisSummary with(Status other, Findings found, @Nullable ModelCounts counts) {
        return new AnalysisSummary(name, version, other, estimand, found, cohort, counts, warnings, provenance, plan);
    }
}

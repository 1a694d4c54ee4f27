package tauflow.results.summarise;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.causal.Checkpoints;
import tauflow.causal.Checks;
import tauflow.causal.DrawResult;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.kernel.Kernels;
import tauflow.results.AnalysisSummary;
import tauflow.results.AnalysisSummary.ModelCounts;
import tauflow.results.Description;
import tauflow.results.Draws;
import tauflow.results.Findings;
import tauflow.results.Json;
import tauflow.results.Provenance;
import tauflow.results.Release;
import tauflow.results.State;
import tauflow.results.StoredSettings;
import tauflow.results.Timeline;
import tauflow.summary.Estimate;

/** Makes a version's summary: the same draws always give the same one, apart from its provenance. */
public final class Summariser {
    private static final int DENSITY_BINS = 40;

    private final Analysis analysis;
    private final int version;
    private final Description description;
    private final Instant submitted;
    private final Specification specification;
    private final Outline outline;
    private final Flow flow;
    private final PlannedComparison comparison;
    private final AnswerWords words;

    public Summariser(Analysis analysis, int version, Description description, Instant submitted) {
        this.analysis = analysis;
        this.version = version;
        this.description = description;
        this.submitted = submitted;
        specification = analysis.specification();
        outline = description.outline();
        flow = description.flow();
        comparison = outline.plan() == null
                ? PlannedComparison.of(
                        outline.regimes(),
                        outline.contrasts(),
                        specification.question(),
                        specification.onset(),
                        specification.overlap())
                : outline.plan().comparison();
        words = new AnswerWords(
                comparison,
                outline,
                flow,
                Timeline.of(flow, Json.parse(analysis.toJson())),
                specification.sensitivity());
    }

    /** Of a version with no estimates: one that has no draws yet, or that did not complete. */
    public AnalysisSummary without(State state, int draws, @Nullable String error) {
        return summary(state, draws, error, Findings.NONE, new ModelCounts(0, 0), description.warnings(), null);
    }

    /**
     * Of a version with draws.
     *
     * @param fitted how many of the models were fitted for this version, and not reused
     */
    public AnalysisSummary with(State state, Draws draws, int fitted) {
        return with(state, draws, fitted, specification.sampling().burnIn(), false);
    }

    public AnalysisSummary complete(Checkpoints.Kept kept, int fitted) {
        return with(State.COMPLETE, new Draws(kept.draws()), fitted, kept.burnIn(), kept.capped());
    }

    private AnalysisSummary with(State state, Draws draws, int fitted, long burnIn, boolean capped) {
        double[] taus = draws.values(DrawResult::tau);
        double negative =
                (double) Arrays.stream(taus).filter(value -> value < 0).count() / taus.length;
        Findings.Tau tau = new Findings.Tau(Estimate.of(taus), draws.diagnostics(DrawResult::tau), negative);
        List<String> warnings = new ArrayList<>(description.warnings());
        DrawEstimates estimates = new DrawEstimates(comparison, flow, draws, warnings);
        Findings findings = new Findings(
                tau,
                draws.estimate(DrawResult::meanExposed),
                draws.estimate(DrawResult::meanUnexposed),
                estimates.riskRatio(outline.binaryOutcome()),
                estimates.bounds(Series.TAU, null, 0),
                estimates.otherStrata(tau.estimate()),
                null,
                outline.contrasts().stream().map(estimates::wave).toList(),
                estimates.courses(),
                estimates.contrasts(),
                SubgroupEstimates.of(outline, draws),
                outline.scenarios().isEmpty()
                        ? null
                        : new SensitivityCurves(specification, comparison, outline, flow, draws).results(),
                density(taus),
                new FitChecks(specification, comparison, outline, flow, draws, warnings)
                        .results(tau.estimate(), tau.diagnostics(), capped));
        double pseudoPeople = Arrays.stream(draws.checkMeans(Checks.PSEUDO_PEOPLE))
                .findFirst()
                .orElse(specification.sampling().pseudoPeople());
        ModelCounts models = new ModelCounts(fitted, outline.models().size() - fitted);
        // A short chain fails every check, so their warnings wait until the version is complete.
        return state == State.COMPLETE
                ? summary(
                        state,
                        taus.length,
                        null,
                        findings.answered(words.answer(findings)),
                        models,
                        warnings,
                        new Provenance.Sampled(burnIn, taus.length, (int) pseudoPeople, capped))
                : summary(state, taus.length, null, findings, models, description.warnings(), null);
    }

    private AnalysisSummary summary(
            State state,
            int draws,
            @Nullable String error,
            Findings findings,
            ModelCounts models,
            List<String> warnings,
            Provenance.@Nullable Sampled sampled) {
        AnalysisSummary.Status status = new AnalysisSummary.Status(
                state,
                draws,
                state == State.COMPLETE ? draws : new Checkpoints(specification.sampling()).plannedWith(draws),
                error,
                null,
                null);
        Provenance provenance = new Provenance(
                Release.version(),
                specification.sampling().seed(),
                description.dataHash(),
                outline.baseline(),
                description.modelRevision(),
                Runtime.version().toString(),
                Kernels.BEST.name().startsWith("vector"),
                submitted.toString(),
                state == State.RUNNING
                        ? null
                        : Instant.now().truncatedTo(ChronoUnit.MILLIS).toString(),
                description.preset(),
                sampled,
                StoredSettings.of(Json.parse(analysis.toJson())));
        Stream<String> slow = Kernels.BEST.loadFailure().stream()
                .map(
                        cause -> "the vector kernels could not load (" + cause
                                + "), so the run is slower, with the same numbers; start it with the tauflow launcher on a full JDK");
        return new AnalysisSummary(
                analysis.name(),
                version,
                status,
                words.estimand(),
                findings,
                flow,
                models,
                Stream.concat(warnings.stream(), slow).toList(),
                provenance,
                outline.plan());
    }

    private static Findings.Histogram density(double[] taus) {
        double from = Arrays.stream(taus).min().orElseThrow();
        double width = (Arrays.stream(taus).max().orElseThrow() - from) / DENSITY_BINS;
        double[] shares = new double[DENSITY_BINS];
        for (double tau : taus) {
            shares[Math.min(DENSITY_BINS - 1, (int) ((tau - from) / width))] += 1.0 / taus.length;
        }
        return new Findings.Histogram(from, width, FitChecks.plotted(shares));
    }
}

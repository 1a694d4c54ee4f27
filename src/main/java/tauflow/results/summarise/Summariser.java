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
import tauflow.causal.Outline;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;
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

/** Makes a version's summary: the same draws always give the same one, apart from its provenance. */
public final class Summariser {

    private final Analysis analysis;
    private final int version;
    private final Description description;
    private final Instant submitted;
    private final Specification specification;
    private final Outline outline;
    private final Flow flow;
    private final Timeline timeline;

    public Summariser(Analysis analysis, int version, Description description, Instant submitted) {
        this.analysis = analysis;
        this.version = version;
        this.description = description;
        this.submitted = submitted;
        specification = analysis.specification();
        outline = description.outline();
        flow = description.flow();
        timeline = Timeline.of(flow, Json.parse(analysis.toJson()));
    }

    private OutcomeFindings outcome(Outline own) {
        return new OutcomeFindings(
                specification, own, flow, timeline, 1 + outline.otherOutcomes().size());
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
        List<String> warnings = new ArrayList<>(description.warnings());
        boolean complete = state == State.COMPLETE;
        Findings own = outcome(outline).of(draws, complete, capped, warnings);
        List<Findings.OtherOutcome> others = new ArrayList<>();
        for (Outline.OtherOutcome other : outline.otherOutcomes()) {
            OutcomeFindings of = outcome(outline.of(other));
            List<String> its = new ArrayList<>();
            others.add(new Findings.OtherOutcome(
                    of.words().estimand(),
                    other.comparison(),
                    of.of(draws.ofOutcome(others.size()), complete, false, its)));
            its.forEach(warning -> warnings.add("for " + Text.brief(flow.label(other.name())) + ", " + warning));
        }
        Findings findings = own.with(others);
        int count = draws.all().size();
        double pseudoPeople = Arrays.stream(draws.checkMeans(Checks.PSEUDO_PEOPLE))
                .findFirst()
                .orElse(specification.sampling().pseudoPeople());
        ModelCounts models = new ModelCounts(fitted, outline.models().size() - fitted);
        // A short chain fails every check, so their warnings wait until the version is complete.
        return complete
                ? summary(
                        state,
                        count,
                        null,
                        findings,
                        models,
                        warnings,
                        new Provenance.Sampled(burnIn, count, (int) pseudoPeople, capped))
                : summary(state, count, null, findings, models, description.warnings(), null);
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
                outcome(outline).words().estimand(),
                findings,
                flow,
                models,
                Stream.concat(warnings.stream(), slow).toList(),
                provenance,
                outline.plan());
    }
}

package tauflow.results.summarise;

import java.util.Arrays;
import java.util.List;
import tauflow.causal.DrawResult;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.results.Draws;
import tauflow.results.Findings;
import tauflow.results.Timeline;
import tauflow.summary.Estimate;

/**
 * What one outcome's draws say.
 *
 * @param outcomes how many the analysis has, which share the room in its summary
 */
record OutcomeFindings(Specification specification, Outline outline, Flow flow, Timeline timeline, int outcomes) {
    private static final int DENSITY_BINS = 40;

    AnswerWords words() {
        return new AnswerWords(
                comparison(),
                outline,
                flow,
                timeline,
                specification.sensitivity().of(outline.outcome()));
    }

    /** @param warnings receives those of the checks */
    Findings of(Draws draws, boolean complete, boolean capped, List<String> warnings) {
        PlannedComparison comparison = comparison();
        double[] taus = draws.values(DrawResult::tau);
        double negative =
                (double) Arrays.stream(taus).filter(value -> value < 0).count() / taus.length;
        Findings.Tau tau = new Findings.Tau(Estimate.of(taus), draws.diagnostics(DrawResult::tau), negative);
        DrawEstimates estimates = new DrawEstimates(comparison, flow, draws, outcomes, warnings);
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
        return complete ? findings.answered(words().answer(findings)) : findings;
    }

    /** A version that release 0.3 or an earlier one began has no plan. */
    private PlannedComparison comparison() {
        return outline.plan() == null
                ? PlannedComparison.of(
                        outline.regimes(),
                        outline.contrasts(),
                        specification.question(),
                        specification.onset(),
                        specification.overlap())
                : outline.plan().comparison();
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

package tauflow.results.summarise;

import static tauflow.causal.Checkpoints.HIGHEST_RHAT;
import static tauflow.causal.Checkpoints.LOWEST_ESS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.causal.Checkpoints;
import tauflow.causal.Checks;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Specification;
import tauflow.cohort.Flow;
import tauflow.results.CheckResults;
import tauflow.results.Draws;
import tauflow.results.Labels;
import tauflow.results.Sentences;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/** The model checks, with a warning for each that fails. Every warning names the setting to change. */
final class FitChecks {
    /** This much of τ's variance widens the interval by about 5%. */
    private static final double HIGHEST_NOISE_SHARE = 0.1;

    private static final double HIGHEST_SHARE_OUTSIDE = 0.25;

    private static final int TRACE_POINTS = 200;
    private static final int TRACED_CHAINS = 8;
    private static final int LISTED_PREDICTORS = 10;

    private final Specification specification;
    private final PlannedComparison comparison;
    private final Outline outline;
    private final Flow flow;
    private final Draws draws;
    private final Draws checked;
    private final List<String> warnings;

    FitChecks(
            Specification specification,
            PlannedComparison comparison,
            Outline outline,
            Flow flow,
            Draws draws,
            List<String> warnings) {
        this.specification = specification;
        this.comparison = comparison;
        this.outline = outline;
        this.flow = flow;
        this.draws = draws;
        this.warnings = warnings;
        checked = draws.checked();
    }

    CheckResults results(Estimate tau, Diagnostics diagnostics, boolean capped) {
        return new CheckResults(
                convergence(tau, diagnostics, capped),
                overlap(),
                NaturalCourseCheck.of(specification, outline, flow, checked, warnings),
                ResidualCheck.of(specification.model(), outline, flow, checked, warnings),
                predictors(),
                ImputationCheck.of(outline, flow, checked, warnings));
    }

    static List<Float> plotted(double[] values) {
        return Arrays.stream(values).mapToObj(value -> (float) value).toList();
    }

    private CheckResults.Convergence convergence(Estimate tau, Diagnostics diagnostics, boolean capped) {
        if (capped) {
            Checkpoints checkpoints = new Checkpoints(specification.sampling());
            warnings.add(
                    "sampling stopped at its cap of " + Sentences.count(checkpoints.drawsBy(checkpoints.last()))
                            + " draws before the chains agreed, so these numbers may be off; raise sampling.thin, which lengthens every stage");
        }
        double ess = Math.min(diagnostics.essBulk(), diagnostics.essTail());
        if (diagnostics.rhat() > HIGHEST_RHAT) {
            warnings.add("poor convergence: R-hat of τ is " + Sentences.fixed(diagnostics.rhat(), 3) + ", above "
                    + HIGHEST_RHAT + "; raise sampling.burn_in and sampling.thin");
        }
        if (ess < LOWEST_ESS) {
            warnings.add("poor convergence: τ has only " + Math.round(ess) + " effective draws, under " + LOWEST_ESS
                    + "; raise sampling.draws or sampling.thin");
        } else if (Double.isNaN(ess) && tau.sd() != 0) {
            warnings.add(
                    "convergence cannot be judged from so few draws a chain; raise sampling.draws, or lower sampling.chains");
        }
        double noise = Math.min(
                1,
                Arrays.stream(checked.checkMeans(Checks.NOISE)).findFirst().orElse(Double.NaN) / (tau.sd() * tau.sd()));
        if (noise > HIGHEST_NOISE_SHARE) {
            warnings.add(
                    Sentences.percent(noise)
                            + " of τ's variance is only noise from the pseudo-people, which widens the interval; raise sampling.pseudo_people");
        }
        List<CheckResults.Trace> traces = new ArrayList<>();
        draws.byChain().values().stream().limit(TRACED_CHAINS).forEach(chain -> {
            int every = (chain.size() + TRACE_POINTS - 1) / TRACE_POINTS;
            double[] taus = IntStream.iterate(0, k -> k < chain.size(), k -> k + every)
                    .mapToDouble(k -> chain.get(k).tau())
                    .toArray();
            traces.add(new CheckResults.Trace(chain.get(0).chain() + 1, every, plotted(taus)));
        });
        return new CheckResults.Convergence(noise, traces);
    }

    /** At each wave of onset. Other regimes have their support in its place. */
    private List<CheckResults.Overlap> overlap() {
        List<CheckResults.Overlap> waves = new ArrayList<>();
        List<String> poor = new ArrayList<>();
        for (int wave : comparison.onsets()) {
            int index = comparison.waves().indexOf(wave);
            double outside = 1
                    - draws.estimate(draw -> draw.waves().get(index).shareKept())
                            .mean();
            waves.add(new CheckResults.Overlap(
                    wave,
                    outside,
                    plotted(checked.checkMeans(Checks.propensity(wave, true))),
                    plotted(checked.checkMeans(Checks.propensity(wave, false)))));
            if (outside > HIGHEST_SHARE_OUTSIDE) {
                poor.add(Sentences.percent(outside) + " at wave " + wave);
            }
        }
        if (!poor.isEmpty()) {
            warnings.add("poor overlap: many pseudo-people have a propensity outside the range seen in both groups ("
                    + String.join(", ", poor) + "); "
                    + (comparison.withinOverlap()
                            ? "overlap: restrict leaves them out, so τ describes only the rest"
                            : "their effect is extrapolated, and overlap: restrict would leave them out")
                    + (comparison.amongExposed()
                            ? ""
                            : "; estimand.among: exposed asks only about people like those who became exposed"));
        }
        return waves;
    }

    private List<CheckResults.ModelUsage> predictors() {
        List<CheckResults.ModelUsage> models = new ArrayList<>();
        for (Outline.Fit model : outline.models()) {
            double[] shares = checked.checkMeans(Checks.usage(models.size()));
            List<CheckResults.Use> usage = IntStream.range(0, shares.length)
                    .filter(k -> shares[k] > 0)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -shares[k]))
                    .limit(LISTED_PREDICTORS)
                    .map(k -> new CheckResults.Use(
                            Labels.within(model.predictors().get(k), flow), (float) shares[k]))
                    .toList();
            models.add(new CheckResults.ModelUsage(
                    Labels.within(model.response(), flow), model.wave(), model.rows(), usage));
        }
        return models;
    }
}

package tauflow.compare.study;

import java.util.List;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Canonical;
import tauflow.compare.Interval;
import tauflow.compare.Method;
import tauflow.estimator.GComputation;
import tauflow.law.fit.Regression;

/** One G-computation method under one arm's settings. */
record GComputationTrial(Method method, AnalysisVariant arm, Sampling sampling, List<Quantity> quantities)
        implements Trial {
    @Override
    public String identity() {
        int revision = method.models(ModelOptions.DEFAULTS).revision();
        return method.label() + (revision == 0 ? "" : ", revision " + revision)
                + (arm.label().isEmpty() ? "" : " with " + arm.label()) + ", " + sampling.chains()
                + " chains, burn-in " + sampling.burnIn() + ", " + sampling.draws() + " draws, thin " + sampling.thin()
                + ", " + sampling.pseudoPeople() + " pseudo-people, sampler " + Regression.SAMPLER_VERSION;
    }

    @Override
    public List<Target> targets() {
        return quantities.stream()
                .map(quantity -> new Target(method, arm.label(), quantity.name(), quantity.truth()))
                .toList();
    }

    @Override
    public List<Interval> run(Replicate replicate) {
        Sampling seeded = new Sampling(
                sampling.chains(),
                sampling.burnIn(),
                sampling.draws(),
                sampling.thin(),
                sampling.pseudoPeople(),
                replicate.seed());
        Specification specification =
                arm.settings().apply(Specification.of(method.models(ModelOptions.DEFAULTS), seeded, Sensitivity.NONE));
        List<DrawResult> draws = new GComputation(Canonical.sorted(arm.cohort().apply(replicate)), specification)
                .draws(false, replicate.fits());
        return quantities.stream().map(quantity -> quantity.in(draws)).toList();
    }
}

package tauflow.compare.study;

import java.util.List;
import tauflow.compare.Interval;
import tauflow.compare.Method;
import tauflow.compare.weighting.Weighting;

/** IPTW and TMLE, which share their propensity models and resamples. */
record WeightingTrial(List<Method> methods, int resamples, double truth) implements Trial {
    @Override
    public String identity() {
        return methods.stream().map(Method::label).toList() + ", " + resamples + " resamples";
    }

    @Override
    public List<Target> targets() {
        return methods.stream()
                .map(method -> new Target(method, "", "tau", truth))
                .toList();
    }

    @Override
    public List<Interval> run(Replicate replicate) {
        Weighting.Result result = new Weighting(replicate.cohort(), methods.contains(Method.TMLE))
                .bootstrap(resamples, replicate.seed(), 1, () -> {});
        return methods.stream().map(method -> result.of(method).interval()).toList();
    }
}

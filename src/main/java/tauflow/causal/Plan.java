package tauflow.causal;

import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.estimator.GComputation;
import tauflow.model.ModelDraw;

/** @deprecated use {@link GComputation} */
@Deprecated
public final class Plan {
    final GComputation computation;

    public Plan(Cohort cohort, Specification specification) {
        computation = new GComputation(cohort, specification);
    }

    public List<Regression> regressions() {
        return computation.fits().stream().map(Regression::new).toList();
    }

    public Specification specification() {
        return computation.specification();
    }

    public DrawResult simulate(int chain, int draw, List<ModelDraw> models) {
        return computation.simulate(chain, draw, models);
    }

    public Outline outline() {
        return computation.outline();
    }

    public List<String> warnings() {
        return computation.warnings();
    }
}

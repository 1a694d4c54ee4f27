package tauflow.causal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.estimator.GComputation;
import tauflow.model.ModelDraw;

/** @deprecated use {@link GComputation#draws()} */
@Deprecated
public final class Estimator {
    private Estimator() {}

    public static List<DrawResult> run(Cohort cohort, Specification specification) {
        return run(cohort, specification, new HashMap<>());
    }

    public static List<DrawResult> run(Cohort cohort, Specification specification, Map<String, List<ModelDraw>> fits) {
        return new GComputation(Canonical.sorted(cohort), specification).draws(false, fits);
    }

    public static List<DrawResult> run(Plan plan, boolean withChecks) {
        return plan.computation.draws(withChecks, new HashMap<>());
    }
}

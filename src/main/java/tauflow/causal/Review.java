package tauflow.causal;

import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.estimator.GComputation;

/** @deprecated use {@link GComputation#warnings()} */
@Deprecated
public final class Review {
    private Review() {}

    public static List<String> of(Cohort cohort, Specification specification) {
        return new GComputation(cohort, specification).warnings();
    }
}

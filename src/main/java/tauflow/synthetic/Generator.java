package tauflow.synthetic;

import tauflow.cohort.Cohort;

/** Makes cohorts from a known law. */
@FunctionalInterface
public interface Generator {
    /** Draws a cohort. {@code waves} counts the baseline. */
    Cohort generate(int people, int waves, long seed);
}

package tauflow.law.block;

import tauflow.api.Internal;

/** Everyone's value of each field: as observed, or with some blanks filled. */
@FunctionalInterface
@Internal
public interface Values {
    Values OBSERVED = field -> field.column().values();

    /** One for each person of the cohort. Do not change them. */
    double[] of(Field field);
}

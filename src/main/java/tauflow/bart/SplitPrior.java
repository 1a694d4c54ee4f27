package tauflow.bart;

/** How likely a rule is to take each predictor. */
public enum SplitPrior {
    /** All alike: Chipman, George and McCulloch's prior, and the paper's. */
    UNIFORM,
    /**
     * In proportion to the inverse cube root of a predictor's number of cut points. A two-valued one, such as the
     * exposure, is then taken about 4.6 times as often as a continuous one, and its effect is shrunk less. That is
     * near what dbarts does, whose change move favours predictors with few cut points.
     */
    COARSE,
    /** By shares that are learnt from the data, under Linero's (2018) Dirichlet prior, so that most predictors are left out. */
    SPARSE;

    /** At most 1. */
    double weight(int cuts) {
        return this != COARSE ? 1 : 1 / StrictMath.cbrt(Math.max(1, cuts));
    }
}

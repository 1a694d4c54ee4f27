package tauflow.bart;

/**
 * The prior of Chipman, George and McCulloch (2010): a node at depth d splits with probability base (1 + d)^-power.
 *
 * @param leafSd in the fixed-point steps that leaf values are counted in
 */
record ForestPrior(int trees, double base, double power, double leafSd, SplitPrior splits) {
    /** The usual tree shape, with leaves that give their sum this standard deviation. */
    static ForestPrior standard(int trees, double forestSd, SplitPrior splits) {
        return new ForestPrior(trees, 0.95, 2, forestSd / Math.sqrt(trees), splits);
    }

    double splitProbability(int depth) {
        return base * StrictMath.pow(1 + depth, -power);
    }
}

package tauflow.bart;

/**
 * What a forest has yet to explain, in fixed-point steps. A set of rows has a weight (the sum of its rows' weights)
 * and a pull (the weighted sum of its residuals); a tree needs nothing more.
 */
interface Residuals {
    double totalWeight();

    double totalPull();

    /** The side of a split whose rows are visited. The other's sums and moves follow from the parent's. */
    boolean visitsRight(TreeNode split);

    double weight(NodeRows rows);

    double pull(NodeRows rows, double weight);

    /** Raises the fit of some rows. */
    void raise(NodeRows rows, double weight, int step);

    void raiseAll(int step);
}

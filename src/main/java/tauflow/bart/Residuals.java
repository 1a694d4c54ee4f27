package tauflow.bart;

/**
 * What a forest has yet to explain, in fixed-point steps. A set of rows has a weight (the sum of its rows' weights)
 * and a pull (the weighted sum of its residuals); a tree needs nothing more.
 */
interface Residuals {
    double totalWeight();

    double totalPull();

    double weight(int[] rows, int count);

    double pull(int[] rows, double weight);

    /** Raises the fit of some rows. */
    void raise(int[] rows, double weight, int step);

    void raiseAll(int step);
}

package tauflow.model;

/**
 * Where a model's predictors are found in a block of people. Blocks hold each number less an origin, so that single
 * precision loses nothing on a variable far from zero.
 *
 * @param feature for each predictor, its column in the block
 * @param origin for each predictor, what was subtracted from that column
 * @param fixed for each predictor, the value that everyone has, or NaN where the column must be read
 * @param responseOrigin what to subtract from the result; 0 for a binary response
 */
public record Binding(int[] feature, double[] origin, double[] fixed, double responseOrigin) {
    public boolean isFixed(int predictor) {
        return !Double.isNaN(fixed[predictor]);
    }
}

package tauflow.linear;

import tauflow.api.Internal;

/**
 * The factor L of a matrix L L', reused without allocation. A column that earlier ones explain is dropped and gets a
 * coefficient of zero, as in R's regressions; library factorisations refuse such a matrix.
 */
public final class Cholesky {
    /** A column is dropped when less than this share of its square is left unexplained. */
    private static final double ALIASED = 1e-12;

    private final double[][] lower;

    public Cholesky(int size) {
        lower = new double[size][size];
    }

    /** Factors a symmetric matrix, reading only its lower triangle. */
    public void factor(double[][] matrix) {
        for (int row = 0; row < lower.length; row++) {
            for (int column = 0; column < row; column++) {
                double rest = matrix[row][column] - Vectors.dot(lower[row], lower[column], column);
                lower[row][column] = dropped(column) ? 0 : rest / lower[column][column];
            }
            double rest = matrix[row][row] - Vectors.dot(lower[row], lower[row], row);
            lower[row][row] = rest > ALIASED * matrix[row][row] ? Math.sqrt(rest) : 0;
        }
    }

    public boolean dropped(int column) {
        return lower[column][column] == 0;
    }

    /** Replaces b with the x of L L' x = b. */
    public void solve(double[] vector) {
        solveLower(vector);
        solveUpper(vector);
    }

    /** Replaces b with the x of L x = b. */
    void solveLower(double[] vector) {
        for (int row = 0; row < lower.length; row++) {
            vector[row] = dropped(row) ? 0 : (vector[row] - Vectors.dot(lower[row], vector, row)) / lower[row][row];
        }
    }

    /** Replaces b with the x of L' x = b. */
    @Internal
    public void solveUpper(double[] vector) {
        for (int row = lower.length - 1; row >= 0; row--) {
            vector[row] = dropped(row) ? 0 : vector[row] / lower[row][row];
            for (int column = 0; column < row; column++) {
                vector[column] -= lower[row][column] * vector[row];
            }
        }
    }
}

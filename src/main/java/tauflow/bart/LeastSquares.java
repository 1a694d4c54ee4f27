package tauflow.bart;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import tauflow.model.Training;

/** The residual variance of a linear fit, which places the prior on σ². */
final class LeastSquares {
    /** A predictor with less than this share of its variance left is a combination of the earlier ones. */
    private static final double COLLINEAR = 1e-9;

    private LeastSquares() {}

    /** The sample variance stands in where least squares has no degrees of freedom left. */
    static double residualVariance(Training training, double[] response) {
        int last = training.predictors();
        DMatrixRMaj centred = new DMatrixRMaj(last + 1, response.length);
        for (int variable = 0; variable <= last; variable++) {
            double[] values = variable < last ? training.predictor(variable) : response;
            double mean = Arrays.stream(values).average().orElseThrow();
            for (int i = 0; i < values.length; i++) {
                centred.unsafe_set(variable, i, values[i] - mean);
            }
        }
        DMatrixRMaj products = new DMatrixRMaj(last + 1, last + 1);
        CommonOps_DDRM.multOuter(centred, products);
        double total = products.get(last, last);
        int free = response.length - 1 - eliminatePredictors(products);
        return free > 0 ? products.get(last, last) / free : total / (response.length - 1);
    }

    /** Leaves the residual sum of squares in the last cell, and returns the predictors' rank. */
    private static int eliminatePredictors(DMatrixRMaj products) {
        DMatrixRMaj original = products.copy();
        int rank = 0;
        for (int pivot = 0; pivot < products.numRows - 1; pivot++) {
            if (products.get(pivot, pivot) > COLLINEAR * original.get(pivot, pivot)) {
                rank++;
                for (int row = pivot + 1; row < products.numRows; row++) {
                    double factor = products.get(row, pivot) / products.get(pivot, pivot);
                    for (int column = pivot + 1; column < products.numCols; column++) {
                        products.add(row, column, -factor * products.get(pivot, column));
                    }
                }
            }
        }
        return rank;
    }
}

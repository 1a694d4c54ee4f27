package tauflow.model;

/** The rows that one model learns from, in canonical order. No predictor is constant. */
public interface Training {
    /** One value a row; 0 or 1 for a binary response. It varies. */
    double[] response();

    int predictors();

    /** A predictor's value in each row, made anew on each call. A category's level is a 0/1 indicator. */
    double[] predictor(int index);
}

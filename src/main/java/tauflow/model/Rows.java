package tauflow.model;

/** Training rows held as arrays, a column a predictor. */
public record Rows(double[] response, double[][] columns) implements Training {
    @Override
    public int predictors() {
        return columns.length;
    }

    @Override
    public double[] predictor(int index) {
        return columns[index].clone();
    }
}

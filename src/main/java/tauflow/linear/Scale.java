package tauflow.linear;

import java.util.Arrays;
import tauflow.summary.Samples;

/** A variable's centre and unit. Priors are stated in these, so a change of units changes no result. */
record Scale(double centre, double unit) {
    static final Scale IDENTITY = new Scale(0, 1);

    static Scale ofResponse(double[] values) {
        return new Scale(Samples.mean(values), Math.sqrt(Samples.variance(values)));
    }

    /** A predictor with two values has their gap as its unit: a rare one's sd would leave its prior almost flat. */
    static Scale ofPredictor(double[] values) {
        double[] distinct = Arrays.stream(values)
                .map(value -> value + 0.0)
                .distinct()
                .limit(3)
                .toArray();
        return distinct.length == 2
                ? new Scale(Samples.mean(values), Math.abs(distinct[1] - distinct[0]))
                : ofResponse(values);
    }

    double standardise(double value) {
        return (value - centre) / unit;
    }

    double[] standardise(double[] values) {
        return Arrays.stream(values).map(this::standardise).toArray();
    }
}

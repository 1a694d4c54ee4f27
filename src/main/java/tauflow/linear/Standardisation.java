package tauflow.linear;

import java.util.Arrays;
import tauflow.summary.Samples;

/** A variable's centre and unit. Priors are stated in these, so a change of units changes no result. */
record Standardisation(double centre, double unit) {
    static final Standardisation IDENTITY = new Standardisation(0, 1);

    static Standardisation ofResponse(double[] values) {
        return new Standardisation(Samples.mean(values), Math.sqrt(Samples.variance(values)));
    }

    /** A predictor with two values has their gap as its unit: a rare one's sd would leave its prior almost flat. */
    static Standardisation ofPredictor(double[] values) {
        return new Standardisation(
                Samples.mean(values), Samples.gapOfTwoValues(values).orElseGet(() -> ofResponse(values).unit));
    }

    double standardise(double value) {
        return (value - centre) / unit;
    }

    double[] standardise(double[] values) {
        return Arrays.stream(values).map(this::standardise).toArray();
    }
}

package tauflow.bench;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.model.Rows;
import tauflow.random.Key;

/** Friedman's test function of ten uniform predictors, five of them noise. */
public record Friedman(Rows rows, double[] truth) {
    public static Friedman of(int size, boolean binary, long seed) {
        UniformRandomProvider random = Key.of(seed).stream();
        ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[][] x = new double[10][size];
        double[] truth = new double[size];
        double[] y = new double[size];
        for (int i = 0; i < size; i++) {
            for (double[] column : x) {
                column[i] = random.nextDouble();
            }
            double f = 10 * StrictMath.sin(Math.PI * x[0][i] * x[1][i])
                    + 20 * (x[2][i] - 0.5) * (x[2][i] - 0.5)
                    + 10 * x[3][i]
                    + 5 * x[4][i];
            truth[i] = binary ? (f - 14) / 5 : f;
            double latent = truth[i] + normal.sample();
            y[i] = binary ? (latent > 0 ? 1 : 0) : latent;
        }
        return new Friedman(new Rows(y, x), truth);
    }
}

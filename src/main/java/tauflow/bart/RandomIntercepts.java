package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import tauflow.linear.Vectors;

/**
 * Gibbs sampling of a normal intercept for each cluster (Tan, Flannagan and Elliott 2018). A model of several waves has a
 * second for each cluster at each wave. Each sd has a half-normal prior on the scale of the noise (Gelman 2006).
 *
 * <p>A group is one cluster at one wave. All values are in the fixed-point steps of {@link StepScale}.
 */
final class RandomIntercepts {
    /** A linear term with more of its variance than this between groups would mix slowly without a move of its own. */
    private static final double MOSTLY_BETWEEN = 0.8;

    private final int[] groupOfRow;
    private final int clusters;
    private final double priorVariance;
    /** The cluster intercepts, and then any cluster-by-wave intercepts. */
    private final List<Level> levels = new ArrayList<>();
    /** By group: both intercepts' sum, as it was last taken out of the residuals. */
    private final double[] totals;
    /** By group, the information in its rows about that sum: the precision, and that times the estimate. */
    private final double[] information;

    private final double[] pull;
    private final List<Trade> trades = new ArrayList<>();
    private final UniformRandomProvider random;
    private final ContinuousSampler normal;

    /** @param groupOfRow its cluster, plus the number of clusters for each earlier wave */
    RandomIntercepts(int[] groupOfRow, int clusters, int waves, double noiseSd, UniformRandomProvider random) {
        this.groupOfRow = groupOfRow;
        this.clusters = clusters;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        priorVariance = noiseSd * noiseSd;
        totals = new double[clusters * waves];
        information = totals.clone();
        pull = totals.clone();
        IntStream.of(clusters, totals.length).distinct().forEach(size -> levels.add(new Level(size)));
    }

    /** Before the first sweep, resumes from an earlier draw. */
    void restore(double[] drawn, double[] sds) {
        System.arraycopy(drawn, 0, totals, 0, totals.length);
        IntStream.range(0, levels.size()).forEach(k -> levels.get(k).sd = sds[k]);
    }

    double[] totals() {
        return totals;
    }

    double[] sds() {
        return levels.stream().mapToDouble(level -> level.sd).toArray();
    }

    /** Adds the intercepts to a sampler's fit, by subtracting them from its residuals. */
    void join(double[] residuals, List<SlopedForest> functions, List<SlopeSampler> slopes) {
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] -= totals[groupOfRow[row]];
        }
        for (int f = 0; f < functions.size(); f++) {
            for (int k = 0; k < functions.get(f).slopes().size(); k++) {
                for (Level level : levels) {
                    Trade trade = new Trade(functions.get(f), slopes.get(f), k, level);
                    if (trade.needed) {
                        trades.add(trade);
                    }
                }
            }
        }
    }

    /** Draws the intercepts anew, and takes the change out of the residuals. */
    void sweep(double[] residuals, Noise noise) {
        measure(residuals, noise);
        drawIntercepts();
        levels.forEach(Level::drawSd);
        settle(residuals);
        if (!trades.isEmpty()) {
            double[] working = residuals.clone();
            trades.forEach(trade -> trade.run(working, noise));
            trades.stream().map(trade -> trade.slopes).distinct().forEach(slopes -> slopes.settle(residuals));
            settle(residuals);
        }
    }

    private void measure(double[] residuals, Noise noise) {
        Arrays.fill(information, 0);
        Arrays.fill(pull, 0);
        double[] weights = noise.weights();
        double precision = 1 / noise.variance();
        for (int row = 0; row < residuals.length; row++) {
            int group = groupOfRow[row];
            information[group] += precision * weights[row];
            pull[group] += precision * weights[row] * (residuals[row] + totals[group]);
        }
    }

    /** Draws each cluster's intercept with the cluster-by-wave intercepts integrated out, and then draws those. */
    private void drawIntercepts() {
        Level own = levels.get(0);
        Level byWave = levels.get(levels.size() - 1);
        double waveVariance = byWave == own ? 0 : byWave.sd * byWave.sd;
        for (int cluster = 0; cluster < clusters; cluster++) {
            double precision = 1 / (own.sd * own.sd);
            double sum = 0;
            for (int group = cluster; group < totals.length; group += clusters) {
                double share = 1 / (1 + waveVariance * information[group]);
                precision += share * information[group];
                sum += share * pull[group];
            }
            own.values[cluster] = draw(sum, precision);
            for (int group = cluster; byWave != own && group < totals.length; group += clusters) {
                byWave.values[group] = draw(
                        pull[group] - information[group] * own.values[cluster], information[group] + 1 / waveVariance);
            }
        }
    }

    private double draw(double sum, double precision) {
        return (sum + normal.sample() * Math.sqrt(precision)) / precision;
    }

    private void sum(double[] out) {
        Arrays.fill(out, 0);
        for (Level level : levels) {
            for (int first = 0; first < out.length; first += level.values.length) {
                for (int k = 0; k < level.values.length; k++) {
                    out[first + k] += level.values[k];
                }
            }
        }
    }

    private void settle(double[] residuals) {
        double[] before = totals.clone();
        sum(totals);
        for (int row = 0; row < residuals.length; row++) {
            residuals[row] += before[groupOfRow[row]] - totals[groupOfRow[row]];
        }
    }

    /** Intercepts that share a variance. */
    private final class Level {
        final double[] values;
        double sd = Math.sqrt(priorVariance) / 2;
        private final ContinuousSampler chiSquared;
        private final double[] fit = new double[totals.length];

        Level(int size) {
            values = new double[size];
            chiSquared = AhrensDieterMarsagliaTsangGammaSampler.of(random, (size - 1) / 2.0, 2);
        }

        /**
         * Draws the sd in the centred and then the non-centred parameterisation, which mixes where the first alone
         * would not (Yu and Meng 2011).
         */
        void drawSd() {
            double proposed = Vectors.dot(values, values) / chiSquared.sample();
            if (StrictMath.log(random.nextDouble()) < (sd * sd - proposed) / (2 * priorVariance)) {
                sd = Math.sqrt(proposed);
            }
            sum(fit);
            double precision = sd * sd / priorVariance;
            double sum = 0;
            for (int first = 0; first < fit.length; first += values.length) {
                for (int k = 0; k < values.length; k++) {
                    int group = first + k;
                    precision += information[group] * values[k] * values[k];
                    sum += values[k] * (pull[group] - information[group] * (fit[group] - values[k]));
                }
            }
            double factor = draw(sum, precision);
            Arrays.setAll(values, k -> factor * values[k]);
            sd *= Math.abs(factor);
        }
    }

    /**
     * Raises a linear term, and lowers each intercept by the term's mean in its group. The slope of an exposure that whole
     * clusters share can move in no other way, since the data identify only the sum of the two.
     */
    private final class Trade {
        final SlopeSampler slopes;
        final boolean needed;
        private final Level level;
        private final int slope;
        private final double[] move;
        private final double[] means;
        /** By row, the term less its mean. */
        private final double[] within = new double[groupOfRow.length];

        Trade(SlopedForest function, SlopeSampler slopes, int slope, Level level) {
            this.slopes = slopes;
            this.level = level;
            this.slope = slope;
            move = new double[function.slopes().size()];
            means = new double[level.values.length];
            int[] counts = new int[means.length];
            for (SlopedForest.Terms terms : function.terms()) {
                for (int i = 0; i < terms.rows().length; i++) {
                    int row = terms.rows()[i];
                    within[row] = terms.columns()[slope][i];
                    means[groupOfRow[row] % means.length] += within[row];
                    counts[groupOfRow[row] % means.length]++;
                }
            }
            Arrays.setAll(means, k -> means[k] / Math.max(1, counts[k]));
            double squares = Vectors.dot(within, within);
            Arrays.setAll(within, row -> within[row] - means[groupOfRow[row] % means.length]);
            needed = Vectors.dot(within, within) < (1 - MOSTLY_BETWEEN) * squares;
        }

        /** Proposes from the conditional under a flat prior on the slope, and accepts by the real one. */
        void run(double[] residuals, Noise noise) {
            double[] weights = noise.weights();
            double precision = 0;
            double sum = 0;
            for (int row = 0; row < within.length; row++) {
                precision += weights[row] * within[row] * within[row];
                sum += weights[row] * within[row] * residuals[row];
            }
            double variance = level.sd * level.sd;
            double step = draw(
                    sum / noise.variance() + Vectors.dot(means, level.values) / variance,
                    precision / noise.variance() + Vectors.dot(means, means) / variance);
            move[slope] = step;
            if (StrictMath.log(random.nextDouble()) < slopes.priorGain(move)) {
                slopes.move(move);
                Arrays.setAll(level.values, k -> level.values[k] - step * means[k]);
                Arrays.setAll(residuals, row -> residuals[row] - step * within[row]);
            }
        }
    }
}

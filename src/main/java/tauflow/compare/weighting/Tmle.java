package tauflow.compare.weighting;

import java.util.Arrays;
import java.util.List;
import tauflow.linear.Logistic;
import tauflow.linear.Vectors;

/**
 * Longitudinal targeted minimum loss-based estimation by sequential regression (van der Laan and Gruber 2012), with
 * the defaults of R's ltmle: main-term logistic regressions on everyone still seen, each followed by a weighted shift
 * of its intercept.
 */
final class Tmle {
    private static final double SMALLEST_PROBABILITY = 0.01;

    private final Survivors table;
    private final WaveRegressions regressions;

    private Tmle(Survivors table, WaveRegressions regressions) {
        this.table = table;
        this.regressions = regressions;
    }

    static double contrast(Survivors table, Propensities propensities, WaveRegressions regressions) {
        double[] outcome = Arrays.copyOf(table.outcome(), table.seen()[table.wave()]);
        double least = Arrays.stream(outcome).min().orElseThrow();
        double most = Arrays.stream(outcome).max().orElseThrow();
        if (least == most) {
            return 0;
        }
        // As in ltmle, an outcome that already lies within [0, 1] is left as it is.
        boolean bounded = least >= 0 && most <= 1;
        double range = bounded ? 1 : most - least;
        Arrays.setAll(outcome, row -> bounded ? outcome[row] : (outcome[row] - least) / range);

        Tmle tmle = new Tmle(table, regressions);
        List<RegimeFollowers.Step> steps = propensities.exposed().steps();
        double[] last = tmle.regress(WaveRegressions.Target.OUTCOME, steps.get(steps.size() - 1), outcome);
        return range
                * (tmle.mean(propensities.exposed(), outcome, last)
                        - tmle.mean(propensities.unexposed(), outcome, last));
    }

    private double mean(RegimeFollowers regime, double[] outcome, double[] lastCoefficients) {
        WaveRegressions.Target target =
                regime.exposed() ? WaveRegressions.Target.MEAN_IF_EXPOSED : WaveRegressions.Target.MEAN_IF_UNEXPOSED;
        List<RegimeFollowers.Step> steps = regime.steps();
        double[] expected = outcome;
        for (int index = steps.size() - 1; index >= 0; index--) {
            RegimeFollowers.Step step = steps.get(index);
            double[] coefficients = index == steps.size() - 1 ? lastCoefficients : regress(target, step, expected);
            expected = targeted(step, predict(regime, step, coefficients), expected);
        }
        return Vectors.dot(table.counts(), expected) / table.total();
    }

    private double[] regress(WaveRegressions.Target target, RegimeFollowers.Step step, double[] response) {
        double[] weights = Arrays.copyOf(table.counts(), table.seen()[step.wave()]);
        return regressions.fit(new WaveRegressions.Name(target, step.columns()), table, response, weights);
    }

    /** Log odds under the regime, for everyone seen at the wave before the step. */
    private double[] predict(RegimeFollowers regime, RegimeFollowers.Step step, double[] coefficients) {
        double[] underRegime = coefficients.clone();
        for (int wave = 1; wave <= table.wave(); wave++) {
            int column = table.layout().exposure()[wave];
            if (column < underRegime.length) {
                underRegime[0] += regime.exposed() && wave == table.wave() ? underRegime[column] : 0;
                underRegime[column] = 0;
            }
        }
        double[] logOdds = new double[table.seen()[step.wave() - 1]];
        Vectors.combine(table.columns(), underRegime, logOdds, logOdds.length);
        return logOdds;
    }

    /** Shifts the log odds until the followers' weighted residuals sum to zero, and returns the probabilities. */
    private double[] targeted(RegimeFollowers.Step step, double[] logOdds, double[] response) {
        double[] followed = step.followed();
        double[] weights = new double[followed.length];
        for (int row = 0; row < weights.length; row++) {
            weights[row] = followed[row] > 0 ? table.counts()[row] / Math.max(followed[row], SMALLEST_PROBABILITY) : 0;
        }
        double shift = new LogisticFit(table.columns(), response, weights, new double[1], logOdds).coefficients()[0];
        for (int row = 0; row < logOdds.length; row++) {
            logOdds[row] += shift;
        }
        Logistic.expit(logOdds, logOdds.length);
        return logOdds;
    }
}

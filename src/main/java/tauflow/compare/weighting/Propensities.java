package tauflow.compare.weighting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tauflow.linear.Logistic;
import tauflow.linear.Vectors;

/**
 * Both regimes at one wave, from main-term logistic models of response and exposure among its survivors.
 *
 * @param certain how many people at risk have a fitted probability of exposure that is in effect 0 or 1
 */
record Propensities(RegimeFollowers exposed, RegimeFollowers unexposed, int certain) {
    private static final double NEGLIGIBLE = 1e-6;

    static Propensities fit(Survivors table, WaveRegressions regressions) {
        List<RegimeFollowers.Step> shared = new ArrayList<>();
        double[] followed = table.columns()[0];
        double marginal = 1;
        for (int wave = 1; ; wave++) {
            if (table.seen()[wave] < table.seen()[wave - 1]) {
                double[] stayed = times(followed, response(table, wave, regressions), table.seen()[wave]);
                marginal *= followers(table, stayed) / followers(table, followed);
                followed = stayed;
                // With no confounder between them, response and exposure make a single step.
                if (table.layout().confounded()) {
                    shared.add(new RegimeFollowers.Step(wave, table.layout().earlier()[wave], followed));
                }
            }
            double[] chance = exposure(table, wave, followed, regressions);
            RegimeFollowers unexposed = extend(table, wave, new Path(shared, followed, marginal), chance, false);
            if (wave == table.wave()) {
                RegimeFollowers exposed = extend(table, wave, new Path(shared, followed, marginal), chance, true);
                return new Propensities(exposed, unexposed, countCertain(table, followed, chance));
            }
            shared = new ArrayList<>(unexposed.steps());
            followed = unexposed.followed();
            marginal = unexposed.marginal();
        }
    }

    /** The never-exposed path, up to a wave's exposure. */
    private record Path(List<RegimeFollowers.Step> steps, double[] followed, double marginal) {}

    private static RegimeFollowers extend(Survivors table, int wave, Path path, double[] chance, boolean exposed) {
        double[] exposure = table.exposure(wave);
        double[] followed = new double[chance.length];
        for (int row = 0; row < followed.length; row++) {
            double own = exposed ? exposure[row] * chance[row] : (1 - exposure[row]) * (1 - chance[row]);
            followed[row] = path.followed()[row] * own;
        }
        List<RegimeFollowers.Step> steps = new ArrayList<>(path.steps());
        steps.add(new RegimeFollowers.Step(wave, table.layout().exposure()[wave] + 1, followed));
        double share = followers(table, followed) / followers(table, path.followed());
        return new RegimeFollowers(exposed, steps, path.marginal() * share);
    }

    private static double[] response(Survivors table, int wave, WaveRegressions regressions) {
        double[] weights = Arrays.copyOf(table.counts(), table.seen()[wave - 1]);
        double[] responded = new double[weights.length];
        Arrays.fill(responded, 0, table.seen()[wave], 1);
        WaveRegressions.Name name = new WaveRegressions.Name(
                WaveRegressions.Target.RESPONSE, table.layout().earlier()[wave]);
        return probabilities(table, regressions.fit(name, table, responded, weights), table.seen()[wave]);
    }

    private static double[] exposure(Survivors table, int wave, double[] followed, WaveRegressions regressions) {
        double[] weights = new double[table.seen()[wave]];
        for (int row = 0; row < weights.length; row++) {
            weights[row] = followed[row] > 0 ? table.counts()[row] : 0;
        }
        if (Vectors.dot(weights, table.exposure(wave)) == 0) {
            return new double[weights.length];
        }
        WaveRegressions.Name name = new WaveRegressions.Name(
                WaveRegressions.Target.EXPOSURE, table.layout().exposure()[wave]);
        return probabilities(table, regressions.fit(name, table, table.exposure(wave), weights), weights.length);
    }

    private static int countCertain(Survivors table, double[] followed, double[] chance) {
        int certain = 0;
        int atRisk = 0;
        for (int row = 0; row < chance.length; row++) {
            if (followed[row] > 0) {
                atRisk++;
                certain += chance[row] < NEGLIGIBLE || chance[row] > 1 - NEGLIGIBLE ? 1 : 0;
            }
        }
        if (certain == atRisk) {
            throw new NoEstimate("at wave " + table.wave()
                    + " the history predicts exposure perfectly, so no exposed person is like an unexposed one");
        }
        return certain;
    }

    private static double[] probabilities(Survivors table, double[] coefficients, int rows) {
        double[] values = new double[rows];
        Vectors.combine(table.columns(), coefficients, values, rows);
        Logistic.expit(values, rows);
        return values;
    }

    private static double[] times(double[] left, double[] right, int rows) {
        double[] product = new double[rows];
        Vectors.multiply(left, right, product, rows);
        return product;
    }

    private static double followers(Survivors table, double[] followed) {
        double count = 0;
        for (int row = 0; row < followed.length; row++) {
            count += followed[row] > 0 ? table.counts()[row] : 0;
        }
        return count;
    }
}

package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tauflow.linear.Vectors;
import tauflow.summary.Samples;

/**
 * The effect forest's two functions, with their priors. Every scale is a multiple of the noise, so that the shrinkage
 * depends on how much the data can tell, and not on the outcome's units or its outliers.
 *
 * @param noise the least-squares residual sd, or a probit's unit, in steps
 * @param predictors the history, with p in the exposure's place
 */
record EffectPrior(double noise, double[][] predictors, int exposure) {

    private static final int EFFECT_TREES = 20;

    /** A quarter of a continuous outcome's range, or two units of a probit. */
    private static final double INTERCEPT = StepScale.STEPS_IN_RANGE / 4.0;

    private static final double PROGNOSIS_FOREST = 0.5;
    private static final double PROGNOSIS_SLOPE = 0.2;
    /** f holds p times the effect, so p's slope is expected to be as large as the effect. */
    private static final double EFFECT = 1;

    /** An interaction's prior scale, relative to a main effect's. */
    private static final double INTERACTION = 0.5;

    private static final double EFFECT_FOREST = 0.1;
    private static final double EFFECT_SLOPE = 0.08;
    private static final double MODIFIER_SLOPE = 2;

    /** How far a pooled model's intercept, and each of its slopes, differ between periods. */
    private static final double INTERCEPT_VARIATION = 0.1;

    private static final double SLOPE_VARIATION = 0.03;

    /** f. Trees approach a straight line only in noisy steps, and a history's last outcome is close to one. */
    SlopedForest prognosis(Bins bins, int trees, SplitPrior splits, LinearTerms terms) {
        double[] ones = new double[bins.rows()];
        Arrays.fill(ones, 1);
        List<Slope> slopes =
                new ArrayList<>(List.of(Slope.constant(INTERCEPT).varying(INTERCEPT_VARIATION * noise / INTERCEPT)));
        Information information = Information.of(ones);
        // An average of old exposures may hardly vary, yet a regime moves it as far as it moves the latest.
        double exposureSpan = terms.exposures().stream()
                .mapToDouble(k -> span(predictors[k]))
                .max()
                .orElse(1);
        for (int k = 0; k < predictors.length; k++) {
            boolean effect = terms.exposures().contains(k);
            boolean older = terms.older().contains(k);
            double size = (effect ? terms.effectScale() : PROGNOSIS_SLOPE) * (older ? terms.detail() : 1);
            double span = effect && older ? exposureSpan : span(predictors[k]);
            slopes.add(slope(k, information, k == exposure ? EFFECT : size / span)
                    .varying(terms.detail() * SLOPE_VARIATION / size));
        }
        for (int k : terms.bent()) {
            Slope.ofTails(predictors, k, terms.detail() * PROGNOSIS_SLOPE * noise / span(predictors[k]))
                    .forEach(tail -> slopes.add(tail.varying(SLOPE_VARIATION / PROGNOSIS_SLOPE)));
        }
        for (List<Integer> pair : terms.interactions()) {
            double size = INTERACTION * terms.effectScale() * terms.detail();
            slopes.add(slope(
                            pair.get(0),
                            information,
                            size / span(predictors[pair.get(0)]) / span(predictors[pair.get(1)]))
                    .times(slope(pair.get(1), information, 1))
                    .varying(terms.detail() * SLOPE_VARIATION / size));
        }
        Periods periods =
                terms.wave().isPresent() ? Periods.of(predictors, terms.wave().getAsInt()) : Periods.ONE;
        return SlopedForest.of(
                bins,
                ForestPrior.standard(trees, Math.sqrt(terms.detail()) * PROGNOSIS_FOREST * noise, splits),
                slopes,
                periods,
                predictors,
                ones);
    }

    /**
     * e. Its slopes carry a trend on to people who are rarely exposed, where trees would level off.
     *
     * @param modifiers the predictors whose slopes are hardly shrunk
     * @param centredExposure z - p
     */
    SlopedForest effect(
            Bins bins, SplitPrior splits, EffectFreedom freedom, List<Integer> modifiers, double[] centredExposure) {
        List<Slope> slopes = new ArrayList<>(List.of(Slope.constant(EFFECT * noise)));
        Information information = Information.of(centredExposure);
        for (int k = 0; k < predictors.length; k++) {
            if (k != exposure) {
                slopes.add(slope(
                        k, information, (modifiers.contains(k) ? MODIFIER_SLOPE : EFFECT_SLOPE) / span(predictors[k])));
            } else if (freedom.followsPropensity() && span(predictors[k]) > 0) {
                slopes.add(slope(k, information, freedom.propensitySlope() / span(predictors[k])));
            }
        }
        ForestPrior prior = new ForestPrior(
                EFFECT_TREES, freedom.base(), freedom.power(), EFFECT_FOREST * noise / Math.sqrt(EFFECT_TREES), splits);
        return SlopedForest.of(bins, prior, slopes, predictors, centredExposure);
    }

    /** Centred where the rows tell most, which makes it independent of the constant. */
    private Slope slope(int predictor, Information information, double scale) {
        double centre = Vectors.dot(information.ofRow, predictors[predictor]) / information.total;
        return Slope.over(predictors, predictor, centre, scale * noise);
    }

    /** How much the rows tell of a slope: their squared multipliers. */
    private record Information(double[] ofRow, double total) {
        static Information of(double[] multipliers) {
            return new Information(
                    Arrays.stream(multipliers).map(m -> m * m).toArray(), Vectors.dot(multipliers, multipliers));
        }
    }

    /** The gap between a predictor's two values, or else two sds, which is that gap for two equal groups (Gelman 2008). */
    private static double span(double[] values) {
        return Samples.gapOfTwoValues(values).orElseGet(() -> 2 * Math.sqrt(Samples.variance(values)));
    }
}

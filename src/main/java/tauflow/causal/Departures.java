package tauflow.causal;

import java.util.Arrays;
import java.util.stream.IntStream;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.random.Key;

/** The sensitivity parameters of one posterior draw. Any two scenarios share their random numbers. */
final class Departures {
    private final Sensitivity sensitivity;
    private final Plan plan;
    private final Law law;
    private final Key key;
    private final double[][] values = new double[Parameter.values().length][];

    Departures(Sensitivity sensitivity, Plan plan, Law law, Key drawKey) {
        this.sensitivity = sensitivity;
        this.plan = plan;
        this.law = law;
        key = drawKey.and(Purpose.SENSITIVITY);
    }

    /** The value in the outcome's units. For one that is drawn for each pseudo-person, its prior mean. */
    double value(Parameter parameter, int wave) {
        int index = Purpose.of(parameter);
        if (values[index] == null) {
            values[index] = IntStream.rangeClosed(1, plan.lastWave())
                    .mapToDouble(j -> draw(parameter, j))
                    .toArray();
        }
        return values[index][wave - 1];
    }

    /** Each pseudo-person's value. */
    void fill(Parameter parameter, int wave, Key blockKey, float[] out) {
        Sensitivity.Scaled belief = sensitivity.belief(parameter).at(wave);
        if (!personal(parameter) || belief.prior() instanceof Prior.Fixed) {
            Arrays.fill(out, (float) value(parameter, wave));
            return;
        }
        plan.pool(belief.prior())
                .fill(
                        blockKey.and(Purpose.SENSITIVITY)
                                .and(Purpose.of(parameter))
                                .and(wave),
                        out);
        float unit = (float) size(belief.unit(), wave);
        for (int i = 0; i < out.length; i++) {
            out[i] *= unit;
        }
    }

    /** σ_j, as a standard deviation. On a binary outcome's link scale it is 1. */
    double residualSd(int wave) {
        Law.Mean outcome = law.outcome(wave);
        return plan.binaryOutcome() ? 1 : outcome.likelihood().residualSd(outcome.sigma());
    }

    private double draw(Parameter parameter, int wave) {
        Sensitivity.Scaled belief = sensitivity.belief(parameter).at(wave);
        double share = key.and(Purpose.of(parameter)).and(wave).uniform();
        return size(belief.unit(), wave)
                * (personal(parameter) ? belief.prior().mean() : belief.prior().quantile(share));
    }

    private boolean personal(Parameter parameter) {
        return sensitivity.perPerson() && parameter != Parameter.SURVIVOR_DIFFERENCE;
    }

    private double size(Sensitivity.Unit unit, int wave) {
        return switch (unit) {
            case OUTCOME -> 1;
            case RESIDUAL_SD -> residualSd(wave);
            case OUTCOME_SD -> plan.outcomeSd(wave);
        };
    }
}

package tauflow.simulator;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.law.Law;
import tauflow.law.block.Columns;
import tauflow.random.Key;

/** The sensitivity parameters of one posterior draw, for one outcome. Any two scenarios share their random numbers. */
@Internal
public final class Departures {
    private final Sensitivity sensitivity;
    private final Set<Parameter> set = EnumSet.noneOf(Parameter.class);
    private final OutcomeUnits units;
    private final Law law;
    private final Key key;
    private final double[][] values = new double[Parameter.values().length][];

    Departures(Sensitivity sensitivity, OutcomeUnits units, Law law, Key key) {
        this.sensitivity = sensitivity;
        Arrays.stream(Parameter.values()).filter(sensitivity::sets).forEach(set::add);
        this.units = units;
        this.law = law;
        this.key = key;
    }

    public boolean sets(Parameter parameter) {
        return set.contains(parameter);
    }

    /** The value in the outcome's units. For one that is drawn for each pseudo-person, its prior mean. */
    public double value(Parameter parameter, int wave) {
        int index = Purpose.of(parameter);
        if (values[index] == null) {
            values[index] = IntStream.rangeClosed(1, units.lastWave())
                    .mapToDouble(j -> draw(parameter, j))
                    .toArray();
        }
        return values[index][wave - 1];
    }

    /** Each pseudo-person's value. */
    public void fill(Parameter parameter, int wave, Key blockKey, float[] out) {
        Sensitivity.Scaled belief = sensitivity.belief(parameter).at(wave);
        if (!personal(parameter) || belief.prior() instanceof Prior.Fixed) {
            Arrays.fill(out, (float) value(parameter, wave));
            return;
        }
        units.pool(belief.prior())
                .fill(
                        blockKey.and(Purpose.SENSITIVITY)
                                .and(Purpose.of(parameter))
                                .and(wave),
                        out);
        Columns.scale((float) units.size(belief.unit(), wave, law), out);
    }

    /** σ_j, as a standard deviation. */
    public double residualSd(int wave) {
        return units.size(Sensitivity.Unit.RESIDUAL_SD, wave, law);
    }

    private double draw(Parameter parameter, int wave) {
        Sensitivity.Scaled belief = sensitivity.belief(parameter).at(wave);
        double share = key.and(Purpose.of(parameter)).and(wave).uniform();
        return units.size(belief.unit(), wave, law)
                * (personal(parameter) ? belief.prior().mean() : belief.prior().quantile(share));
    }

    private boolean personal(Parameter parameter) {
        return sensitivity.perPerson()
                && switch (parameter) {
                    case UNMEASURED_CONFOUNDING, DROPOUT_SHIFT, EXPOSURE_AMONG_DEAD -> true;
                    case SURVIVOR_DIFFERENCE, MONOTONICITY, MORTALITY_CONFOUNDING -> false;
                };
    }
}

package tauflow.simulator;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.law.Law;
import tauflow.law.block.Columns;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.random.Key;

/** The sensitivity parameters of one posterior draw, for one outcome. Any two scenarios share their random numbers. */
@Internal
public final class Departures {
    private final Simulator simulator;
    /** The sensitivity parameters of all the outcomes; the next field has this outcome's. */
    private final Sensitivity scenario;

    private final Sensitivity sensitivity;
    private final Set<Parameter> set = EnumSet.noneOf(Parameter.class);
    private final OutcomeUnits units;
    private final Law law;
    private final Key drawKey;
    private final Key key;
    /** By the value of the exposure, those whose γ is its own. */
    private final Map<Double, Departures> byExposure = new TreeMap<>();

    private final double[][] values = new double[Parameter.values().length][];

    Departures(Simulator simulator, Sensitivity scenario, OutcomeUnits units, Law law, Key drawKey) {
        this.simulator = simulator;
        this.scenario = scenario;
        this.units = units;
        this.law = law;
        this.drawKey = drawKey;
        sensitivity = scenario.of(units.outcome().name());
        key = drawKey.and(Purpose.SENSITIVITY);
        Arrays.stream(Parameter.values()).filter(sensitivity::sets).forEach(set::add);
        sensitivity.belief(Parameter.DROPOUT_SHIFT).byExposure().forEach((word, belief) -> {
            Variable exposure = simulator.layout().sole(Step.EXPOSURE);
            double value = simulator.vocabulary(exposure).value(word);
            Key own = drawKey.and("exposure")
                    .and(exposure.binary() ? (int) value : exposure.at(0).rank(value));
            byExposure.put(
                    value,
                    new Departures(simulator, sensitivity.with(Parameter.DROPOUT_SHIFT, belief), units, law, own));
        });
    }

    /** The same scenario's, for each of the panel's outcomes. */
    List<Departures> ofEveryOutcome() {
        return simulator.layout().of(Step.OUTCOME).stream()
                .map(outcome -> outcome.place() == units.outcome().place()
                        ? this
                        : simulator.departures(outcome, scenario, law, drawKey))
                .toList();
    }

    /** Whether it matters to any outcome who drops out. */
    public boolean shiftsDropouts() {
        return scenario.sets(Parameter.DROPOUT_SHIFT);
    }

    /**
     * All that can make pseudo-people's paths differ between scenarios: γ, for each outcome.
     *
     * @param exposure the value that everyone has throughout; NaN if there is none
     */
    public List<Sensitivity.Belief> dropoutShifts(double exposure) {
        return ofEveryOutcome().stream()
                .map(own -> {
                    Sensitivity.Belief belief = own.byExposure
                            .getOrDefault(exposure, own)
                            .sensitivity
                            .belief(Parameter.DROPOUT_SHIFT);
                    return Double.isNaN(exposure) ? belief : new Sensitivity.Belief(belief.priors(), belief.byWave());
                })
                .toList();
    }

    /** Each pseudo-person's γ, given the exposure that each had when last seen. */
    void fillDropoutShift(int wave, Key blockKey, IntToDoubleFunction exposure, float[] scratch, float[] out) {
        fill(Parameter.DROPOUT_SHIFT, wave, blockKey, out);
        byExposure.forEach((value, own) -> {
            own.fill(Parameter.DROPOUT_SHIFT, wave, blockKey, scratch);
            for (int i = 0; i < out.length; i++) {
                out[i] = exposure.applyAsDouble(i) == value ? scratch[i] : out[i];
            }
        });
    }

    public boolean sets(Parameter parameter) {
        return set.contains(parameter);
    }

    /** The value in the outcome's units. For one that is drawn for each pseudo-person, its prior mean. */
    public double value(Parameter parameter, int wave) {
        if (wave == 0) {
            return draw(parameter, wave);
        }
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
        // Survival is the same for every outcome, and so are its parameters.
        double share = (parameter.hasUnit() ? units.outcome().stream(key) : key)
                .and(Purpose.of(parameter))
                .and(wave)
                .uniform();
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

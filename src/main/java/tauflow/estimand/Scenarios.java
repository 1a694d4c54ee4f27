package tauflow.estimand;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Belief;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.model.Surface;
import tauflow.simulator.Purpose;

/** The sensitivity analysis: the paper's table, and a curve over each parameter with the others as the analysis has them. */
@Internal
public final class Scenarios {
    private static final double[] BOTH_WAYS = {-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1};
    private static final double[] SHIFTS = {-1, -0.5, 0, 0.5, 1};
    /** Closer at the ends, where τ bends. */
    private static final double[] SHARES = {0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9, 1};
    /** Each point of γ's curve needs a path of its own, so it gets this fraction of the pseudo-people. */
    private static final int SHIFT_CURVE_DIVISOR = 8;

    private final Sensitivity main;
    private final List<Outline.Scenario> labels = new ArrayList<>();
    private final List<Sensitivity> full = new ArrayList<>();
    private final List<Sensitivity> shifts = new ArrayList<>();

    /**
     * @param reach how far the curves go, in the outcome's units
     * @param varied the parameters that have a meaning for the question and the data
     */
    public Scenarios(Specification specification, double reach, Set<Parameter> varied) {
        main = specification.sensitivity();
        full.add(main);
        shifts.add(main);
        if (!specification.sensitivityAnalysis()) {
            return;
        }
        row("as specified", main);
        for (Parameter parameter : Parameter.values()) {
            row(parameter.key() + " = 0", main.with(parameter, Belief.ZERO));
        }
        row("all zero", new Sensitivity(Map.of(), main.perPerson()));
        List.of(
                        new Curve(Parameter.UNMEASURED_CONFOUNDING, BOTH_WAYS, reach),
                        new Curve(Parameter.SURVIVOR_DIFFERENCE, BOTH_WAYS, 2 * reach),
                        new Curve(Parameter.EXPOSURE_AMONG_DEAD, SHARES, 1),
                        new Curve(Parameter.DROPOUT_SHIFT, SHIFTS, reach))
                .stream()
                .filter(curve -> varied.contains(curve.parameter()))
                .forEach(this::add);
    }

    private void row(String label, Sensitivity scenario) {
        labels.add(new Outline.Scenario(label, null, 0));
        full.add(scenario);
    }

    private void add(Curve curve) {
        Parameter parameter = curve.parameter();
        for (double point : curve.points()) {
            labels.add(new Outline.Scenario(parameter.key(), parameter, point * curve.unit()));
            (parameter == Parameter.DROPOUT_SHIFT ? shifts : full)
                    .add(main.with(parameter, Belief.fixed(point * curve.unit())));
        }
    }

    public List<Outline.Scenario> labels() {
        return labels;
    }

    /** The analysis's own beliefs, then the scenarios that use all of its pseudo-people. */
    public List<Sensitivity> full() {
        return full;
    }

    /** τ in each labelled scenario, given the effects of {@link #full} among all the pseudo-people. */
    public double[] taus(Estimand estimand, Simulation simulation, List<Effects> effects, int all) {
        DoubleStream direct = effects.stream().skip(1).mapToDouble(Effects::tau);
        if (shifts.size() == 1) {
            return direct.toArray();
        }
        // On common random numbers, the change from the analysis's own γ has far less noise than τ itself.
        int fewer = Math.min(all, Math.max(2, all / SHIFT_CURVE_DIVISOR / Surface.BLOCK) * Surface.BLOCK);
        List<Effects> small = estimand.simulate(simulation, shifts, fewer, Purpose.PSEUDO_PEOPLE);
        double correction = effects.get(0).tau() - small.get(0).tau();
        return DoubleStream.concat(direct, small.stream().skip(1).mapToDouble(shifted -> shifted.tau() + correction))
                .toArray();
    }

    private record Curve(Parameter parameter, double[] points, double unit) {}
}

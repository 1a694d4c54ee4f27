package tauflow.causal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import tauflow.causal.Sensitivity.Belief;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.model.Surface;

/** The sensitivity analysis: the paper's table, and a curve over each parameter with the others as the analysis has them. */
final class Scenarios {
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
     * @param unseenKnown whether anyone's absence is modelled, without which γ, Δ and u mean nothing
     */
    Scenarios(Specification specification, double reach, boolean unseenKnown) {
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
        curve(Parameter.UNMEASURED_CONFOUNDING, BOTH_WAYS, reach, full);
        if (unseenKnown) {
            curve(Parameter.SURVIVOR_DIFFERENCE, BOTH_WAYS, 2 * reach, full);
            curve(Parameter.EXPOSURE_AMONG_DEAD, SHARES, 1, full);
            curve(Parameter.DROPOUT_SHIFT, SHIFTS, reach, shifts);
        }
    }

    private void row(String label, Sensitivity scenario) {
        labels.add(new Outline.Scenario(label, null, 0));
        full.add(scenario);
    }

    private void curve(Parameter parameter, double[] points, double unit, List<Sensitivity> list) {
        for (double point : points) {
            labels.add(new Outline.Scenario(parameter.key(), parameter, point * unit));
            list.add(main.with(parameter, Belief.fixed(point * unit)));
        }
    }

    List<Outline.Scenario> labels() {
        return labels;
    }

    /** The analysis's own beliefs, then the scenarios that use all of its pseudo-people. */
    List<Sensitivity> full() {
        return full;
    }

    /** τ in each labelled scenario, given the outcomes of {@link #full}. */
    double[] taus(Simulation simulation, List<Simulation.Outcome> outcomes) {
        DoubleStream direct = outcomes.stream().skip(1).mapToDouble(Simulation.Outcome::tau);
        if (shifts.size() == 1) {
            return direct.toArray();
        }
        // On common random numbers, the change from the analysis's own γ has far less noise than τ itself.
        int all = outcomes.get(0).pseudoPeople();
        int fewer = Math.min(all, Math.max(2, all / SHIFT_CURVE_DIVISOR / Surface.BLOCK) * Surface.BLOCK);
        List<Simulation.Outcome> small = simulation.run(shifts, fewer, Purpose.PSEUDO_PEOPLE);
        double correction = outcomes.get(0).tau() - small.get(0).tau();
        return DoubleStream.concat(direct, small.stream().skip(1).mapToDouble(outcome -> outcome.tau() + correction))
                .toArray();
    }
}

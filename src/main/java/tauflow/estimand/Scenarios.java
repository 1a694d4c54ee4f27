package tauflow.estimand;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.estimand.sums.Simulation;
import tauflow.model.Surface;
import tauflow.simulator.Purpose;

/**
 * The sensitivity analysis: the paper's table, a curve over each parameter, and a grid over two, with the others as the
 * analysis has them.
 */
@Internal
public final class Scenarios {
    private static final double[] BOTH_WAYS = {-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1};
    private static final double[] COARSE = {-1, -0.5, 0, 0.5, 1};
    /** Closer at the ends, where τ bends. */
    private static final double[] SHARES = {0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9, 1};

    private static final double[] QUARTERS = {0, 0.25, 0.5, 0.75, 1};
    /** The scenarios from γ's curve on, which need paths of their own or are many, get this fraction of the pseudo-people. */
    private static final int COSTLY_DIVISOR = 8;

    private final Sensitivity main;
    private final List<Outline.Scenario> labels = new ArrayList<>();
    private final List<Sensitivity> full = new ArrayList<>();
    private final List<Sensitivity> costly = new ArrayList<>();

    /** Lists those that have a meaning for a question. The curves go as far as {@code reach}, in the outcome's units. */
    public Scenarios(Specification specification, double reach, Estimand estimand) {
        main = specification.sensitivity();
        full.add(main);
        costly.add(main);
        if (!specification.sensitivityAnalysis()) {
            return;
        }
        row("as specified", main);
        Predicate<Parameter> meaningful = estimand.review()::allows;
        for (Parameter parameter : Parameter.values()) {
            if (main.sets(parameter)
                    || (Parameter.OF_THE_PAPER.contains(parameter)
                            && (estimand.comparison().averagesWaves() || meaningful.test(parameter)))) {
                row(
                        parameter.key() + " = " + (int) parameter.neutralValue(),
                        main.with(parameter, parameter.neutral()));
            }
        }
        row("all zero", new Sensitivity(Map.of(), main.perPerson()));
        // ρ acts through Δ, so it is in nobody's way who has set neither.
        boolean showsMonotonicity = main.sets(Parameter.MONOTONICITY) || main.sets(Parameter.SURVIVOR_DIFFERENCE);
        // A version that an earlier release began reads its scenarios by place, so new ones go last.
        List<Axis> axes = Stream.of(
                        new Axis(Parameter.UNMEASURED_CONFOUNDING, BOTH_WAYS, COARSE, reach, full),
                        new Axis(Parameter.SURVIVOR_DIFFERENCE, BOTH_WAYS, COARSE, 2 * reach, full),
                        new Axis(Parameter.EXPOSURE_AMONG_DEAD, SHARES, QUARTERS, 1, full),
                        new Axis(Parameter.DROPOUT_SHIFT, COARSE, COARSE, reach, costly),
                        new Axis(Parameter.MONOTONICITY, QUARTERS, QUARTERS, 1, costly),
                        new Axis(Parameter.MORTALITY_CONFOUNDING, BOTH_WAYS, COARSE, 1, costly))
                .filter(axis -> meaningful.test(axis.parameter())
                        && (axis.parameter() != Parameter.MONOTONICITY || showsMonotonicity))
                .toList();
        axes.forEach(this::curve);
        List<Axis> acting = axes.stream()
                .filter(axis -> estimand.form().survivalDiffers() || axis.parameter() != Parameter.SURVIVOR_DIFFERENCE)
                .toList();
        if (acting.size() > 1) {
            grid(acting.get(0), acting.get(1));
        }
    }

    private void row(String label, Sensitivity scenario) {
        labels.add(new Outline.Scenario(label, null, 0));
        full.add(scenario);
    }

    private void curve(Axis axis) {
        for (double point : axis.points()) {
            labels.add(new Outline.Scenario(axis.parameter().key(), axis.parameter(), point * axis.unit()));
            axis.list().add(axis.at(point, main));
        }
    }

    private void grid(Axis along, Axis across) {
        for (double y : across.gridPoints()) {
            for (double x : along.gridPoints()) {
                labels.add(new Outline.Scenario(
                        along.parameter().key() + " by " + across.parameter().key(),
                        along.parameter(),
                        x * along.unit(),
                        across.parameter(),
                        y * across.unit()));
                costly.add(along.at(x, across.at(y, main)));
            }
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
        if (costly.size() == 1) {
            return direct.toArray();
        }
        // On common random numbers, the change from the analysis's own beliefs has far less noise than τ itself.
        int fewer = Math.min(all, Math.max(2, all / COSTLY_DIVISOR / Surface.BLOCK) * Surface.BLOCK);
        List<Effects> small = estimand.simulate(simulation, costly, fewer, Purpose.PSEUDO_PEOPLE);
        double correction = effects.get(0).tau() - small.get(0).tau();
        return DoubleStream.concat(direct, small.stream().skip(1).mapToDouble(changed -> changed.tau() + correction))
                .toArray();
    }

    /** @param list where its curve's scenarios go */
    private record Axis(
            Parameter parameter, double[] points, double[] gridPoints, double unit, List<Sensitivity> list) {
        Sensitivity at(double point, Sensitivity others) {
            return others.with(parameter, Sensitivity.Belief.fixed(point * unit));
        }
    }
}

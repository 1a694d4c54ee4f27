package tauflow.estimand;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.estimand.sums.Simulation;
import tauflow.model.Surface;
import tauflow.question.Comparison;
import tauflow.question.RegimeVocabulary;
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
    /** Null where it is the only one. */
    private final @Nullable String outcome;

    private final List<Outline.Scenario> labels = new ArrayList<>();
    private final List<Sensitivity> full = new ArrayList<>();
    private final List<Sensitivity> costly = new ArrayList<>();

    /** Lists those that have a meaning for a question. The curves go as far as {@code reach}, in the outcome's units. */
    public Scenarios(Cohort cohort, Specification specification, double reach, Estimand estimand) {
        String name =
                cohort.wave(0).outcomes().get(estimand.comparison().outcome()).name();
        Sensitivity own = specification.sensitivity().of(name);
        outcome = cohort.wave(0).outcomes().size() > 1 ? name : null;
        main = outcome == null ? own : specification.sensitivity();
        full.add(main);
        costly.add(main);
        if (!specification.sensitivityAnalysis()) {
            return;
        }
        row("as specified", main);
        Predicate<Parameter> meaningful = estimand.review()::allows;
        for (Parameter parameter : Parameter.values()) {
            if (own.sets(parameter)
                    || (Parameter.OF_THE_PAPER.contains(parameter)
                            && (estimand.comparison().averagesWaves() || meaningful.test(parameter)))) {
                row(
                        parameter.key() + " = " + (int) parameter.neutralValue(),
                        with(main, parameter, any -> parameter.neutral()));
            }
        }
        row("all zero", new Sensitivity(Map.of(), main.perPerson()));
        // ρ acts through Δ, so it is in nobody's way who has set neither.
        boolean showsMonotonicity = own.sets(Parameter.MONOTONICITY) || own.sets(Parameter.SURVIVOR_DIFFERENCE);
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
        if (meaningful.test(Parameter.DROPOUT_SHIFT) && cohort.anyone(Status.ALIVE_UNSEEN)) {
            RegimeVocabulary words = estimand.comparison().vocabulary();
            List<Axis> arms = arms(estimand.comparison(), own.belief(Parameter.DROPOUT_SHIFT))
                    .mapToObj(value -> new Axis(
                            Parameter.DROPOUT_SHIFT,
                            COARSE,
                            COARSE,
                            reach,
                            costly,
                            new Arm(words.word(value), words.shown(value))))
                    .toList();
            arms.forEach(this::curve);
            if (arms.size() > 1) {
                grid(arms.get(0), arms.get(1));
            }
        }
    }

    /**
     * The values of the exposure whose γ varies on its own. Where τ's regimes each hold one throughout, as in a trial, those
     * need no further paths, and always do.
     */
    private static DoubleStream arms(Comparison comparison, Sensitivity.Belief shift) {
        double[] held = IntStream.of(comparison.compared()[0], comparison.reference())
                .mapToDouble(comparison::heldAt)
                .filter(value -> !Double.isNaN(value))
                .distinct()
                .toArray();
        if (held.length == 2 && !comparison.exposureIsAmount()) {
            return Arrays.stream(held);
        }
        return comparison.binaryExposure() && !shift.byExposure().isEmpty()
                ? DoubleStream.of(1, 0)
                : shift.byExposure().keySet().stream().mapToDouble(comparison.vocabulary()::value);
    }

    /** Changes a belief for this outcome alone. */
    private Sensitivity with(Sensitivity others, Parameter parameter, UnaryOperator<Sensitivity.Belief> change) {
        Sensitivity.Belief belief = others.belief(parameter);
        return others.with(
                parameter,
                outcome != null && parameter.hasUnit()
                        ? belief.withOutcome(outcome, change.apply(belief.ofOutcome(outcome)))
                        : change.apply(belief));
    }

    private Sensitivity at(Axis axis, double point, Sensitivity others) {
        Sensitivity.Belief fixed = Sensitivity.Belief.fixed(point * axis.unit());
        Arm arm = axis.arm();
        return with(others, axis.parameter(), belief -> arm == null ? fixed : belief.withExposure(arm.word(), fixed));
    }

    private void row(String label, Sensitivity scenario) {
        labels.add(new Outline.Scenario(label, null, 0));
        full.add(scenario);
    }

    private void curve(Axis axis) {
        for (double point : axis.points()) {
            labels.add(new Outline.Scenario(
                    axis.parameter().key(), axis.parameter(), point * axis.unit(), null, 0, axis.exposure(), null));
            axis.list().add(at(axis, point, main));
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
                        y * across.unit(),
                        along.exposure(),
                        across.exposure()));
                costly.add(at(along, x, at(across, y, main)));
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

    /** For each outcome, τ in each labelled scenario, given the effects of {@link #full} among all the pseudo-people. */
    public static List<double[]> taus(
            List<Scenarios> byOutcome,
            Estimands estimands,
            Simulation simulation,
            List<List<Effects>> effects,
            int all) {
        int fewer = Math.min(all, Math.max(2, all / COSTLY_DIVISOR / Surface.BLOCK) * Surface.BLOCK);
        List<List<Effects>> small = byOutcome.get(0).costly.size() == 1
                ? effects.stream().map(own -> own.subList(0, 1)).toList()
                : estimands.simulate(
                        simulation, byOutcome.stream().map(own -> own.costly).toList(), fewer, Purpose.PSEUDO_PEOPLE);
        return IntStream.range(0, effects.size())
                .mapToObj(k -> {
                    // On common random numbers, the change from the analysis's own beliefs has far less noise than τ
                    // itself.
                    double correction =
                            effects.get(k).get(0).tau() - small.get(k).get(0).tau();
                    return DoubleStream.concat(
                                    effects.get(k).stream().skip(1).mapToDouble(Effects::tau),
                                    small.get(k).stream().skip(1).mapToDouble(changed -> changed.tau() + correction))
                            .toArray();
                })
                .toList();
    }

    /** @param list where its curve's scenarios go */
    private record Axis(
            Parameter parameter,
            double[] points,
            double[] gridPoints,
            double unit,
            List<Sensitivity> list,
            @Nullable Arm arm) {
        Axis(Parameter parameter, double[] points, double[] gridPoints, double unit, List<Sensitivity> list) {
            this(parameter, points, gridPoints, unit, list, null);
        }

        @Nullable
        String exposure() {
            return arm == null ? null : arm.shown();
        }
    }

    /** A value of the exposure, as a belief names it and as a reader sees it. */
    private record Arm(String word, String shown) {}
}

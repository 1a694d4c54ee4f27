package tauflow.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.causal.DrawResult;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.estimand.Effects;
import tauflow.law.Law;
import tauflow.random.Key;
import tauflow.simulator.Purpose;
import tauflow.synthetic.WidowhoodGenerator;

/** Cohorts changed in one way. */
final class Edits {
    static final Cohort WIDOWHOOD = new WidowhoodGenerator().generate(500, 4, 3);

    private Edits() {}

    static Cohort waves(Cohort cohort, BiFunction<Integer, Wave, Wave> change) {
        return new Cohort(
                cohort.baseline(),
                IntStream.rangeClosed(0, cohort.lastWave())
                        .mapToObj(j -> change.apply(j, cohort.wave(j)))
                        .toList(),
                cohort.weights());
    }

    static Column map(Column column, DoubleUnaryOperator change) {
        return new Column(
                column.name(),
                Arrays.stream(column.values())
                        .map(v -> Double.isNaN(v) ? v : change.applyAsDouble(v))
                        .toArray(),
                column.labels());
    }

    static Cohort outcome(Cohort cohort, DoubleUnaryOperator change) {
        return waves(cohort, (j, w) -> new Wave(w.status(), w.confounders(), w.exposure(), map(w.outcome(), change)));
    }

    static Cohort status(Cohort cohort, Status from, Status to) {
        return waves(
                cohort,
                (j, w) -> new Wave(
                        Arrays.stream(w.status()).map(s -> s == from ? to : s).toArray(Status[]::new),
                        w.confounders(),
                        w.exposure(),
                        w.outcome()));
    }

    static Cohort only(Cohort cohort, IntPredicate keep) {
        return cohort.select(cohort.where(keep));
    }

    static Cohort firstWaves(Cohort cohort, int waves) {
        return new Cohort(cohort.baseline(), cohort.waves().subList(0, waves), cohort.weights());
    }

    static List<String> identities(Cohort cohort, Specification specification) {
        return new GComputation(Canonical.sorted(cohort), specification)
                .fits().stream().map(model -> model.identity(0)).toList();
    }

    static double meanCheck(List<DrawResult> draws, String check, int index) {
        return draws.stream()
                .mapToDouble(draw -> draw.checks().get(check)[index])
                .average()
                .orElseThrow();
    }

    static List<DrawResult> draws(Cohort cohort, Specification specification) {
        return new GComputation(Canonical.sorted(cohort), specification).draws();
    }

    static List<String> warnings(Cohort cohort, Specification specification) {
        return new GComputation(cohort, specification).warnings();
    }

    /** One draw's effects on a law that is given, and not fitted. */
    static List<Effects> onLaw(GComputation plan, Law law, double[] weights, List<Sensitivity> scenarios) {
        return plan.estimand()
                .simulate(
                        plan.simulation(() -> law, weights, Key.of(5)),
                        scenarios,
                        plan.specification().sampling().pseudoPeople(),
                        Purpose.PSEUDO_PEOPLE);
    }

    static double[] taus(Cohort cohort, Specification specification) {
        return Edits.draws(cohort, specification).stream()
                .mapToDouble(DrawResult::tau)
                .toArray();
    }
}

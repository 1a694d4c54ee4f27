package tauflow.law.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tauflow.causal.Specification;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.model.Likelihood;

/** Makes the factors of one wave, or of all the waves that are pooled, and lists those that must be fitted. */
final class FactorMaker {
    private final Cohort cohort;
    private final BlockLayout layout;
    private final Specification specification;
    private final History history;
    private final List<Integer> waves;
    private final boolean pooled;
    private final List<Regression> regressions;

    FactorMaker(
            Cohort cohort,
            BlockLayout layout,
            Specification specification,
            History history,
            List<Integer> waves,
            boolean pooled,
            List<Regression> regressions) {
        this.cohort = cohort;
        this.layout = layout;
        this.specification = specification;
        this.history = history;
        this.waves = waves;
        this.pooled = pooled;
        this.regressions = regressions;
    }

    /** The same, for those of its waves that pass a test. */
    FactorMaker where(IntPredicate test) {
        return new FactorMaker(
                cohort,
                layout,
                specification,
                history,
                waves.stream().filter(test::test).toList(),
                pooled,
                regressions);
    }

    List<Integer> waves() {
        return waves;
    }

    /** The chance of something that is true or false of each person at each wave. */
    Factor binary(Place place, IntFunction<IntPredicate> who, IntFunction<IntPredicate> event) {
        return make(place, who, wave -> indicator(event.apply(wave)), wave -> 0, Likelihood.BINARY);
    }

    Factor measured(Place place, IntFunction<IntPredicate> who, IntFunction<Field> response, Likelihood likelihood) {
        return make(
                place,
                who,
                wave -> response.apply(wave).column().values(),
                wave -> response.apply(wave).origin(),
                likelihood);
    }

    /** A category as a sequence of binary choices: for each level but the last, the chance of a later one. */
    List<Factor> categorical(Place place, IntFunction<IntPredicate> who, IntFunction<Field> response) {
        double[] levels =
                waves.isEmpty() ? new double[0] : response.apply(waves.get(0)).levels();
        Map<Integer, double[]> ranks = waves.stream()
                .collect(Collectors.toMap(
                        wave -> wave,
                        wave -> Canonical.ranks(response.apply(wave).column().values(), levels)));
        IntFunction<double[]> rank = wave -> requireNonNull(ranks.get(wave));
        return IntStream.range(0, levels.length - 1)
                .mapToObj(level -> binary(
                        place.part("." + level, levels.length > 2 ? " (step " + (level + 1) + ")" : ""),
                        wave -> who.apply(wave).and(p -> rank.apply(wave)[p] >= level),
                        wave -> p -> rank.apply(wave)[p] > level))
                .toList();
    }

    double[] indicator(IntPredicate event) {
        return IntStream.range(0, cohort.people())
                .mapToDouble(p -> event.test(p) ? 1 : 0)
                .toArray();
    }

    private Factor make(
            Place place,
            IntFunction<IntPredicate> who,
            IntFunction<double[]> responses,
            IntToDoubleFunction origin,
            Likelihood likelihood) {
        List<List<Field>> predictors = pooled
                ? history.pooled(waves, place.preceding())
                : waves.stream()
                        .map(wave -> history.at(wave, place.preceding()))
                        .toList();
        List<Slice> slices = new ArrayList<>();
        for (int wave : waves) {
            slices.add(new Slice(
                    wave,
                    cohort.where(who.apply(wave)),
                    predictors.get(slices.size()),
                    responses.apply(wave),
                    origin.applyAsDouble(wave)));
        }
        return of(new Regression.Task(
                place.role() + "@"
                        + (pooled ? "pooled" : waves.stream().findFirst().orElse(0)),
                place.label() + (pooled ? ", pooled over waves" : ""),
                slices,
                Family.of(specification.model(), likelihood)));
    }

    Factor of(Regression.Task task) {
        double[] values = task.slices().stream()
                .flatMapToDouble(slice -> Arrays.stream(slice.people()).mapToDouble(p -> slice.responses()[p]))
                .toArray();
        if (Arrays.stream(values).allMatch(value -> value == values[0])) {
            // With no rows, no pseudo-person of any weight reaches the factor either.
            return new Factor.Constant(
                    values.length == 0 ? 0 : values[0],
                    wave -> task.at(wave).origin(),
                    task.family().likelihood().binary());
        }
        Regression regression = new Regression(regressions.size(), task, specification.sampling(), layout);
        regressions.add(regression);
        return regression;
    }

    /**
     * A factor's place in the law.
     *
     * @param preceding how many of the wave's variables come before it
     */
    record Place(String role, String label, int preceding) {
        Place part(String roleSuffix, String labelSuffix) {
            return new Place(role + roleSuffix, label + labelSuffix, preceding);
        }
    }
}

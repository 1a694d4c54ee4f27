package tauflow.law.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.ModelOptions;
import tauflow.causal.PlannedModel;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.law.Blanks;
import tauflow.law.NumberScale;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Step;
import tauflow.law.block.Values;
import tauflow.law.block.Variable;
import tauflow.model.Likelihood;

/** Makes the factors of one wave, or of all the waves that are pooled. */
record FactorMaker(Context context, PredictorHistory history, List<Integer> waves, boolean pooled) {
    /** What all of a law's makers share. */
    record Context(
            Cohort cohort,
            BlockLayout layout,
            Specification specification,
            Blanks blanks,
            Propensities propensities,
            List<Regression> regressions,
            List<PlannedModel> planned,
            List<Certainty> certainties) {
        Values start() {
            return blanks.start();
        }

        /**
         * The clusters that a model has intercepts for. The model of a cluster-level exposure has none, as they would
         * predict it perfectly.
         */
        Optional<Field> cluster(Regression.Task task) {
            return layout.cluster()
                    .filter(any -> layout.of(Step.EXPOSURE).stream()
                            .noneMatch(exposure -> task.variable().name().equals(exposure.name())
                                    && cohort.constantInClusters(
                                            wave -> wave.exposures().get(exposure.place()))));
        }

        /** Whether measurements are simulated from their empirical distributions. */
        boolean empirical() {
            return specification.model().errors() == ModelOptions.Errors.EMPIRICAL;
        }
    }

    /** The same, for those of its waves that pass a test. */
    FactorMaker where(IntPredicate test) {
        return new FactorMaker(
                context, history, waves.stream().filter(test::test).toList(), pooled);
    }

    /** A variable's place in the law. A sole exposure and outcome are Z and Y, with no number. */
    Place place(Variable variable) {
        String number = variable.place() > 0 ? Integer.toString(variable.place()) : "";
        int preceding = context.layout().preceding(variable);
        return switch (variable.step()) {
            case EXPOSURE -> new Place(PlannedModel.Role.EXPOSURE, "Z" + number, variable.name(), preceding);
            case OUTCOME -> new Place(PlannedModel.Role.OUTCOME, "Y" + number, variable.name(), preceding);
            default -> new Place(PlannedModel.Role.CONFOUNDER, "W" + variable.place(), variable.name(), preceding);
        };
    }

    /** The chance of something that is known of each person at each wave. */
    Factor binary(Place place, IntFunction<Selection> who, IntFunction<IntPredicate> event) {
        return of(place, Likelihood.BINARY, (wave, given) -> Slice.of(wave, who.apply(wave), given, event.apply(wave)));
    }

    /** The chance that a variable meets a condition. */
    Factor binary(Place place, IntFunction<Selection> who, IntFunction<Field> variable, DoublePredicate condition) {
        return of(
                place,
                Likelihood.BINARY,
                (wave, given) -> Slice.of(wave, who.apply(wave), given, variable.apply(wave), condition));
    }

    Factor measured(Place place, IntFunction<Selection> who, IntFunction<Field> variable, Likelihood likelihood) {
        return of(place, likelihood, (wave, given) -> Slice.of(wave, who.apply(wave), given, variable.apply(wave)));
    }

    Factor amount(Place place, IntFunction<Selection> who, IntFunction<Field> variable, NumberScale scale) {
        return of(
                place,
                Likelihood.NORMAL,
                (wave, given) -> Slice.of(wave, who.apply(wave), given, variable.apply(wave), scale));
    }

    /** A category as a sequence of binary choices: for each level but the last, the chance of a later one. */
    List<Factor> categorical(Place place, IntFunction<Selection> who, IntFunction<Field> variable) {
        if (waves.isEmpty()) {
            return List.of();
        }
        Field first = variable.apply(waves.get(0));
        int levels = first.levels().length;
        return IntStream.range(0, levels - 1)
                .mapToObj(level -> binary(
                        place.part("." + level, levels > 2 ? " (step " + (level + 1) + ")" : ""),
                        wave -> who.apply(wave).where(variable.apply(wave), value -> first.rank(value) >= level),
                        variable,
                        value -> first.rank(value) > level))
                .toList();
    }

    /** The people of a selection, as chains start. */
    int[] people(Selection who) {
        return context.cohort().where(who.test().apply(context.start()));
    }

    Factor of(Place place, Likelihood likelihood, BiFunction<Integer, List<Field>, Slice> slice) {
        List<List<Field>> predictors = place.given() != null
                ? List.of(place.given())
                : context.propensities()
                        .appendTo(
                                predictors(place.preceding()), context.cohort().people());
        return of(new Regression.Task(
                place.variable(),
                place.role() + "@"
                        + (together() ? "pooled" : waves.stream().findFirst().orElse(0)),
                place.label() + (together() ? ", pooled over waves" : ""),
                IntStream.range(0, waves.size())
                        .mapToObj(k -> slice.apply(waves.get(k), predictors.get(k)))
                        .toList(),
                family(likelihood)));
    }

    /** By wave, the history and the wave's first few variables. */
    List<List<Field>> predictors(int preceding) {
        return together() && !waves.isEmpty()
                ? history.pooled(waves, preceding)
                : waves.stream().map(wave -> history.at(wave, preceding)).toList();
    }

    /** Those of some slices' rows, as chains start. */
    DoubleStream responses(List<Slice> slices) {
        return slices.stream()
                .flatMapToDouble(slice -> Arrays.stream(people(slice.who()))
                        .mapToDouble(slice.response().apply(context.start())));
    }

    /** A variable that is measured once gains nothing from pooling, so its model can have all of the history as it is. */
    private boolean together() {
        return pooled && (waves.size() > 1 || !history.whole());
    }

    Exposures exposures() {
        return new Exposures(
                Stream.concat(
                                context.layout().of(Step.EXPOSURE).stream()
                                        .flatMap(exposure -> exposure.byWave().stream()),
                                context.propensities().fields().stream())
                        .toList(),
                context.layout().of(Step.EXPOSURE));
    }

    Family family(Likelihood likelihood) {
        ModelOptions options = context.specification().model();
        return options.linearTerms()
                        || context.cohort().clustered()
                        || context.layout().of(Step.EXPOSURE).stream().anyMatch(Variable::isAmount)
                ? Family.withTrends(
                        options,
                        likelihood,
                        exposures(),
                        context.cohort().clustered()
                                ? "random intercepts need linear terms to mix with"
                                : "the exposure is an amount, whose slope trees alone flatten")
                : Family.of(options, likelihood);
    }

    Factor of(Regression.Task task) {
        double[] values = responses(task.slices()).toArray();
        boolean constant = Arrays.stream(values).allMatch(value -> value == values[0]);
        if (!task.slices().isEmpty()) {
            context.planned().add(planned(task, values.length, constant));
        }
        if (constant) {
            // With no rows, no pseudo-person of any weight reaches the factor either.
            double value = values.length == 0 ? 0 : values[0];
            task.slices().forEach(slice -> context.certainties().add(new Certainty(slice, value)));
            return new Factor.Constant(
                    value,
                    wave -> task.at(wave).origin(),
                    task.family().likelihood().binary());
        }
        Regression regression = new Regression(context.regressions().size(), task, values.length, context);
        context.regressions().add(regression);
        return regression;
    }

    private PlannedModel planned(Regression.Task task, int rows, boolean constant) {
        return new PlannedModel(
                task.variable(),
                task.label(),
                task.slices().stream().map(Slice::wave).toList(),
                task.pooled(),
                rows,
                constant ? 0 : task.slices().get(0).predictors().size(),
                constant ? PlannedModel.Family.CONSTANT : task.family().kind(),
                errors(task.family().likelihood()),
                constant
                        ? "it never varies among the people at risk"
                        : task.family().reason());
    }

    private PlannedModel.Errors errors(Likelihood likelihood) {
        if (likelihood.binary()) {
            return PlannedModel.Errors.NONE;
        }
        if (likelihood.heavyTailed()) {
            return PlannedModel.Errors.T;
        }
        return likelihood.mixture()
                ? PlannedModel.Errors.MIXTURE
                : context.empirical() ? PlannedModel.Errors.EMPIRICAL : PlannedModel.Errors.NORMAL;
    }

    /**
     * A factor's place in the law.
     *
     * @param preceding how many of the wave's variables come before it
     * @param given its predictors, where they are not the history
     */
    record Place(
            PlannedModel.Variable variable,
            String role,
            String label,
            int preceding,
            @Nullable List<Field> given) {
        Place(PlannedModel.Role of, String role, String label, int preceding) {
            this(new PlannedModel.Variable(of, label), role, label, preceding, null);
        }

        Place part(String roleSuffix, String labelSuffix) {
            return new Place(variable, role + roleSuffix, label + labelSuffix, preceding, given);
        }
    }
}

package tauflow.law.fit;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.law.NumberScale;
import tauflow.law.block.Field;
import tauflow.law.block.Values;

/**
 * One wave's share of a model's training rows.
 *
 * @param predictors in the same places in each of a model's slices
 * @param variable what the model is a model of, or one part of a model of; null for survival and response
 * @param origin what blocks subtract from the response
 * @param scale on which a number is modelled
 */
@Internal
public record Slice(
        int wave,
        Selection who,
        List<Field> predictors,
        @Nullable Field variable,
        Function<Values, IntToDoubleFunction> response,
        double origin,
        NumberScale scale) {
    static Slice of(int wave, Selection who, List<Field> predictors, Field variable) {
        return new Slice(
                wave,
                who,
                predictors,
                variable,
                read(variable, DoubleUnaryOperator.identity()),
                variable.origin(),
                NumberScale.PLAIN);
    }

    /** Of an amount, on another scale. */
    static Slice of(int wave, Selection who, List<Field> predictors, Field variable, NumberScale scale) {
        return new Slice(wave, who, predictors, variable, read(variable, scale::of), 0, scale);
    }

    static Slice of(int wave, Selection who, List<Field> predictors, IntPredicate event) {
        return new Slice(wave, who, predictors, null, values -> p -> event.test(p) ? 1 : 0, 0, NumberScale.PLAIN);
    }

    /** Of whether a variable meets a condition. */
    static Slice of(int wave, Selection who, List<Field> predictors, Field variable, DoublePredicate condition) {
        return new Slice(
                wave,
                who,
                predictors,
                variable,
                read(variable, value -> condition.test(value) ? 1 : 0),
                0,
                NumberScale.PLAIN);
    }

    /** Every field that its likelihood turns on. */
    public Stream<Field> reads() {
        return Stream.of(predictors.stream().flatMap(Field::sources), who.reads().stream(), Stream.ofNullable(variable))
                .flatMap(Function.identity());
    }

    private static Function<Values, IntToDoubleFunction> read(Field variable, DoubleUnaryOperator toResponse) {
        return values -> {
            double[] column = values.of(variable);
            return p -> toResponse.applyAsDouble(column[p]);
        };
    }
}

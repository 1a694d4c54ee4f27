package tauflow.law.fit;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.law.block.Field;
import tauflow.law.block.Values;

/**
 * Whom a model is fitted on at one wave. That may turn on imputed values, as when only the unexposed can become exposed.
 *
 * @param reads the fields that it turns on
 */
@Internal
public record Selection(Function<Values, IntPredicate> test, List<Field> reads) {
    static Selection of(IntPredicate people) {
        return new Selection(values -> people, List.of());
    }

    Selection where(Field field, DoublePredicate condition) {
        return where(List.of(field), values -> {
            double[] column = values.of(field);
            return p -> condition.test(column[p]);
        });
    }

    Selection where(List<Field> fields, Function<Values, IntPredicate> condition) {
        return new Selection(
                values -> test.apply(values).and(condition.apply(values)),
                Stream.concat(reads.stream(), fields.stream()).toList());
    }
}

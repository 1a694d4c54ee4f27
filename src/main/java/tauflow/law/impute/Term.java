package tauflow.law.impute;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.law.block.Field;
import tauflow.law.fit.ModelTable;
import tauflow.law.fit.Regression;
import tauflow.law.fit.Slice;

/**
 * One factor of the likelihood, at one wave.
 *
 * @param regression null where the response is certain
 * @param certain that response
 */
record Term(Slice slice, @Nullable Regression regression, double certain) {
    static List<Term> of(ModelTable models) {
        return Stream.concat(
                        models.regressions().stream()
                                .flatMap(regression -> regression.slices().stream()
                                        .map(slice -> new Term(slice, regression, Double.NaN))),
                        models.certainties().stream().map(rule -> new Term(rule.slice(), null, rule.value())))
                .toList();
    }

    boolean reads(Field field) {
        return slice.reads().anyMatch(read -> read.feature() == field.feature());
    }

    /** Whether it is the field's own model, or part of it. */
    boolean models(Field field) {
        return slice.variable() != null && slice.variable().feature() == field.feature();
    }
}

package tauflow.cohort;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tauflow.api.Internal;

/**
 * Everyone's data at one wave: a status, and a list of variables in causal order for each part of the wave. Items are
 * NaN for people who were not seen. A column that is NaN for everyone was not measured at this wave.
 *
 * @param confounders W
 * @param exposures Z, each 0 or 1, an amount, or a category with labels. For the paper's question there is one, which is
 *     0 or 1, 0 for everyone at wave 0, and absorbing.
 * @param outcomes Y, each a number. Where the question is survival, there is one with an empty name that is never measured.
 */
public record Wave(
        Status[] status,
        List<Column> confounders,
        @Internal List<Column> exposures,
        @Internal List<Column> outcomes) {
    public Wave {
        confounders = List.copyOf(confounders);
        exposures = List.copyOf(exposures);
        outcomes = List.copyOf(outcomes);
    }

    public Wave(Status[] status, List<Column> confounders, Column exposure, Column outcome) {
        this(status, confounders, List.of(exposure), List.of(outcome));
    }

    /** The only exposure. */
    public Column exposure() {
        return sole(exposures);
    }

    /** The only outcome. */
    public Column outcome() {
        return sole(outcomes);
    }

    /** The confounders, exposures and outcomes. */
    @Internal
    public Stream<Column> columns() {
        return Stream.of(confounders, exposures, outcomes).flatMap(List::stream);
    }

    public boolean seen(int person) {
        return status[person] == Status.SEEN;
    }

    public boolean exposed(int person) {
        return exposure().values()[person] == 1;
    }

    Wave select(int[] people) {
        UnaryOperator<List<Column>> select =
                columns -> columns.stream().map(column -> column.select(people)).toList();
        return new Wave(
                Arrays.stream(people).mapToObj(p -> status[p]).toArray(Status[]::new),
                select.apply(confounders),
                select.apply(exposures),
                select.apply(outcomes));
    }

    /** Code that is written for one must fail on several, and not silently use the first. */
    private static Column sole(List<Column> columns) {
        if (columns.size() != 1) {
            throw new IllegalStateException("this needs one exposure and one outcome");
        }
        return columns.get(0);
    }
}

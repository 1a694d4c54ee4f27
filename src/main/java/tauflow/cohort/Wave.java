package tauflow.cohort;

import java.util.Arrays;
import java.util.List;

/**
 * Everyone's data at one wave. Items are NaN for people who were not seen. A column that is NaN for everyone was not
 * measured at this wave.
 *
 * @param confounders W, in causal order
 * @param exposure Z: 0 or 1, an amount, or a category with labels. For the paper's question it is 0 or 1, 0 for everyone
 *     at wave 0, and absorbing.
 * @param outcome Y, a number. Where the question is survival, it has an empty name and is never measured.
 */
public record Wave(Status[] status, List<Column> confounders, Column exposure, Column outcome) {
    public Wave {
        confounders = List.copyOf(confounders);
    }

    public boolean seen(int person) {
        return status[person] == Status.SEEN;
    }

    public boolean exposed(int person) {
        return exposure.values()[person] == 1;
    }

    Wave select(int[] people) {
        return new Wave(
                Arrays.stream(people).mapToObj(p -> status[p]).toArray(Status[]::new),
                confounders.stream().map(c -> c.select(people)).toList(),
                exposure.select(people),
                outcome.select(people));
    }
}

package tauflow.cohort;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * A condition on a column at wave 0 that people must meet to be in the study. Bounds are inclusive.
 *
 * @param in the values to keep; empty for any
 * @param not the values to leave out
 */
public record Filter(
        String column,
        List<String> in,
        List<String> not,
        @Nullable Double min,
        @Nullable Double max) {
    /** The condition in words. */
    public String describe() {
        List<String> parts = new ArrayList<>();
        if (!in.isEmpty()) {
            parts.add(either(in));
        }
        if (!not.isEmpty()) {
            parts.add("not " + either(not));
        }
        if (min != null) {
            parts.add("at least " + Numbers.plain(min));
        }
        if (max != null) {
            parts.add("at most " + Numbers.plain(max));
        }
        return Text.brief(Template.readable(column)) + " is " + String.join(" and ", parts);
    }

    private static String either(List<String> codes) {
        return Text.list(codes.stream().map(Text::brief).toList(), "or");
    }

    /** Whether a value that is not missing meets it. A value that is not numeric meets any bound. */
    @Internal
    public Predicate<Value> test() {
        Set<String> kept = Value.keys(in);
        Set<String> left = Value.keys(not);
        return value -> (kept.isEmpty() || value.in(kept))
                && !value.in(left)
                && !(min != null && value.cell().number() < min)
                && !(max != null && value.cell().number() > max);
    }
}

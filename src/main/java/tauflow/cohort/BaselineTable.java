package tauflow.cohort;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * The cohort at wave 0, by exposure. Small cells are already left out, so it may be published.
 *
 * @param grouping what the groups are, to follow "by"
 * @param groups everyone first, and then the groups, if there are two that are large enough
 * @param omitted how many variables the table has no room for
 */
@Internal
public record BaselineTable(String grouping, List<Group> groups, List<Line> lines, int omitted) {
    public record Group(String name, int people) {}

    /**
     * A variable's mean, one of its levels, or its blanks.
     *
     * @param level a category's; empty for the other kinds
     * @param cells one for each of the groups
     * @param difference the largest standardised difference between two groups of known exposure
     */
    public record Line(
            String variable,
            String kind,
            String level,
            List<Figures> cells,
            @Nullable Double difference) {
        public static final String MEAN = "mean";
        public static final String LEVEL = "level";
        public static final String MISSING = "missing";
    }

    /** A count, or a mean with its standard deviation. One that is withheld has neither. */
    public record Figures(
            @Nullable Integer count,
            @Nullable Double mean,
            @Nullable Double sd) {
        public static final Figures WITHHELD = new Figures(null, null, null);
    }
}

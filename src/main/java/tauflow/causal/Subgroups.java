package tauflow.causal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.error.UsageException;

/**
 * The groups that τ is reported within.
 *
 * @param notes which groups were withheld, without their sizes
 */
record Subgroups(List<Group> groups, List<String> notes) {
    /** Results for fewer people than this could be traced to them. */
    static final int SMALLEST = 20;

    private static final int MOST_LEVELS = 20;

    static Subgroups of(Cohort cohort, Layout layout, List<Specification.Subgrouping> requests) {
        List<Group> groups = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        for (Specification.Subgrouping request : requests) {
            int index = cohort.baseline().stream().map(Column::name).toList().indexOf(request.column());
            if (index < 0) {
                throw new UsageException("subgroups: " + request.column() + " is not one of columns.baseline");
            }
            Column column = cohort.baseline().get(index);
            List<Group> all = new ArrayList<>();
            for (Band band : bands(column, request.breaks())) {
                int people = cohort.where(p -> band.holds(column.values()[p])).length;
                all.add(new Group(index, column.name(), band, people, -1));
            }
            all.removeIf(group -> group.people() == 0);
            int withheld = withholdSmall(all);
            if (withheld > 0) {
                notes.add("subgroups by " + column.name() + ": " + withheld
                        + " suppressed, so that no result describes fewer than " + SMALLEST + " people");
            }
            all.forEach(g -> groups.add(new Group(index, g.name(), g.band(), g.people(), layout.reserve())));
        }
        return new Subgroups(groups, notes);
    }

    /** Withholds the smallest groups until they are large enough together, as the total would give their result away. */
    private static int withholdSmall(List<Group> groups) {
        int count = 0;
        int people = 0;
        for (Group group :
                groups.stream().sorted(Comparator.comparingInt(Group::people)).toList()) {
            if (group.people() < SMALLEST || (people > 0 && people < SMALLEST)) {
                groups.remove(group);
                people += group.people();
                count++;
            }
        }
        return count;
    }

    private static List<Band> bands(Column column, List<Double> breaks) {
        if (breaks.isEmpty()) {
            double[] values = Population.distinct(column);
            if (values.length > MOST_LEVELS) {
                throw new UsageException("subgroups: " + column.name() + " has " + values.length
                        + " values, and at most " + MOST_LEVELS
                        + " groups are reported; for a number, give bounds as in {" + column.name() + ": [65]}");
            }
            return Arrays.stream(values)
                    .mapToObj(value -> new Band(column.label(value), value, Math.nextUp(value)))
                    .toList();
        }
        if (column.categorical()) {
            throw new UsageException("subgroups: " + column.name() + " is a category, so it takes no bounds");
        }
        List<Band> bands = new ArrayList<>();
        bands.add(new Band("under " + column.label(breaks.get(0)), Double.NEGATIVE_INFINITY, breaks.get(0)));
        for (int k = 0; k < breaks.size(); k++) {
            boolean last = k == breaks.size() - 1;
            String label =
                    column.label(breaks.get(k)) + (last ? " and over" : " to under " + column.label(breaks.get(k + 1)));
            bands.add(new Band(label, breaks.get(k), last ? Double.POSITIVE_INFINITY : breaks.get(k + 1)));
        }
        return bands;
    }

    record Band(String label, double from, double below) {
        boolean holds(double value) {
            return from <= value && value < below;
        }
    }

    /**
     * @param column its place among the baseline columns
     * @param feature the column of a block that marks its members
     */
    record Group(int column, String name, Band band, int people, int feature) {
        boolean holds(double value) {
            return band.holds(value);
        }
    }
}

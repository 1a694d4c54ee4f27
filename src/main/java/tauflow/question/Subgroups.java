package tauflow.question;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import tauflow.api.Internal;
import tauflow.causal.Checks;
import tauflow.causal.ModelOptions;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.law.Population;
import tauflow.law.block.Band;
import tauflow.law.block.BlockLayout;

/**
 * The groups that τ is reported within.
 *
 * @param large every group that is large enough at baseline, reported or not. Models may use these, as no later wave has a say.
 * @param notes which groups were withheld or rest on few people, without their sizes
 */
@Internal
public record Subgroups(List<Band> groups, List<Band> large, List<String> notes) {
    /** Results for fewer people than this could be traced to them. */
    private static final int SMALLEST = 20;

    private static final int MOST_LEVELS = 20;

    public static Subgroups of(
            Cohort cohort, BlockLayout layout, Specification specification, ComparedPeople compared) {
        Subgroups subgroups = new Subgroups(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        IntPredicate exposed = compared.inArm(true);
        IntPredicate unexposed = compared.inArm(false);
        for (Specification.Subgrouping request : specification.subgroups()) {
            int index = cohort.baseline().stream().map(Column::name).toList().indexOf(request.column());
            if (index < 0) {
                throw new UsageException("subgroups: " + request.column() + " is not one of columns.baseline");
            }
            Column column = cohort.baseline().get(index);
            List<Group> all = new ArrayList<>();
            for (Range range : ranges(column, request.breaks())) {
                IntPredicate member = p -> range.from() <= column.values()[p] && column.values()[p] < range.below();
                Size size = new Size(
                        cohort.where(member).length,
                        cohort.where(member.and(exposed)).length,
                        cohort.where(member.and(unexposed)).length);
                if (size.people() > 0) {
                    all.add(new Group(
                            new Band(
                                    index,
                                    column.name(),
                                    range.label(),
                                    range.from(),
                                    range.below(),
                                    size.people(),
                                    layout.reserve()),
                            size));
                }
            }
            // A group with a term or a correction of its own shows the outcomes of its exposed, however few they are.
            boolean ownTerms = specification.model().outcome().builtForTheEffect()
                    || specification.model().correction() != ModelOptions.Correction.NONE;
            subgroups.add(Template.readable(column.name()), all, ownTerms ? Checks.FEWEST_PEOPLE : 0);
        }
        return subgroups;
    }

    /** Withholds the smallest groups until they are large enough together, as the total would give their result away. */
    private void add(String column, List<Group> all, int fewestInAnArm) {
        Predicate<Size> unsafe = size -> size.people() < SMALLEST || size.smallerArm() < fewestInAnArm;
        List<Group> reported = new ArrayList<>(all);
        Size withheld = new Size(0, 0, 0);
        Comparator<Group> unsafeFirst = Comparator.comparing(group -> !unsafe.test(group.size()));
        for (Group group :
                all.stream().sorted(unsafeFirst.thenComparingInt(Group::people)).toList()) {
            if (unsafe.test(group.size()) || (withheld.people() > 0 && unsafe.test(withheld))) {
                reported.remove(group);
                withheld = withheld.plus(group.size());
            }
        }
        if (reported.size() < all.size()) {
            notes.add("subgroups by " + column + ": " + (all.size() - reported.size())
                    + " suppressed, so that no result describes fewer than " + SMALLEST + " people"
                    + (fewestInAnArm > 0 ? ", or fewer than " + fewestInAnArm + " exposed or unexposed" : ""));
        }
        List<String> thin = reported.stream()
                .filter(group -> group.size().smallerArm() < ComparedPeople.FEW)
                .map(group -> Text.quote(group.band().label()))
                .toList();
        if (!thin.isEmpty()) {
            notes.add("subgroups by " + column + ": fewer than " + ComparedPeople.FEW
                    + " people were seen exposed, or unexposed, in " + String.join(" and in ", thin)
                    + ", so the effect there rests largely on the prior and the other groups");
        }
        reported.forEach(group -> groups.add(group.band()));
        all.stream().filter(group -> group.people() >= SMALLEST).forEach(group -> large.add(group.band()));
    }

    private static List<Range> ranges(Column column, List<Double> breaks) {
        if (breaks.isEmpty()) {
            double[] values = Population.distinct(column);
            if (values.length > MOST_LEVELS) {
                throw new UsageException("subgroups: " + Template.readable(column.name()) + " has " + values.length
                        + " values, and at most " + MOST_LEVELS
                        + " groups are reported; for a number, give bounds as in {" + column.name() + ": [65]}");
            }
            return Arrays.stream(values)
                    .mapToObj(value -> new Range(column.label(value), value, Math.nextUp(value)))
                    .toList();
        }
        if (column.categorical()) {
            throw new UsageException(
                    "subgroups: " + Template.readable(column.name()) + " is a category, so it takes no bounds");
        }
        List<Range> ranges = new ArrayList<>();
        ranges.add(new Range("under " + column.label(breaks.get(0)), Double.NEGATIVE_INFINITY, breaks.get(0)));
        for (int k = 0; k < breaks.size(); k++) {
            boolean last = k == breaks.size() - 1;
            String label =
                    column.label(breaks.get(k)) + (last ? " and over" : " to under " + column.label(breaks.get(k + 1)));
            ranges.add(new Range(label, breaks.get(k), last ? Double.POSITIVE_INFINITY : breaks.get(k + 1)));
        }
        return ranges;
    }

    private record Range(String label, double from, double below) {}

    /** A group's people at baseline, and those of them who are ever compared as exposed, and as unexposed. */
    private record Size(int people, int exposed, int unexposed) {
        int smallerArm() {
            return Math.min(exposed, unexposed);
        }

        Size plus(Size other) {
            return new Size(people + other.people, exposed + other.exposed, unexposed + other.unexposed);
        }
    }

    private record Group(Band band, Size size) {
        int people() {
            return size.people();
        }
    }
}

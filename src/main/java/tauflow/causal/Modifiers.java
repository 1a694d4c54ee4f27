package tauflow.causal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.summary.Samples;

/**
 * The variables along which an analysis asks how the effect varies. The effect forest gives each a weakly shrunk term,
 * as its trees would pull the very contrast that is reported toward zero.
 *
 * @param fields all of them
 * @param derived those that are not part of the history: the indicators of bands, and the survey weight
 */
record Modifiers(List<Field> fields, List<Field> derived) {
    static final Modifiers NONE = new Modifiers(List.of(), List.of());

    /** @param wholeRows whether pseudo-people start as whole wave-0 rows, and so carry a survey weight */
    static Modifiers of(Cohort cohort, Layout layout, Subgroups subgroups, boolean wholeRows) {
        List<Field> fields = new ArrayList<>();
        List<Field> derived = new ArrayList<>();
        for (int column = 0; column < layout.baseline().size(); column++) {
            Field field = layout.baseline().get(column);
            int index = column;
            List<Subgroups.Group> groups = subgroups.large().stream()
                    .filter(group -> group.column() == index)
                    .toList();
            if (groups.isEmpty()) {
                continue;
            }
            if (field.discrete()) {
                fields.add(field);
            } else {
                // As for a category, one indicator is enough to tell two bands apart.
                boolean halves = groups.size() == 2
                        && groups.get(0).people() + groups.get(1).people() == cohort.people();
                groups.stream().skip(halves ? 1 : 0).forEach(group -> derived.add(indicator(group, field.column())));
            }
        }
        if (wholeRows && Population.weighted(cohort.weights())) {
            double mean = Samples.mean(cohort.weights());
            double[] relative =
                    Arrays.stream(cohort.weights()).map(weight -> weight / mean).toArray();
            derived.add(layout.add("survey weight", Column.numeric("survey weight", relative), new double[0]));
        }
        fields.addAll(derived);
        return new Modifiers(fields, derived);
    }

    /** Some fields, followed by the derived ones. */
    List<Field> appendTo(List<Field> history) {
        return Stream.concat(history.stream(), derived.stream()).toList();
    }

    private static Field indicator(Subgroups.Group group, Column column) {
        String label = column.name() + ": " + group.band().label();
        double[] members = Arrays.stream(column.values())
                .map(value -> group.holds(value) ? 1 : 0)
                .toArray();
        return new Field(label, Column.numeric(label, members), new double[0], 0, group.feature());
    }
}

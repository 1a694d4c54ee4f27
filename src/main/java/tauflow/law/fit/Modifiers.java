package tauflow.law.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.law.Population;
import tauflow.law.block.Band;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.summary.Samples;

/**
 * The variables along which an analysis asks how the effect varies. The effect forest gives each a weakly shrunk term,
 * as its trees would pull the very contrast that is reported toward zero.
 *
 * @param fields all of them
 * @param derived those that are not part of the history: the indicators of bands, and the survey weight
 * @param columns what a reader calls them
 */
@Internal
public record Modifiers(List<Field> fields, List<Field> derived, List<String> columns) {
    public static final Modifiers NONE = new Modifiers(List.of(), List.of(), List.of());

    /**
     * Those of an analysis's subgroups and weights.
     *
     * @param wholeRows whether pseudo-people start as whole wave-0 rows, and so carry a survey weight
     */
    public static Modifiers of(Cohort cohort, BlockLayout layout, List<Band> bands, boolean wholeRows) {
        List<Field> fields = new ArrayList<>();
        List<Field> derived = new ArrayList<>();
        List<String> columns =
                new ArrayList<>(bands.stream().map(Band::name).distinct().toList());
        for (int column = 0; column < layout.baseline().size(); column++) {
            Field field = layout.baseline().get(column);
            int index = column;
            List<Band> own =
                    bands.stream().filter(band -> band.column() == index).toList();
            if (!own.isEmpty() && field.discrete()) {
                fields.add(field);
            } else {
                // As for a category, one indicator is enough to tell two bands apart.
                boolean halves =
                        own.size() == 2 && own.get(0).people() + own.get(1).people() == cohort.people();
                own.stream().skip(halves ? 1 : 0).forEach(band -> derived.add(indicator(band, field.column())));
            }
        }
        if (wholeRows && Population.weighted(cohort.weights())) {
            double mean = Samples.mean(cohort.weights());
            double[] relative =
                    Arrays.stream(cohort.weights()).map(weight -> weight / mean).toArray();
            derived.add(layout.add("survey weight", Column.numeric("survey weight", relative), new double[0]));
            columns.add("the survey weight");
        }
        fields.addAll(derived);
        return new Modifiers(fields, derived, columns);
    }

    /** Some fields, followed by the derived ones. */
    public List<Field> appendTo(List<Field> history) {
        return Stream.concat(history.stream(), derived.stream()).toList();
    }

    private static Field indicator(Band band, Column column) {
        String label = column.name() + ": " + band.label();
        double[] members = Arrays.stream(column.values())
                .map(value -> band.holds(value) ? 1 : 0)
                .toArray();
        return new Field(label, Column.numeric(label, members), new double[0], 0, band.feature());
    }
}

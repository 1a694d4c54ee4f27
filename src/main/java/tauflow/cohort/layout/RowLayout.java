package tauflow.cohort.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * A table's rows arranged by person and wave, whatever its shape.
 *
 * @param labels each wave's name in the file
 * @param positions each wave's place on the scale that orders occasions
 * @param columns for each name that stands for several columns, the one in each {@link Occasion#slot}; empty for none
 * @param intervalEnds where rows are intervals, the position at which each ends, by the one at which it starts
 */
@Internal
public record RowLayout(
        List<PersonRows> people,
        List<String> labels,
        double[] positions,
        Map<String, List<String>> columns,
        Map<Double, Double> intervalEnds) {

    RowLayout(List<PersonRows> people, List<String> labels, double[] positions, Map<String, List<String>> columns) {
        this(people, labels, positions, columns, Map.of());
    }

    public int waves() {
        return labels.size();
    }

    /** When a person had a wave: at the occasion that it takes, or else at its own position. */
    public double position(PersonRows person, int wave) {
        Occasion taken = person.atWave()[wave];
        return taken == null ? positions[wave] : taken.position();
    }

    /** A person's rows as they speak of the outcome and vital status: an interval's at its end. */
    public PersonRows outcomeRows(PersonRows person) {
        if (intervalEnds.isEmpty()) {
            return person;
        }
        List<Occasion> ends = new ArrayList<>();
        @Nullable Occasion[] atWave = new Occasion[waves()];
        for (Occasion row : person.occasions()) {
            Occasion end =
                    new Occasion(row.row(), row.slot(), requireNonNull(intervalEnds.get(row.position())), row.label());
            ends.add(end);
            int wave = Arrays.binarySearch(positions, end.position());
            if (wave >= 0) {
                atWave[wave] = end;
            }
        }
        return person.with(ends, atWave);
    }

    /** With each row as an interval that lasts until the file's next, and a wave that closes the last one used. */
    RowLayout asIntervals() {
        TreeSet<Double> starts = new TreeSet<>();
        people.forEach(person -> person.occasions().forEach(row -> starts.add(row.position())));
        Map<Double, Double> ends = new HashMap<>();
        starts.forEach(start -> ends.put(start, Objects.requireNonNullElse(starts.higher(start), start + 1)));
        int last = waves() - 1;
        double[] closed = Arrays.copyOf(positions, waves() + 1);
        closed[waves()] = ends.getOrDefault(positions[last], positions[last] + 1);
        return new RowLayout(
                people.stream()
                        .map(person -> person.with(person.occasions(), Arrays.copyOf(person.atWave(), closed.length)))
                        .toList(),
                Stream.concat(labels.stream(), Stream.of("end of " + labels.get(last)))
                        .toList(),
                closed,
                columns,
                ends);
    }
}

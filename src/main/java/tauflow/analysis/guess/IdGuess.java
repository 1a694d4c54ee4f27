package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Table;

/** Finds the column that says whose row it is. Many files with a row a person have none. */
final class IdGuess {
    private static final int FEWEST_UNNAMED_PEOPLE = 10;
    private static final int MOST_TRIED = 30;

    private IdGuess() {}

    static Optional<Field> of(Table table) {
        List<Field> named = table.fields().stream()
                .filter(field -> Hint.ID.in(field.name()) && field.distinct().size() > 1)
                .limit(MOST_TRIED)
                .toList();
        // A file of visits may number its rows too, and a file of people their households.
        return named.stream()
                .max(Comparator.<Field, Boolean>comparing(field -> followedOverTime(field, table, 0))
                        .thenComparing(field -> field.name().equalsIgnoreCase("id"))
                        .thenComparing(field -> field.distinct().size()))
                .or(() -> table.fields().stream()
                        .limit(MOST_TRIED)
                        .filter(field -> labelsPeople(field) && followedOverTime(field, table, 0.5))
                        .max(Comparator.comparing(field -> field.distinct().size())))
                .or(() -> Optional.of(table.fields().get(0))
                        .filter(field -> labelsPeople(field) && field.distinct().size() == table.rows()));
    }

    /** Each id's rows, in the order of the file. */
    static List<List<Integer>> rowsByPerson(Field id) {
        Map<String, List<Integer>> rows = new LinkedHashMap<>();
        List<String> identities = id.distinct().stream().map(Cell::identity).toList();
        IntStream.range(0, id.rows().length)
                .filter(row -> !id.cell(row).missing())
                .forEach(row -> rows.computeIfAbsent(identities.get(id.rows()[row]), key -> new ArrayList<>())
                        .add(row));
        return List.copyOf(rows.values());
    }

    /** Whether it is filled in and differs between a person's rows, for all but a few people. */
    static boolean distinguishes(Field field, List<List<Integer>> people) {
        long repeated = people.stream().filter(rows -> rows.size() > 1).count();
        long faulty = people.stream()
                .filter(rows -> rows.stream()
                                .map(field::cell)
                                .filter(cell -> !cell.missing())
                                .distinct()
                                .count()
                        < rows.size())
                .count();
        return faulty <= 0.1 * repeated;
    }

    private static boolean labelsPeople(Field field) {
        return field.distinct().size() >= FEWEST_UNNAMED_PEOPLE
                && !Hint.TIME.in(field.name())
                && !Hint.WAVE.in(field.name())
                && !Hint.BACKGROUND.in(field.name())
                && field.distinct().stream()
                        .allMatch(cell -> cell.kind() == Cell.Kind.TEXT
                                || (cell.numeric() && cell.number() == Math.rint(cell.number())));
    }

    /** Whether its values have several rows, told apart by a time at which this share of them start. */
    private static boolean followedOverTime(Field id, Table table, double shareStartingTogether) {
        List<List<Integer>> people = rowsByPerson(id);
        return table.rows() > 1.1 * people.size()
                && table.fields().stream()
                        .filter(field -> Hint.WAVE.in(field.name()) || Hint.START.in(field.name()))
                        .filter(field -> !people.isEmpty() && distinguishes(field, people))
                        .anyMatch(when -> Collections.max(people.stream()
                                        .collect(Collectors.groupingBy(
                                                rows -> when.cell(rows.get(0)), Collectors.counting()))
                                        .values())
                                >= shareStartingTogether * people.size());
    }
}

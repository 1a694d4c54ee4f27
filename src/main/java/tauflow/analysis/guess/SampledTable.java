package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Spellings;
import tauflow.cohort.Table;
import tauflow.cohort.Value;
import tauflow.cohort.WaveLabels;

/**
 * A table's shape, and its other columns by person.
 *
 * @param when the column that orders a long table's rows; null for a wide table, and where none does
 * @param columns all but the id and {@code when}; a wide table's repeated measurements are there as templates
 * @param numbered a wide table's sets of numbered columns, whether or not they were taken as templates
 * @param severalRows whether people have more than one row
 * @param only where a person has a row for each kind of event, the kind whose rows are used
 */
record SampledTable(
        String id,
        @Nullable ColumnByWave when,
        List<ColumnByWave> columns,
        List<NumberedColumns> numbered,
        boolean severalRows,
        @Nullable Stack only) {
    private static final int MOST_PEOPLE = 5000;

    /** A column that says which event a row is about, and its value for the one that comes last. */
    record Stack(String column, String value) {}

    static SampledTable of(Table table) {
        Optional<Field> id = IdGuess.of(table);
        List<List<Integer>> all = id.map(IdGuess::rowsByPerson)
                .filter(people -> !people.isEmpty())
                .orElseGet(() ->
                        IntStream.range(0, table.rows()).mapToObj(List::of).toList());
        int step = 1 + all.size() / MOST_PEOPLE;
        List<List<Integer>> people = IntStream.range(0, all.size())
                .filter(i -> i % step == 0)
                .<List<Integer>>mapToObj(i -> new ArrayList<>(all.get(i)))
                .toList();
        String name = id.map(Field::name).orElse(Roles.ROW);
        List<Field> others = table.fields().stream()
                .filter(field -> !field.name().equals(name))
                .filter(field -> !Hint.ROW_NUMBER.in(field.name())
                        || !field.equals(table.fields().get(0))
                        || field.distinct().size() < table.rows())
                .toList();
        return all.stream().mapToInt(List::size).sum() > 1.1 * all.size()
                ? longTable(name, others, people)
                : wideTable(name, others, people, null);
    }

    boolean wide() {
        return !severalRows;
    }

    /** The set that this template stands for. */
    Optional<NumberedColumns> template(ColumnByWave column) {
        return numbered.stream().filter(set -> set.joined().equals(column)).findFirst();
    }

    private static SampledTable longTable(String id, List<Field> fields, List<List<Integer>> people) {
        Optional<Field> when = fields.stream()
                .filter(field -> timeLike(field) || IdGuess.distinguishes(field, people))
                .min(Comparator.<Field, Boolean>comparing(field -> !IdGuess.distinguishes(field, people))
                        .thenComparing(field -> !timeLike(field))
                        .thenComparing(field -> field.distinct().size()))
                .filter(field -> IdGuess.distinguishes(field, people))
                .filter(field -> !endsFollowUp(field, fields) || ordersRows(field, people));
        if (when.isPresent() && !timeLike(when.get())) {
            Optional<Field> end =
                    fields.stream().filter(field -> endsFollowUp(field, fields)).findFirst();
            if (end.isPresent() && !series(end.get(), people).varies()) {
                end = Optional.empty();
            }
            if (end.isPresent()) {
                return stacked(id, when.get(), end.get(), fields, people);
            }
        }
        when.ifPresent(field -> people.forEach(
                rows -> rows.sort(Comparator.comparingDouble(row -> WaveLabels.number(field.cell(row))))));
        List<ColumnByWave> columns = fields.stream()
                .filter(field ->
                        when.isEmpty() || !field.name().equals(when.get().name()))
                .map(field -> series(field, people))
                .toList();
        return new SampledTable(
                id, when.map(field -> series(field, people)).orElse(null), columns, List.of(), true, null);
    }

    /** Rows that each have their own follow-up are kinds of event, or eyes or kidneys. Only death outlasts all others. */
    private static SampledTable stacked(
            String id, Field kind, Field end, List<Field> fields, List<List<Integer>> people) {
        for (int level = 0; level < Math.min(kind.distinct().size(), 10); level++) {
            int place = level;
            List<List<Integer>> chosen = people.stream()
                    .map(rows -> rows.stream()
                            .filter(row -> kind.rows()[row] == place
                                    && rows.stream()
                                            .noneMatch(other -> end.cell(other).number()
                                                    > end.cell(row).number()))
                            .toList())
                    .toList();
            if (chosen.stream().allMatch(rows -> rows.size() == 1)) {
                return wideTable(
                        Roles.ROW,
                        fields.stream().filter(field -> !field.equals(kind)).toList(),
                        chosen,
                        new Stack(kind.name(), kind.distinct().get(level).shown()));
            }
        }
        return new SampledTable(
                id, null, fields.stream().map(field -> series(field, people)).toList(), List.of(), true, null);
    }

    private static SampledTable wideTable(
            String id, List<Field> fields, List<List<Integer>> people, @Nullable Stack only) {
        List<List<Integer>> firstRows =
                people.stream().map(rows -> rows.subList(0, 1)).toList();
        List<ColumnByWave> plain =
                fields.stream().map(field -> series(field, firstRows)).toList();
        List<NumberedColumns> numbered = NumberedColumns.in(plain);
        Map<ColumnByWave, ColumnByWave> templates = new HashMap<>();
        numbered.stream()
                .filter(NumberedColumns::repeated)
                .sorted(Comparator.comparing(set -> -set.members().size()))
                .filter(set -> set.members().values().stream().noneMatch(templates::containsKey))
                .forEachOrdered(set -> set.members().values().forEach(member -> templates.put(member, set.joined())));
        Set<ColumnByWave> listed = new HashSet<>();
        List<ColumnByWave> columns = plain.stream()
                .map(column -> templates.getOrDefault(column, column))
                .filter(listed::add)
                .toList();
        return new SampledTable(id, null, columns, numbered, false, only);
    }

    private static boolean timeLike(Field field) {
        return Hint.WAVE.in(field.name()) || Hint.START.in(field.name());
    }

    private static boolean endsFollowUp(Field field, List<Field> fields) {
        return Hint.END.in(field.name()) && fields.stream().anyMatch(other -> Hint.STATUS.in(other.name()));
    }

    /** Visits start together or are listed in order. The lengths of a person's separate follow-ups do neither. */
    private static boolean ordersRows(Field time, List<List<Integer>> people) {
        long rising = people.stream()
                .filter(rows -> IntStream.range(1, rows.size())
                        .noneMatch(k -> time.cell(rows.get(k)).number()
                                < time.cell(rows.get(k - 1)).number()))
                .count();
        long starts = people.stream()
                .mapToDouble(rows -> rows.stream()
                        .mapToDouble(row -> time.cell(row).number())
                        .min()
                        .orElseThrow())
                .distinct()
                .count();
        return rising >= 0.9 * people.size()
                || starts <= 0.2 * people.size()
                || time.distinct().stream().anyMatch(cell -> cell.kind() == Cell.Kind.DATE);
    }

    private static ColumnByWave series(Field field, List<List<Integer>> people) {
        Spellings spellings = new Spellings(List.of(field));
        Map<Integer, Value> values = new HashMap<>();
        return new ColumnByWave(
                field.name(),
                people.stream()
                        .map(rows -> rows.stream()
                                .map(row -> values.computeIfAbsent(
                                        field.rows()[row],
                                        key -> spellings.merged(Value.of(field.cell(row), field.labels()))))
                                .toList())
                        .toList());
    }
}

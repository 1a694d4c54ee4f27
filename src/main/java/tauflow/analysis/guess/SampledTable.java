package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Table;
import tauflow.cohort.Template;
import tauflow.cohort.Value;
import tauflow.cohort.WaveLabels;

/**
 * A table's shape, and its other columns by person.
 *
 * @param when the column that orders a long table's rows; null for a wide table
 * @param waves of a wide table, those that each template has
 */
record SampledTable(
        String id, @Nullable ColumnByWave when, List<ColumnByWave> series, Map<String, List<Integer>> waves) {
    private static final String ID =
            "id|.*[_. ]id|id[_. ].*|hhidpn|pid|p?idno|mergeid|idauniq|(subject|subj|person|patient|participant|respondent|case)(id|_?no)?";
    private static final String WHEN =
            "(wave|visit|round|sweep|year|time|day|month|week|date|period|occasion)s?|(visit|exam|interview).?(date|day|time|no|num)";
    private static final Pattern DIGITS = Pattern.compile("\\d{1,8}");
    private static final int MOST_PEOPLE = 5000;

    static SampledTable of(Table table) {
        Field id = table.fields().stream()
                .filter(field -> field.distinct().size() > 1 && !rowNumbers(field, table))
                .max(Comparator.<Field, Boolean>comparing(field -> field.name().equalsIgnoreCase("id"))
                        .thenComparing(field -> matches(field, ID))
                        .thenComparing(
                                field -> matches(field, ID) ? field.distinct().size() : 0))
                .orElse(table.fields().get(0));
        Map<String, List<Integer>> byPerson = new LinkedHashMap<>();
        IntStream.range(0, table.rows())
                .forEach(row -> byPerson.computeIfAbsent(id.cell(row).identity(), key -> new ArrayList<>())
                        .add(row));
        int step = 1 + byPerson.size() / MOST_PEOPLE;
        List<List<Integer>> all = List.copyOf(byPerson.values());
        List<List<Integer>> people = IntStream.range(0, all.size())
                .filter(i -> i % step == 0)
                .mapToObj(all::get)
                .toList();
        List<Field> others = table.fields().stream()
                .filter(field -> !field.name().equals(id.name()) && !rowNumbers(field, table))
                .toList();
        return table.rows() > 1.1 * byPerson.size()
                ? longPanel(id.name(), others, people)
                : widePanel(id.name(), others, people);
    }

    private static SampledTable longPanel(String id, List<Field> fields, List<List<Integer>> people) {
        Optional<Field> when = fields.stream()
                .filter(field -> matches(field, WHEN) || distinguishes(field, people))
                .min(Comparator.<Field, Boolean>comparing(field -> !distinguishes(field, people))
                        .thenComparing(field -> !matches(field, WHEN))
                        .thenComparing(field -> field.distinct().size()));
        when.ifPresent(field -> people.forEach(
                rows -> rows.sort(Comparator.comparingDouble(row -> WaveLabels.number(field.cell(row))))));
        List<ColumnByWave> series = fields.stream()
                .filter(field ->
                        when.isEmpty() || !field.name().equals(when.get().name()))
                .map(field -> series(field, people))
                .toList();
        return new SampledTable(id, when.map(field -> series(field, people)).orElse(null), series, Map.of());
    }

    private static SampledTable widePanel(String id, List<Field> fields, List<List<Integer>> people) {
        Map<String, NavigableMap<Integer, Field>> templates = new LinkedHashMap<>();
        for (Field field : fields) {
            for (Matcher digits = DIGITS.matcher(field.name()); digits.find(); ) {
                String template = field.name().substring(0, digits.start())
                        + Template.WAVE
                        + field.name().substring(digits.end());
                templates.computeIfAbsent(template, key -> new TreeMap<>()).put(Integer.valueOf(digits.group()), field);
            }
        }
        templates.values().removeIf(columns -> columns.size() < 2 || columns.size() > Limits.WAVES);
        Set<String> templated = new HashSet<>();
        List<ColumnByWave> series = new ArrayList<>();
        Map<String, List<Integer>> waves = new HashMap<>();
        templates.forEach((template, columns) -> {
            List<ColumnByWave> byWave = columns.values().stream()
                    .map(field -> series(field, people))
                    .toList();
            byWave.forEach(column -> templated.add(column.name()));
            waves.put(template, List.copyOf(columns.keySet()));
            series.add(new ColumnByWave(
                    template,
                    IntStream.range(0, people.size())
                            .mapToObj(person -> byWave.stream()
                                    .map(column -> column.people().get(person).get(0))
                                    .toList())
                            .toList()));
        });
        fields.stream()
                .filter(field -> !templated.contains(field.name()))
                .forEach(field -> series.add(series(field, people)));
        return new SampledTable(id, null, series, waves);
    }

    private static ColumnByWave series(Field field, List<List<Integer>> people) {
        Map<Integer, Value> values = new HashMap<>();
        return new ColumnByWave(
                field.name(),
                people.stream()
                        .map(rows -> rows.stream()
                                .map(row -> values.computeIfAbsent(
                                        field.rows()[row], key -> Value.of(field.cell(row), field.labels())))
                                .toList())
                        .toList());
    }

    /** Whether it is always filled in, and never the same in two of a person's rows. */
    private static boolean distinguishes(Field field, List<List<Integer>> people) {
        return people.stream()
                .allMatch(rows -> rows.stream()
                                .map(field::cell)
                                .filter(cell -> !cell.missing())
                                .distinct()
                                .count()
                        == rows.size());
    }

    /** The column that R or pandas adds in front, once it has been given a name. */
    private static boolean rowNumbers(Field field, Table table) {
        return matches(field, "x|v1|unnamed: 0|\\.\\.\\.1|index|row(names?)?|_n|obs")
                && field.distinct().size() == table.rows()
                && field.equals(table.fields().get(0));
    }

    private static boolean matches(Field field, String regex) {
        return field.name().toLowerCase(Locale.ROOT).matches(regex);
    }
}

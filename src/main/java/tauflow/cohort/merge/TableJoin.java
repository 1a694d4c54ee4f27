package tauflow.cohort.merge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.TableCounts;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;
import tauflow.cohort.layout.DataProblems;
import tauflow.cohort.layout.PersonIds;
import tauflow.cohort.layout.WaveOrder;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/**
 * Makes one table of several, as one joined file would hold them. Rows are matched by person, and by wave or visit time
 * in the tables that have it. Tables that share no row are thereby stacked.
 */
@Internal
public final class TableJoin {
    /** With more of a table's people in no other table than this, its ids may be written another way. */
    private static final double FEW_STRANGERS = 0.05;

    private final List<Table> tables;
    private final CohortRules rules;
    private final RowKeys keys;
    private final @Nullable String when;
    private final DataProblems problems = new DataProblems();
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, Person> people = new LinkedHashMap<>();
    private final List<Row> rows = new ArrayList<>();

    private TableJoin(List<Table> tables, CohortRules rules) {
        this.tables = tables;
        this.rules = rules;
        keys = new RowKeys(tables, rules.columns());
        when = rules.columns().wave() != null
                ? rules.columns().wave()
                : rules.columns().time();
    }

    /**
     * Joins the tables.
     *
     * @throws DataException if a table cannot be matched to people, or two disagree on a cell
     */
    public static Table of(List<Table> tables, CohortRules rules) {
        if (tables.size() == 1) {
            return tables.get(0);
        }
        if (rules.columns().id().equals(Roles.ROW)) {
            throw new UsageException("Several tables are joined by columns.id, which is " + Roles.ROW
                    + " here. Name the column that says whose row it is.");
        }
        return new TableJoin(tables, rules).join();
    }

    private Table join() {
        requireKeys();
        IntStream.range(0, tables.size()).forEach(this::addRows);
        Map<String, Person> unvisited = new LinkedHashMap<>(people);
        unvisited.values().removeIf(person -> !person.occasions().isEmpty());
        unvisited.values().forEach(person -> rows.add(new Row(person, new ArrayList<>())));
        if (rows.size() > Limits.ROWS) {
            throw new DataException("Together the tables exceed the limit of " + Text.count(Limits.ROWS, "row", "rows")
                    + ". Keep only the waves in use, or analyse a random sample of people.");
        }
        List<Field> fields = new ArrayList<>(tables.stream()
                .flatMap(table -> table.fields().stream())
                .map(Field::name)
                .distinct()
                .map(this::field)
                .toList());
        problems.refuseIfAny();
        warnOfLackingColumns(fields);
        membership().ifPresent(fields::add);

        List<Place> places =
                rows.stream().map(row -> row.places().findFirst().orElseThrow()).toList();
        tables.forEach(table -> table.warnings().forEach(warning -> warnings.add(name(table) + ": " + warning)));
        return new Table(
                fields,
                tables.stream().map(table -> table.sources().get(0)).toList(),
                places.stream().mapToInt(Place::table).toArray(),
                places.stream()
                        .mapToInt(place -> tables.get(place.table()).lineOfRow()[place.row()])
                        .toArray(),
                tables.stream()
                        .flatMap(table -> table.nearMisses().stream())
                        .distinct()
                        .toList(),
                warnings);
    }

    private void requireKeys() {
        for (Table table : tables) {
            rules.columns().ids().stream()
                    .filter(id -> table.field(id).isEmpty())
                    .forEach(id -> problems.add(
                            name(table) + ": " + table.absence(id),
                            "Every table needs the columns of columns.id, under the same names."));
            if (table.fields().stream()
                    .allMatch(field -> rules.columns().ids().contains(field.name())
                            || field.name().equals(when))) {
                problems.add(
                        name(table) + " has none of the analysis's columns beyond those that identify a row",
                        "Name its columns in the analysis file as its header does, or leave it out of data.");
            }
        }
        problems.refuseIfAny();
    }

    private void addRows(int index) {
        Table table = tables.get(index);
        boolean byOccasion = when != null && table.field(when).isPresent();
        List<List<String>> rowKeys = byOccasion ? keys.of(table) : List.of();
        PersonIds ids = keys.ids(table);
        for (int row = 0; row < table.rows(); row++) {
            Place place = new Place(index, row);
            String id = ids.of(row);
            // A row with no id stands alone, and is refused later as it would be in one file.
            Person person = people.computeIfAbsent(
                    id.isEmpty() ? "\0" + place : id,
                    absent -> new Person(id, new ArrayList<>(), new HashMap<>(), new BitSet()));
            if (byOccasion) {
                String occasion = rowKeys.get(row).get(1);
                Row shared = person.occasions().get(occasion);
                // So does a row with no time, or one that repeats another of its own table.
                if (shared == null
                        || occasion.isEmpty()
                        || shared.own().get(shared.own().size() - 1).table() == index) {
                    shared = new Row(person, new ArrayList<>(1));
                    person.occasions().put(occasion, shared);
                    rows.add(shared);
                }
                shared.own().add(place);
            } else if (person.tables().get(index)) {
                problems.add(
                        table.place(row) + ", person " + Text.brief(id) + ": repeats "
                                + shown(person.own().get(person.own().size() - 1)),
                        when == null
                                ? "Without columns.wave or columns.time, each table has one row per person."
                                : "A table with no column " + Text.quote(when)
                                        + " has one row per person. Add that column, or delete the repeats.");
            } else {
                person.own().add(place);
            }
            person.tables().set(index);
        }
    }

    /** A value overrides a blank. Someone with no visit gets a first wave at which they were not seen. */
    private Field field(String name) {
        Map<Double, String> labels = keys.labels(name);
        List<@Nullable Field> parts = new ArrayList<>();
        tables.forEach(table -> parts.add(table.field(name).orElse(null)));
        boolean id = rules.columns().ids().contains(name);
        boolean ofVisits = when != null && rules.columns().timeVarying().contains(name);
        Field.Builder joined = new Field.Builder();
        for (Row row : rows) {
            Cell kept = Cell.MISSING;
            Place from = null;
            for (Place place : ofVisits && row.own().isEmpty()
                    ? List.<Place>of()
                    : row.places().toList()) {
                Field part = parts.get(place.table());
                Cell cell = part == null ? Cell.MISSING : part.cell(place.row());
                if (from == null && !cell.missing()) {
                    kept = cell;
                    from = place;
                } else if (from != null
                        && !cell.missing()
                        && !id
                        && !name.equals(when)
                        && !ValueLabels.coded(cell, labels)
                                .key()
                                .equals(ValueLabels.coded(kept, labels).key())) {
                    problems.add(
                            shown(place) + ", person " + Text.brief(row.person().id()) + ", column " + Text.brief(name)
                                    + ": disagrees with " + shown(from),
                            "A column in use must have one value for a person and wave. If it means two things, rename it in one table."
                                    + (when == null ? " If the tables are waves, set columns.wave." : ""));
                }
            }
            joined.add(kept);
        }
        Field field = joined.build(name, labels);
        return name.equals(rules.columns().wave()) ? withFirstWave(field) : field;
    }

    private Field withFirstWave(Field wave) {
        String first = wave.distinct().stream().allMatch(Cell::missing)
                ? ""
                : new WaveOrder(wave, rules.waves().use()).firstKey();
        Cell baseline = wave.distinct().stream()
                .filter(cell ->
                        WaveOrder.key(ValueLabels.coded(cell, wave.labels())).equals(first))
                .findFirst()
                .orElse(Cell.MISSING);
        Field.Builder filled = new Field.Builder();
        IntStream.range(0, rows.size())
                .forEach(row -> filled.add(rows.get(row).own().isEmpty() ? baseline : wave.cell(row)));
        return filled.build(wave.name(), wave.labels());
    }

    /** A misnamed column in one of some stacked files would otherwise be mistaken for missing values. */
    private void warnOfLackingColumns(List<Field> fields) {
        for (int k = 0; k < tables.size(); k++) {
            int index = k;
            Set<String> own = columns(tables.get(k));
            int[] held = IntStream.range(0, rows.size())
                    .filter(row -> rows.get(row).places().anyMatch(place -> place.table() == index))
                    .toArray();
            fields.stream()
                    .filter(field -> held.length > 0
                            && !own.contains(field.name())
                            && tables.stream()
                                    .map(TableJoin::columns)
                                    .anyMatch(other -> other.containsAll(own) && other.contains(field.name()))
                            && Arrays.stream(held)
                                    .allMatch(row -> field.cell(row).missing()))
                    .forEach(
                            field -> warnings.add(name(tables.get(index)) + " has no column " + Text.quote(field.name())
                                    + ", which the tables stacked with it have, so it is blank in all those rows."));
        }
    }

    /** The column that says which tables hold each row's person. Tables with the same columns count as one. */
    private Optional<Field> membership() {
        Map<Set<String>, BitSet> alike = new LinkedHashMap<>();
        IntStream.range(0, tables.size())
                .forEach(k -> alike.computeIfAbsent(columns(tables.get(k)), absent -> new BitSet())
                        .set(k));
        if (alike.size() == 1) {
            return Optional.empty();
        }
        Map<BitSet, String> names = new LinkedHashMap<>();
        for (BitSet group : alike.values()) {
            int others = group.cardinality() - 1;
            names.put(
                    group,
                    name(tables.get(group.nextSetBit(0)))
                            + (others == 0 ? "" : " and " + Text.count(others, "similar table", "similar tables")));
        }
        // The largest table may well have people whom a smaller one, such as that of deaths, lacks.
        names.keySet().stream()
                .sorted(Comparator.comparingInt(group -> -members(group).size()))
                .skip(1)
                .forEach(group -> checkMatched(group, requireNonNull(names.get(group))));
        Field.Builder column = new Field.Builder();
        Map<BitSet, Cell> cells = new HashMap<>();
        rows.forEach(row -> column.add(cells.computeIfAbsent(
                row.person().tables(),
                held -> TableCounts.cell(
                        names.keySet().stream().filter(held::intersects).map(names::get)))));
        return Optional.of(column.build(TableCounts.COLUMN, Map.of()));
    }

    /** Ids that are written in two ways would otherwise make, say, every death vanish. */
    private void checkMatched(BitSet group, String name) {
        Set<String> own = columns(tables.get(group.nextSetBit(0)));
        // Stacked files need not have any person in common, even where one lacks a column.
        if (tables.stream().map(TableJoin::columns).allMatch(other -> other.containsAll(own) || own.containsAll(other))
                && (when == null || own.contains(when))) {
            return;
        }
        List<Person> members = members(group);
        long strangers = members.stream()
                .filter(person -> person.tables().stream().allMatch(group::get))
                .count();
        if (strangers > 0 && strangers == members.size()) {
            throw new DataException("None of the " + Text.people(members.size()) + " in " + name
                    + " is in any other table. Write columns.id alike in every table.");
        }
        if (strangers > FEW_STRANGERS * members.size()) {
            warnings.add(strangers + " of the " + Text.people(members.size()) + " in " + name
                    + " are in no other table. Check that their ids are written alike in every table.");
        }
    }

    private List<Person> members(BitSet group) {
        return people.values().stream()
                .filter(person -> person.tables().intersects(group))
                .toList();
    }

    private static Set<String> columns(Table table) {
        return table.fields().stream().map(Field::name).collect(Collectors.toSet());
    }

    /** Its source, without the word for a row. */
    private static String name(Table table) {
        String source = table.sources().get(0);
        return Text.safe(source.substring(0, source.lastIndexOf(", ")));
    }

    private String shown(Place place) {
        return tables.get(place.table()).place(place.row());
    }

    private record Place(int table, int row) {}

    /**
     * Everything that the tables hold of one id.
     *
     * @param own their rows in the tables that have a row a person
     */
    private record Person(String id, List<Place> own, Map<String, Row> occasions, BitSet tables) {}

    /**
     * A row of the joined table.
     *
     * @param own the rows of its wave or visit
     */
    private record Row(Person person, List<Place> own) {
        Stream<Place> places() {
            return Stream.concat(own.stream(), person.own().stream());
        }
    }
}

package tauflow.cohort.merge;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Table;
import tauflow.cohort.TableCounts;
import tauflow.cohort.Text;
import tauflow.cohort.layout.PersonIds;
import tauflow.error.DataException;

/**
 * Merges the files of one update into a stored table. A file with no wave or time has one row per person, which goes
 * into all of that person's rows. Joining the files first would not do, as a person in only one of them would get
 * blanks for the others' columns.
 */
@Internal
public final class TableUpdates {
    private final CohortRules rules;
    private final @Nullable String when;
    private final RowKeys keys;

    private TableUpdates(Table stored, List<Table> files, CohortRules rules) {
        this.rules = rules;
        when = rules.columns().wave() != null
                ? rules.columns().wave()
                : rules.columns().time();
        keys = new RowKeys(Stream.concat(Stream.of(stored), files.stream()).toList(), rules.columns());
    }

    public static Table merge(Table stored, List<Table> files, CohortRules rules) {
        TableUpdates updates = new TableUpdates(stored, files, rules);
        return files.size() == 1 && !updates.byPerson(files.get(0))
                ? TableMerge.merge(stored, files.get(0), rules)
                : updates.mergeAll(stored, files);
    }

    /** A file of measurements that lacks its wave is a mistake, and must not be copied to every wave. */
    private boolean byPerson(Table file) {
        return when != null
                && file.field(when).isEmpty()
                && rules.columns().timeVarying().stream()
                        .allMatch(name -> file.field(name).isEmpty());
    }

    private Table mergeAll(Table stored, List<Table> files) {
        Set<String> known = ForgottenPeople.idsIn(stored, rules.columns());
        Table merged = stored;
        Set<List<String>> seen = new HashSet<>();
        for (Table file : files.stream().filter(one -> !byPerson(one)).toList()) {
            Table own = rowsOf(file, known::contains);
            if (keys.of(own).stream()
                    .flatMap(key -> valueColumns(own).map(column -> List.of(key.toString(), column)))
                    .distinct()
                    .anyMatch(cell -> !seen.add(cell))) {
                throw new DataException(own.sources().get(0).replaceFirst(", \\w+$", "")
                        + " has a row and column that an earlier file of the update has too. Send each value once.");
            }
            merged = own.rows() == 0 ? merged : TableMerge.merge(merged, own, rules);
        }
        for (Table file : files.stream().filter(this::byPerson).toList()) {
            Table spread = spread(file, merged);
            merged = spread.rows() == 0 ? merged : TableMerge.merge(merged, spread, rules);
        }
        // New people get every column. The columns of a file that lacks them are blank for them.
        List<Table> ofNewPeople = files.stream()
                .map(file -> rowsOf(file, id -> !known.contains(id)))
                .toList();
        if (ofNewPeople.stream().allMatch(file -> file.rows() == 0)) {
            return merged;
        }
        Table joined = TableJoin.of(ofNewPeople, rules);
        return TableMerge.merge(
                merged,
                joined.with(
                        joined.fields().stream()
                                .filter(field -> !field.name().equals(TableCounts.COLUMN))
                                .toList(),
                        joined.warnings()),
                rules);
    }

    private Stream<String> valueColumns(Table file) {
        return file.fields().stream()
                .map(Field::name)
                .filter(name -> !name.equals(when) && !rules.columns().ids().contains(name));
    }

    private Table rowsOf(Table file, Predicate<String> people) {
        PersonIds ids = keys.ids(file);
        return select(
                file,
                IntStream.range(0, file.rows())
                        .filter(row -> people.test(ids.of(row)))
                        .toArray());
    }

    /** A row for each stored row of the file's people, with that row's wave or time. */
    private Table spread(Table file, Table stored) {
        PersonIds listed = keys.ids(file);
        Map<String, Integer> places = new HashMap<>();
        for (int row = 0; row < file.rows(); row++) {
            Integer earlier = places.put(listed.of(row), row);
            if (earlier != null) {
                throw new DataException(file.place(row) + ": repeats the person of " + file.place(earlier)
                        + ". A file with no column " + Text.quote(requireNonNull(when)) + " has one row per person.");
            }
        }
        PersonIds ids = keys.ids(stored);
        int[] theirs = IntStream.range(0, stored.rows())
                .filter(row -> places.containsKey(ids.of(row)))
                .toArray();
        Table spread = select(
                file,
                IntStream.of(theirs)
                        .map(row -> requireNonNull(places.get(ids.of(row))))
                        .toArray());
        return spread.with(
                Stream.concat(spread.fields().stream(), Stream.of(select(stored.require(requireNonNull(when)), theirs)))
                        .toList(),
                spread.warnings());
    }

    private static Table select(Table table, int[] rows) {
        return new Table(
                table.fields().stream().map(field -> select(field, rows)).toList(),
                table.sources(),
                IntStream.of(rows).map(row -> table.sourceOfRow()[row]).toArray(),
                IntStream.of(rows).map(row -> table.lineOfRow()[row]).toArray(),
                table.nearMisses(),
                table.warnings());
    }

    private static Field select(Field field, int[] rows) {
        Field.Builder cells = new Field.Builder();
        IntStream.of(rows).forEach(row -> cells.add(field.cell(row)));
        return cells.build(field.name(), field.labels());
    }
}

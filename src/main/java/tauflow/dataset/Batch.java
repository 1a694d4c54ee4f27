package tauflow.dataset;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Limits;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.input.table.Request;

/** Changes to one table that are not yet stored. It leaves the table as it is, and keeps only the latest for each key. */
@Internal
public final class Batch {
    public static final int MOST_COLUMNS = 2000;

    private static final int LONGEST_NAME = 200;

    private final DatasetDefinition definition;
    private final DatasetDefinition.TableDefinition table;
    private final Predicate<String> forgotten;
    private final KeyedRows stored;
    private final Columns storedColumns;
    private final Map<String, Integer> places = new HashMap<>();
    private Columns columns;
    private KeyedRows changes = new KeyedRows();
    private boolean clears;
    private int leftOut;

    /** @param forgotten tests an id */
    public Batch(DatasetDefinition definition, String table, DatasetRows rows, Predicate<String> forgotten) {
        this.definition = definition;
        this.table = definition.table(table);
        this.forgotten = forgotten;
        stored = rows.rows(table);
        storedColumns = rows.columns(table);
        columns = storedColumns.copy(storedColumns.notation());
    }

    /** How many rows it adds, changes and removes. */
    public record Counts(int added, int changed, int removed) {
        public static final Counts NONE = new Counts(0, 0, 0);

        public Counts plus(Counts more) {
            return new Counts(added + more.added, changed + more.changed, removed + more.removed);
        }
    }

    public DatasetDefinition.TableDefinition table() {
        return table;
    }

    /** The key that some cells give; empty if they lack a part of it. */
    public String key(Map<String, Cell> cells) {
        return identity(table.key(), cells);
    }

    private static String identity(List<String> names, Map<String, Cell> cells) {
        List<Cell> parts = new ArrayList<>(names.size());
        for (String name : names) {
            Cell exact = cells.get(name);
            parts.add(
                    exact != null
                            ? exact
                            : cells.entrySet().stream()
                                    .filter(cell -> Text.fold(cell.getKey()).equals(Text.fold(name)))
                                    .map(Map.Entry::getValue)
                                    .findFirst()
                                    .orElse(Cell.MISSING));
        }
        return Cells.identity(parts);
    }

    /** Whether it has a change for a key. */
    boolean has(String key) {
        return changes.find(RowBytes.deletion(key)) != null;
    }

    /**
     * Adds or replaces a row.
     *
     * @throws DataException that quotes no value, and then nothing has changed
     */
    public void put(Map<String, Cell> cells) {
        String key = key(cells);
        String person = identity(definition.id(), cells);
        if (key.isEmpty() || person.isEmpty()) {
            throw new DataException("it has no value for " + named(key.isEmpty() ? table.key() : definition.id())
                    + ", which names " + (key.isEmpty() ? "a row" : "a person"));
        }
        if (forgotten.test(person)) {
            leftOut++;
            delete(key);
            return;
        }
        declare(cells.keySet());
        List<Cell> row = new ArrayList<>(Collections.nCopies(columns.names().size(), Cell.MISSING));
        cells.forEach((name, cell) -> {
            int place = requireNonNull(places.get(name));
            row.set(
                    place,
                    cell.equals(Cells.UNAVAILABLE) ? storedCell(key, place).orElse(cell) : cell);
        });
        changes.put(RowBytes.of(key, row));
    }

    private static String named(List<String> columns) {
        return Text.list(columns.stream().map(Text::quote).toList(), "or");
    }

    /** Makes room for these columns. Names that differ only in case are one column. */
    void declare(Collection<String> names) {
        if (places.keySet().containsAll(names)) {
            return;
        }
        Map<String, Integer> known = new HashMap<>();
        columns.names().forEach(name -> known.put(Text.fold(name), known.size()));
        List<String> added = names.stream()
                .filter(name -> !known.containsKey(Text.fold(name)))
                .toList();
        if (known.size() + added.size() > MOST_COLUMNS
                || added.stream().anyMatch(name -> name.length() > LONGEST_NAME)) {
            throw new DataException(
                    "it would take the table past the limit of " + Text.count(MOST_COLUMNS, "column", "columns")
                            + ", with names of up to " + LONGEST_NAME + " characters");
        }
        if (DatasetDefinition.folded(List.copyOf(names)).size() < names.size()) {
            throw new DataException("two of its columns have names that differ only in case or spacing");
        }
        for (String name : added) {
            known.put(Text.fold(name), known.size());
            columns.names().add(name);
        }
        places.clear();
        names.forEach(name -> places.put(name, known.get(Text.fold(name))));
    }

    Optional<Cell> storedCell(String key, int column) {
        byte[] probe = RowBytes.deletion(key);
        return Optional.ofNullable(changes.find(probe))
                .or(() -> Optional.ofNullable(clears ? null : stored.find(probe)))
                .filter(row -> !RowBytes.deleted(row))
                .map(row -> RowBytes.cells(row, new int[] {column})[0]);
    }

    public void delete(String key) {
        changes.put(RowBytes.deletion(key));
    }

    /** Removes every row. */
    public void truncate() {
        clears = true;
        changes = new KeyedRows();
    }

    /** Removes every row, and all that is known of the columns. */
    public void reset() {
        truncate();
        places.clear();
        columns = Columns.none().copy(Request.Notation.TYPED);
    }

    /** Of a column of the last row or header. */
    public void note(String column, Trait trait) {
        Integer place = places.get(column);
        if (place != null) {
            columns.traits()
                    .computeIfAbsent(columns.names().get(place), absent -> new TreeSet<>())
                    .add(trait);
        }
    }

    Columns columns() {
        return columns;
    }

    void writtenIn(Request.Notation notation) {
        columns = columns.copy(notation);
    }

    /** About the table's columns, and never about a row. */
    public List<String> warnings() {
        return columns.names().stream()
                .flatMap(name -> columns.warnings(name).map(warning -> "Column " + Text.quote(name) + ": " + warning))
                .limit(Limits.LISTED)
                .toList();
    }

    /** How many rows it passed over, as their people were forgotten. */
    public int leftOut() {
        return leftOut;
    }

    /** About how much memory it takes. */
    public long bytes() {
        return changes.bytes();
    }

    public Counts counts() {
        int added =
                (int) changes.live().filter(row -> stored.findLive(row) == null).count();
        int changed = (int) changes.live().filter(this::differs).count() - added;
        int removed = clears
                ? stored.liveCount() - (changes.liveCount() - added)
                : (int) changes.all()
                        .filter(row -> RowBytes.deleted(row) && differs(row))
                        .count();
        return new Counts(added, changed, removed);
    }

    private boolean differs(byte[] row) {
        byte[] before = stored.findLive(row);
        return before == null ? !RowBytes.deleted(row) : !Arrays.equals(before, row);
    }

    /** What to store; nothing if the table would stay as it is. */
    public List<Segment> segments() {
        boolean same = columns.copy(storedColumns.notation()).equals(storedColumns) && counts().equals(Counts.NONE);
        return same
                ? List.of()
                : Block.segments(
                        table.name(),
                        clears,
                        columns,
                        clears ? changes.live() : changes.all().filter(this::differs));
    }

    /** What would take it back. */
    public List<Segment> inverse() {
        return Block.segments(
                table.name(),
                clears,
                storedColumns,
                clears
                        ? stored.live()
                        : changes.all()
                                .filter(this::differs)
                                .map(row -> requireNonNullElse(stored.findLive(row), RowBytes.deletionOf(row))));
    }

    /** Takes in what {@link #inverse} gave. */
    public void restore(byte[] segment) {
        for (Block block : Block.decode(segment)) {
            if (block.clears()) {
                truncate();
            }
            columns = block.columns();
            block.rows().forEach(changes::put);
        }
    }
}

package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.every;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Limits;
import tauflow.cohort.Table;

/** A table's rows, grouped by some columns that may be a person's id. */
final class Grouping {
    private static final int MOST_PEOPLE = 3000;
    private static final int MOST_TRIED = 12;

    private final Table table;
    final List<Field> ids;
    /** Each one's rows, in the file's order; a sample where there are many. */
    final List<int[]> people;

    private final int rows;
    private final int mostRows;
    private @Nullable List<Field> clocks;

    private Grouping(Table table, List<Field> ids, List<int[]> people) {
        this.table = table;
        this.ids = ids;
        this.people = people;
        rows = people.stream().mapToInt(own -> own.length).sum();
        mostRows = people.stream().mapToInt(own -> own.length).max().orElse(0);
    }

    /** With no ids, each row is a person. */
    static Grouping by(Table table, List<Field> ids) {
        Map<String, IntStream.Builder> rows = new LinkedHashMap<>();
        IntStream.range(0, table.rows()).forEach(row -> {
            String key = String.join("\0", map(ids, id -> id.cell(row).identity()));
            rows.computeIfAbsent(ids.isEmpty() ? "" + row : key, absent -> IntStream.builder())
                    .add(row);
        });
        rows.remove("");
        List<int[]> all = map(rows.values(), own -> own.build().toArray());
        IntStream sample = IntStream.iterate(0, k -> k < all.size(), k -> k + 1 + all.size() / MOST_PEOPLE);
        return new Grouping(table, ids, sample.mapToObj(all::get).toList());
    }

    /** Whole numbers or text, with hardly a blank. */
    static List<Field> identifiers(Table table) {
        return where(table.fields(), field -> {
            boolean whole = Hint.ID.in(field.name()) || !any(field.distinct(), cell -> Math.abs(cell.number() % 1) > 0);
            IntStream blanks = IntStream.range(0, table.rows())
                    .filter(row -> field.cell(row).missing());
            return whole && !has(field, Cell.Kind.DATE) && blanks.count() <= 0.02 * table.rows();
        });
    }

    static boolean has(Field field, Cell.Kind kind) {
        return any(field.distinct(), cell -> cell.kind() == kind);
    }

    static int levels(Field field) {
        return field.distinct().size();
    }

    /** The grouping in which people have several rows, if any. A person has more that is fixed than a site or an age has. */
    static @Nullable Grouping repeated(Table table) {
        return identifiers(table).stream()
                .filter(field -> Hint.ID.in(field.name()) || !LongTable.timeLike(field))
                .filter(field -> levels(field) <= table.rows() / 1.1)
                .filter(field -> levels(field) >= Math.max(Hint.ID.in(field.name()) ? 2 : 5, table.rows() / 500))
                .sorted(Comparator.<Field, Boolean>comparing(field -> !Hint.ID.in(field.name()))
                        .thenComparing(field -> !together(field))
                        .thenComparing(field -> -levels(field)))
                .limit(MOST_TRIED)
                .map(field -> by(table, List.of(field)))
                .filter(Grouping::ofPeople)
                .min(Comparator.<Grouping, Boolean>comparing(one -> one.clocks().isEmpty())
                        .thenComparing(one -> -one.fixed()))
                .orElse(null);
    }

    private boolean ofPeople() {
        boolean together = together(ids.get(0));
        if (Hint.ID.in(ids.get(0).name()) || (together && fixed() > 1 && people.size() > 5 * mostRows)) {
            return true;
        }
        return (rows > 0.5 * people.size() * mostRows || together || fixed() > 0)
                && any(clocks(), clock -> waves(clock) || (together && rises(clock)));
    }

    /** Whether each value's rows follow one another. */
    static boolean together(Field field) {
        int[] rows = field.rows();
        IntStream changes = IntStream.range(1, rows.length).filter(k -> rows[k] != rows[k - 1]);
        return changes.count() < 1.02 * levels(field);
    }

    boolean severalRows() {
        return rows >= 1.1 * people.size();
    }

    List<Field> others(Predicate<Field> test) {
        return where(table.fields(), field -> !ids.contains(field) && test.test(field));
    }

    Series series(Field field) {
        return Series.of(field, people);
    }

    /** How many other columns differ between people, and never within one. */
    int fixed() {
        Predicate<Field> fixed =
                field -> every(people, own -> different(field, own).cardinality() <= 1);
        return others(field -> levels(field) > 1 && fixed.test(field)).size();
    }

    private static BitSet different(Field field, int[] rows) {
        BitSet cells = new BitSet();
        for (int row : rows) {
            cells.set(field.rows()[row], !field.cell(row).missing());
        }
        return cells;
    }

    /** The columns that tell a person's rows apart, and could order them in time. */
    List<Field> clocks() {
        if (clocks == null) {
            clocks = others(this::clock);
        }
        return clocks;
    }

    private boolean clock(Field field) {
        int apart = people.stream()
                .mapToInt(own -> different(field, own).cardinality())
                .sum();
        double share = (apart - people.size()) / (double) (rows - people.size());
        // A carried-forward row repeats its date, and a closing form has none.
        return share >= 0.7
                && (waves(field)
                        ? share >= 0.97
                        : !has(field, Cell.Kind.TEXT) && (rises(field) || Hint.TIME.in(field.name())));
    }

    /** Whether people share its few values, as they do those of waves. */
    boolean waves(Field field) {
        if (levels(field) > Math.min(Limits.WAVES, 2 * mostRows)) {
            return false;
        }
        int[] holders = new int[levels(field)];
        people.forEach(own -> different(field, own).stream().forEach(level -> holders[level]++));
        return Arrays.stream(holders).anyMatch(count -> 2 * count > people.size());
    }

    /** Whether it rises down each person's rows and then starts again, which a row's number does not. */
    boolean rises(Field field) {
        Series clock = series(field);
        int up = clock.countRows(row -> clock.step(row) > 0);
        int restarts =
                clock.countRows(row -> row > 0 && clock.opens(row) && clock.number(row) <= clock.number(row - 1));
        return up >= 10 && clock.countRows(row -> clock.step(row) < 0) <= 0.01 * up && restarts > 0.1 * people.size();
    }

    /** Without the people who then have no row. */
    Grouping keeping(IntPredicate row) {
        List<int[]> kept = map(people, own -> Arrays.stream(own).filter(row).toArray());
        return new Grouping(table, ids, where(kept, own -> own.length > 0));
    }
}

package tauflow.cohort.merge;

import static java.util.Objects.requireNonNullElse;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.error.DataException;

/**
 * How one table's rows differ from another's.
 *
 * @param touched the rows of the later table that are new or changed
 * @param blanked for each column, how many values became blank
 */
@Internal
public record RowChanges(int added, int changed, int removed, BitSet touched, SortedMap<String, Integer> blanked) {
    private static final int NEW = -1;

    /** Where rows came or went whole, and were not compared. */
    public static RowChanges whole(int added, int removed) {
        return new RowChanges(added, 0, removed, new BitSet(), new TreeMap<>());
    }

    /** Where the earlier rows kept their places, as they do in a merge. */
    public static RowChanges inPlace(Table before, Table after) {
        return compare(before, after, row -> row < before.rows() ? row : NEW);
    }

    /** Rows are matched by person and wave or visit time. Where either table lacks those columns, none matches. */
    public static RowChanges byKey(Table before, Table after, Roles roles) {
        RowKeys keys = new RowKeys(List.of(before, after), roles);
        Map<List<String>, Integer> places = new HashMap<>();
        List<List<String>> later;
        try {
            List<List<String>> earlier = keys.of(before);
            IntStream.range(0, before.rows()).forEach(row -> places.put(earlier.get(row), row));
            later = keys.of(after);
        } catch (DataException otherKeys) {
            return whole(after.rows(), before.rows());
        }
        return compare(before, after, row -> requireNonNullElse(places.remove(later.get(row)), NEW));
    }

    private static RowChanges compare(Table before, Table after, IntUnaryOperator earlierRow) {
        int[] earlier = IntStream.range(0, after.rows()).map(earlierRow).toArray();
        BitSet touched = new BitSet();
        SortedMap<String, Integer> blanked = new TreeMap<>();
        for (Field field : after.fields()) {
            Field old = before.field(field.name()).orElse(null);
            for (int row = 0; row < earlier.length; row++) {
                Cell was = old == null || earlier[row] == NEW ? Cell.MISSING : old.cell(earlier[row]);
                if (earlier[row] == NEW || !same(was, field.cell(row))) {
                    touched.set(row);
                }
                if (!was.missing() && field.cell(row).missing()) {
                    blanked.merge(field.name(), 1, Integer::sum);
                }
            }
        }
        int added = (int) IntStream.of(earlier).filter(row -> row == NEW).count();
        return new RowChanges(
                added, touched.cardinality() - added, before.rows() - (after.rows() - added), touched, blanked);
    }

    /** A number is the same however a file spells it. */
    private static boolean same(Cell one, Cell other) {
        return one.equals(other) || (one.numeric() && other.numeric() && one.number() == other.number());
    }

    public boolean none() {
        return added == 0 && changed == 0 && removed == 0;
    }
}

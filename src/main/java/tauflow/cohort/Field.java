package tauflow.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One column of a table.
 *
 * @param distinct its different cells, in order of first appearance
 * @param rows for each row, an index into the distinct cells
 * @param labels the value labels of a Stata or SPSS file
 */
public record Field(String name, List<Cell> distinct, int[] rows, Map<Double, String> labels) {
    public Field {
        distinct = List.copyOf(distinct);
        labels = Collections.unmodifiableMap(new TreeMap<>(labels));
    }

    public Cell cell(int row) {
        return distinct.get(rows[row]);
    }

    /** With each distinct cell replaced. */
    public Field map(UnaryOperator<Cell> change) {
        List<Cell> changed = distinct.stream().map(change).toList();
        Builder builder = new Builder();
        int[] places = changed.stream().mapToInt(builder::place).toArray();
        return new Field(
                name, builder.distinct, Arrays.stream(rows).map(i -> places[i]).toArray(), labels);
    }

    /** Collects a column a row at a time, keeping each distinct cell once. */
    public static final class Builder {
        private final Map<Cell, Integer> places = new HashMap<>();
        private final List<Cell> distinct = new ArrayList<>();
        private final IntStream.Builder rows = IntStream.builder();

        public void add(Cell cell) {
            rows.add(place(cell));
        }

        public int distinctCells() {
            return distinct.size();
        }

        public Field build(String name, Map<Double, String> labels) {
            return new Field(name, distinct, rows.build().toArray(), labels);
        }

        private int place(Cell cell) {
            return places.computeIfAbsent(cell, added -> {
                distinct.add(added);
                return distinct.size() - 1;
            });
        }
    }
}

package tauflow.cohort.describe;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tauflow.cohort.Limits;

/** Chooses the rows of a table of counts to withhold, so that no small count can be read or got by subtraction. */
final class SmallCells {
    private SmallCells() {}

    static boolean small(long count) {
        return count > 0 && count < Limits.PUBLIC_COUNT;
    }

    /**
     * A column's total is public, and gives away the sum of its withheld cells. So rows are withheld whole, and until
     * there are two of them and no such sum is small.
     *
     * @param rows each row's counts, by column
     * @param already rows that are withheld whatever they hold
     */
    static BitSet withheld(List<int[]> rows, BitSet already) {
        BitSet withheld = (BitSet) already.clone();
        IntStream.range(0, rows.size())
                .filter(row -> IntStream.of(rows.get(row)).anyMatch(SmallCells::small))
                .forEach(withheld::set);
        while (!withheld.isEmpty() && !covered(rows, withheld)) {
            Optional<Integer> next = IntStream.range(0, rows.size())
                    .filter(row -> !withheld.get(row))
                    .boxed()
                    .min(Comparator.comparingInt(
                            row -> IntStream.of(rows.get(row)).sum()));
            if (next.isEmpty()) {
                break;
            }
            withheld.set(next.get());
        }
        return withheld;
    }

    private static boolean covered(List<int[]> rows, BitSet withheld) {
        return withheld.cardinality() > 1
                && IntStream.range(0, rows.get(0).length)
                        .noneMatch(column -> small(withheld.stream()
                                .map(row -> rows.get(row)[column])
                                .sum()));
    }
}

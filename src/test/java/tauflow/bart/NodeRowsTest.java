package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.bench.Friedman;
import tauflow.kernel.RowSet;
import tauflow.model.Rows;
import tauflow.random.Key;

/** Listing a node's rows, and visiting the smaller side of a split, must change no number. */
class NodeRowsTest {
    private static final int ROWS = 100_000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final NodeRows node = new NodeRows(RowSet.none(ROWS), new NodeRows.Lists(ROWS));

    @Test
    void setsOfEverySizeFollowOneAnotherInANode() {
        for (int size : new int[] {300, 0, 12_244, 12_245, 1, 60_000, 40}) {
            assertPassesOver(random.ints(0, ROWS).distinct().limit(size).toArray());
        }
    }

    @Test
    void rowsTooFarApartToListAreStillVisited() {
        assertPassesOver(5, 5 + Short.MAX_VALUE + 1);
        assertPassesOver(5, 5 + Short.MAX_VALUE);
        assertPassesOver(ROWS - 1);
    }

    private void assertPassesOver(int... members) {
        Arrays.fill(node.bits, 0);
        Arrays.stream(members).forEach(row -> node.bits[RowSet.word(row)] |= RowSet.bit(row));
        node.changed(members.length);
        int[] values = random.ints(RowSet.padded(ROWS), -(1 << 20), 1 << 20).toArray();
        int[] expected = values.clone();
        for (int pass = 0; pass < 4; pass++) {
            assertThat(node.sum(values))
                    .isEqualTo(Arrays.stream(members)
                            .mapToLong(row -> expected[row])
                            .sum());
            node.add(values, -7);
            Arrays.stream(members).forEach(row -> expected[row] -= 7);
            assertThat(Arrays.mismatch(values, expected)).isEqualTo(-1);
        }
    }

    @Test
    void aLargeForestIsTheOneThatVisitingEveryRowGives() {
        Rows rows = Friedman.of(8000, false, 1).rows();
        int[] target = Arrays.stream(rows.response())
                .mapToInt(y -> (int) ((y - 14) * (1 << 14)))
                .toArray();
        EqualResiduals quick = new EqualResiduals(target);
        RowByRow plain = new RowByRow(target.clone());

        assertThat(sample(rows, quick)).isEqualTo(sample(rows, plain));
        assertThat(IntStream.range(0, target.length).map(quick::at).toArray()).isEqualTo(plain.residuals());
    }

    private static int[] sample(Rows rows, Residuals residuals) {
        ForestSampler sampler = new ForestSampler(
                Bins.of(rows), ForestPrior.standard(10, 1 << 17, SplitPrior.UNIFORM), residuals, Key.of(1).stream());
        IntStream.range(0, 200).forEach(sweep -> sampler.sweep(1 << 28));
        return Forest.of(sampler.roots()).nodes();
    }

    private record RowByRow(int[] residuals) implements Residuals {
        @Override
        public double totalWeight() {
            return residuals.length;
        }

        @Override
        public double totalPull() {
            return (double) Arrays.stream(residuals).asLongStream().sum();
        }

        @Override
        public boolean visitsRight(TreeNode split) {
            return true;
        }

        @Override
        public double weight(NodeRows rows) {
            return (double) members(rows).count();
        }

        @Override
        public double pull(NodeRows rows, double weight) {
            return (double) members(rows).mapToLong(row -> residuals[row]).sum();
        }

        @Override
        public void raise(NodeRows rows, double weight, int step) {
            members(rows).forEach(row -> residuals[row] -= step);
        }

        @Override
        public void raiseAll(int step) {
            Arrays.setAll(residuals, row -> residuals[row] - step);
        }

        private IntStream members(NodeRows rows) {
            return IntStream.range(0, residuals.length).filter(row -> RowSet.contains(rows.bits, row));
        }
    }
}

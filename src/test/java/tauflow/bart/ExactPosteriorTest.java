package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.GoodnessOfFit;
import tauflow.model.Rows;
import tauflow.random.Key;

/**
 * On a problem small enough to list every tree, the sampler must visit each with its exact probability. Each test
 * would raise a false alarm for one seed in a thousand.
 */
class ExactPosteriorTest {
    private static final double FALSE_ALARM = 0.001;
    private static final double UNIT = 1 << 16;
    private static final int VISITS = 20_000;
    /** Enough sweeps between visits for them to be independent, as Pearson's test needs. */
    private static final int THIN = 60;

    /** No row has x0 = 2 with x1 = 1, so some trees have an empty leaf. */
    private double[][] columns = {{0, 0, 0, 1, 1, 1, 2, 2}, {0, 1, 1, 0, 0, 1, 0, 0}};

    private final double[] y = {-0.9, 0.4, 0.9, -0.2, 0.1, 1.3, 0.8, 1.6};
    private double power = 2;
    private Bins bins = Bins.of(new Rows(y, columns));
    private final double[] equal = {1, 1, 1, 1, 1, 1, 1, 1};

    @Test
    void withoutALikelihoodItReturnsThePrior() {
        double[] none = new double[y.length];
        assertVisits(1, weighted(none), none);
    }

    private SplitPrior splits = SplitPrior.UNIFORM;

    @Test
    void theCoarseSplitPriorIsSampledExactlyToo() {
        splits = SplitPrior.COARSE;
        assertVisits(1, unweighted(), equal);
    }

    @Test
    void theSparseSplitPriorIsSampledExactlyToo() {
        splits = SplitPrior.SPARSE;
        assertVisits(1, unweighted(), equal);
        assertVisits(2, unweighted(), equal);
    }

    /** With more cut points, and depth hardly penalised, most trees have upper rules to move. */
    @ParameterizedTest
    @EnumSource(SplitPrior.class)
    void deepTreesHaveTheirExactPosterior(SplitPrior prior) {
        splits = prior;
        power = 0.5;
        columns = new double[][] {{0, 0, 1, 1, 2, 2, 3, 3}, {0, 1, 1, 0, 0, 1, 0, 1}};
        bins = Bins.of(new Rows(y, columns));
        assertVisits(1, unweighted(), equal);
    }

    @Test
    void oneTreeHasItsExactPosterior() {
        assertVisits(1, unweighted(), equal);
    }

    @Test
    void twoTreesHaveTheirExactJointPosterior() {
        assertVisits(2, unweighted(), equal);
    }

    @Test
    void weightedRowsGiveTheirExactPosterior() {
        double[] weights = {0.2, 3, 1, 0.5, 2, 0.1, 1.5, 0.7};
        assertVisits(2, weighted(weights), weights);
    }

    @Test
    void theTestTellsAWrongPosteriorFromTheRightOne() {
        assertThat(pValue(
                        1,
                        unweighted(),
                        Arrays.stream(equal).map(weight -> 1.2 * weight).toArray()))
                .isLessThan(1e-6);
    }

    @Test
    void withRoomToSplitThePriorHasChipmansSizesAndLeaves() {
        // 5 predictors of 100 cuts over 4,000 rows: running out of cuts or rows is too rare to show.
        SplittableRandom random = new SplittableRandom(3);
        double[][] wide =
                Stream.generate(() -> random.doubles(4000).toArray()).limit(5).toArray(double[][]::new);
        Bins roomy = Bins.of(new Rows(wide[0], wide));
        WeightedResiduals silent = new WeightedResiduals(4000);
        ForestSampler sampler = new ForestSampler(
                roomy, new ForestPrior(50, 0.95, 2, UNIT, SplitPrior.UNIFORM), silent, Key.of(2).stream());
        long[] sizes = new long[4];
        List<Double> leaves = new ArrayList<>();
        for (int sweep = 1; sweep <= 100 * THIN; sweep++) {
            sampler.sweep(1);
            for (Tree tree : sweep % THIN == 0 ? Tree.of(Forest.of(sampler.roots())) : List.<Tree>of()) {
                sizes[Math.min(3, tree.leaves() - 1)]++;
                leaves.add(tree.leafOf(wide, 0, roomy).value() / UNIT);
            }
        }
        double child = 0.95 / 4;
        double grandchild = 0.95 / 9;
        double two = 0.95 * (1 - child) * (1 - child);
        double three = 0.95 * 2 * child * (1 - child) * (1 - grandchild) * (1 - grandchild);
        assertThat(GoodnessOfFit.pValue(sizes, new double[] {0.05, two, three, 0.95 - two - three}))
                .isGreaterThan(FALSE_ALARM);
        // The variance of 5,000 standard normals has a standard error of 0.02.
        assertThat(leaves.stream().mapToDouble(v -> v * v).average().orElseThrow())
                .isCloseTo(1, within(0.07));
    }

    private Residuals unweighted() {
        return new EqualResiduals(Arrays.stream(y)
                .mapToInt(value -> (int) Math.round(value * UNIT))
                .toArray());
    }

    private Residuals weighted(double[] weights) {
        WeightedResiduals residuals = new WeightedResiduals(y.length);
        residuals.aim(Arrays.stream(y).map(value -> value * UNIT).toArray(), weights);
        return residuals;
    }

    private void assertVisits(int trees, Residuals residuals, double[] weights) {
        assertThat(pValue(trees, residuals, weights)).isGreaterThan(FALSE_ALARM);
    }

    /** With σ = 0.7 and a leaf sd of 0.8. */
    private double pValue(int trees, Residuals residuals, double[] weights) {
        Map<String, Double> exact = new LinkedHashMap<>();
        List<Weighted> all = enumerate(Tree.Room.of(bins), 0).stream()
                .filter(t -> !t.tree().hasEmptyLeaf(columns, bins))
                .toList();
        for (Weighted first : all) {
            if (trees == 1) {
                exact.put(first.tree().shape(), first.prior() * evidence(List.of(first.tree()), weights));
            }
            for (Weighted second : trees == 2 ? all : List.<Weighted>of()) {
                exact.put(
                        first.tree().shape() + second.tree().shape(),
                        first.prior() * second.prior() * evidence(List.of(first.tree(), second.tree()), weights));
            }
        }
        ForestSampler sampler = new ForestSampler(
                bins, new ForestPrior(trees, 0.95, power, 0.8 * UNIT, splits), residuals, Key.of(1).stream());
        // Deep trees take longer to forget, and so do shares that are drawn only now and then.
        int thin = (splits == SplitPrior.SPARSE ? 8 : power < 2 ? 3 : 1) * THIN;
        Map<String, Long> visits = new HashMap<>();
        for (int sweep = 1; sweep <= VISITS * thin; sweep++) {
            if (residuals instanceof WeightedResiduals rows) {
                rows.aim(Arrays.stream(y).map(value -> value * UNIT).toArray(), weights);
            }
            sampler.sweep(0.49 * UNIT * UNIT);
            if (sweep % thin == 0) {
                visits.merge(
                        Tree.of(Forest.of(sampler.roots())).stream()
                                .map(Tree::shape)
                                .collect(Collectors.joining()),
                        1L,
                        Long::sum);
            }
        }
        assertThat(exact.keySet()).containsAll(visits.keySet());
        double total = exact.values().stream().mapToDouble(p -> p).sum();
        return GoodnessOfFit.pValue(
                exact.keySet().stream()
                        .mapToLong(shape -> visits.getOrDefault(shape, 0L))
                        .toArray(),
                exact.values().stream().mapToDouble(p -> p / total).toArray());
    }

    /** The mean, over the sparse prior, of the product of the shares that the trees' rules take. */
    private double shares(List<Tree> trees) {
        String shapes = trees.stream().map(Tree::shape).collect(Collectors.joining());
        int first = shapes.split("\\(0:", -1).length - 1;
        int second = shapes.split("\\(1:", -1).length - 1;
        return splits != SplitPrior.SPARSE
                ? 1
                : IntStream.range(0, SparseChoice.GRID)
                        .mapToDouble(point -> Math.pow((point + 0.5) / SparseChoice.GRID, 2))
                        .map(ratio -> ratio / (1 - ratio))
                        .map(each -> rising(each, first) * rising(each, second) / rising(2 * each, first + second))
                        .average()
                        .orElseThrow();
    }

    private static double rising(double from, int factors) {
        return IntStream.range(0, factors).mapToDouble(k -> from + k).reduce(1, (a, b) -> a * b);
    }

    /** The density of √w y with the leaf values integrated out, from its full covariance matrix. */
    private double evidence(List<Tree> trees, double[] weights) {
        DMatrixRMaj covariance = new DMatrixRMaj(y.length, y.length);
        DMatrixRMaj scaled = new DMatrixRMaj(y.length, 1);
        for (int a = 0; a < y.length; a++) {
            scaled.set(a, Math.sqrt(weights[a]) * y[a]);
            covariance.add(a, a, 0.49);
            for (int b = 0; b < y.length; b++) {
                for (Tree tree : trees) {
                    Set<Tree> leaves = Collections.newSetFromMap(new IdentityHashMap<>());
                    Collections.addAll(leaves, tree.leafOf(columns, a, bins), tree.leafOf(columns, b, bins));
                    covariance.add(a, b, leaves.size() == 1 ? 0.64 * Math.sqrt(weights[a] * weights[b]) : 0);
                }
            }
        }
        DMatrixRMaj solved = new DMatrixRMaj(y.length, 1);
        CommonOps_DDRM.solve(covariance, scaled, solved);
        return shares(trees)
                * Math.exp(-CommonOps_DDRM.dot(scaled, solved) / 2)
                / Math.sqrt(CommonOps_DDRM.det(covariance));
    }

    private List<Weighted> enumerate(Tree.Room room, int depth) {
        double split = room.open().length == 0 ? 0 : 0.95 * Math.pow(1 + depth, -power);
        List<Weighted> trees = new ArrayList<>(List.of(new Weighted(Tree.leaf(0), 1 - split)));
        for (int predictor : room.open()) {
            double rule = split
                    * weight(predictor)
                    / (splits == SplitPrior.SPARSE
                            ? 1
                            : Arrays.stream(room.open())
                                    .mapToDouble(this::weight)
                                    .sum())
                    / (room.end()[predictor] - room.first()[predictor]);
            for (int cut = room.first()[predictor]; cut < room.end()[predictor]; cut++) {
                for (Weighted left : enumerate(room.below(predictor, cut), depth + 1)) {
                    for (Weighted right : enumerate(room.above(predictor, cut), depth + 1)) {
                        trees.add(new Weighted(
                                new Tree(predictor, cut, left.tree(), right.tree(), 0),
                                rule * left.prior() * right.prior()));
                    }
                }
            }
        }
        return trees;
    }

    private double weight(int predictor) {
        return splits != SplitPrior.COARSE ? 1 : Math.pow(bins.cuts(predictor).length, -1.0 / 3);
    }

    private record Weighted(Tree tree, double prior) {}
}

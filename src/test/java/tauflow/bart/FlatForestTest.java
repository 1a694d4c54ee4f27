package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.bench.Friedman;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Predictions;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.random.Key;

/** Flattened forests against walking the trees. */
class FlatForestTest {
    private final Rows rows = Friedman.of(3000, false, 1).rows();
    /** Few trees on a strong signal grow deep. */
    private final BartModel.Setup setup = BartModel.Setup.continuous(rows, 8, SplitPrior.UNIFORM);

    private final BartModel model = new BartModel(setup, Likelihood.NORMAL);
    private final double[] origins = {0.5, 0, -3, 0, 0, 0, 0, 0, 0, 0};

    @Test
    void aSurfaceGivesWhatTheTreesDo() {
        ModelDraw draw = draw();
        assertThat(Tree.of(Forest.unpack(draw.trees()))).anyMatch(tree -> tree.leaves() > 8);
        assertClose(model.surface(draw, Predictions.direct(origins)), walk(draw, Double.NaN));
    }

    @Test
    void aFixedPredictorIsFoldedAway() {
        ModelDraw draw = draw();
        assertClose(model.surface(draw, fixed(0.8)), walk(draw, 0.8));
    }

    @Test
    void aColumnThatAWholeBlockSharesChangesNoBit() {
        Surface surface = model.surface(draw(), Predictions.direct(origins));
        double[][] shared = rows.columns().clone();
        double[][] nearly = rows.columns().clone();
        for (int column : new int[] {0, 3}) {
            shared[column] = Arrays.stream(shared[column]).map(value -> 0.6).toArray();
            nearly[column] = IntStream.range(0, 3000)
                    .mapToDouble(row -> row % Surface.BLOCK == 7 ? 0.1 : 0.6)
                    .toArray();
        }
        double[] folded = Predictions.of(surface, new Rows(rows.response(), shared), origins);
        double[] unfolded = Predictions.of(surface, new Rows(rows.response(), nearly), origins);
        assertThat(IntStream.range(0, 3000).filter(row -> row % Surface.BLOCK != 7))
                .allMatch(row -> folded[row] == unfolded[row]);
    }

    @Test
    void oneSurfaceServesBlocksThatShareDifferentValues() {
        ModelDraw draw = draw();
        double[][] columns = rows.columns().clone();
        // Blocks 0 and 1 share one value, block 3 another, and blocks 2 and 4 none.
        columns[0] = IntStream.range(0, 3000)
                .mapToDouble(row -> row < 1100 ? 0.2 : row < 2100 ? 0.9 : rows.columns()[0][row])
                .toArray();
        assertThat(Predictions.of(
                        model.surface(draw, Predictions.direct(origins)), new Rows(rows.response(), columns), origins))
                .containsExactly(walk(draw, columns), within(1e-4));
    }

    @Test
    void aTreeOfAnyDepthIsFlattenedOnEverySide() {
        // One path that turns left and right by turns, over nine predictors and then the first again.
        int[] nodes = {2 * 1000};
        for (int depth = 9; depth >= 0; depth--) {
            boolean left = depth % 2 == 0;
            int split = (depth % 9 << Forest.CUT_BITS | (left ? 90 - depth : 10)) << 1 | 1;
            int[] leaf = {2 * 7000 * (depth - 4)};
            nodes = Stream.of(new int[] {split}, left ? nodes : leaf, left ? leaf : nodes)
                    .flatMapToInt(Arrays::stream)
                    .toArray();
        }
        ModelDraw draw = new ModelDraw(new Forest(nodes).pack(), new double[0], 1);
        double[] expected = walk(draw, Double.NaN);
        assertThat(Arrays.stream(expected).distinct()).hasSize(11);
        assertClose(model.surface(draw, Predictions.direct(origins)), expected);
    }

    @Test
    void aDifferenceKeepsOnlyWhatDiffers() {
        ModelDraw draw = draw();
        double[] high = walk(draw, 0.8);
        double[] low = walk(draw, 0.1);
        assertClose(
                model.difference(draw, fixed(0.8), fixed(0.1)),
                IntStream.range(0, high.length)
                        .mapToDouble(i -> high[i] - low[i])
                        .toArray());
    }

    @Test
    void thePackedFormIsStable() {
        Forest forest = new Forest(new int[] {(3 << 7 | 5) << 1 | 1, -2 << 1, 70_000 << 1, 0});
        assertThat(HexFormat.of().formatHex(forest.pack())).isEqualTo("960c07c08b1100");
        assertThat(Forest.unpack(forest.pack()).nodes()).isEqualTo(forest.nodes());
    }

    @Test
    void cutPointsAreMidpointsAtQuantiles() {
        assertThat(Bins.quantileCuts(new double[] {3, 1, 1, 2})).containsExactly(1.5, 2.5);
        assertThat(Bins.quantileCuts(new double[] {7, 7})).isEmpty();
        assertThat(Bins.quantileCuts(IntStream.range(0, 1010).asDoubleStream().toArray()))
                .hasSize(100)
                .startsWith(9.5, 19.5)
                .endsWith(999.5);
    }

    @Test
    void leastSquaresIgnoresCollinearColumnsAndFallsBackOnTheVariance() {
        double[] x = {0, 1, 2, 3};
        double[] y = {0, 2, 1, 3};
        assertThat(LeastSquares.residualVariance(new Rows(y, new double[][] {x, {5, 3, 1, -1}}), y))
                .isCloseTo(0.9, within(1e-12));
        assertThat(LeastSquares.residualVariance(new Rows(y, new double[][] {x, {1, 0, 0, 0}, {0, 1, 0, 0}}), y))
                .isCloseTo(5.0 / 3, within(1e-12));
    }

    private ModelDraw draw() {
        Sampler sampler = model.start(Key.of(1).stream());
        IntStream.range(0, 400).forEach(sweep -> sampler.sweep());
        return sampler.draw();
    }

    private Binding fixed(double first) {
        Binding binding = Predictions.direct(origins);
        binding.fixed()[0] = first;
        return binding;
    }

    private double[] walk(ModelDraw draw, double first) {
        double[][] columns = rows.columns().clone();
        columns[0] = Arrays.stream(columns[0])
                .map(value -> Double.isNaN(first) ? value : first)
                .toArray();
        return walk(draw, columns);
    }

    private double[] walk(ModelDraw draw, double[][] columns) {
        List<Tree> trees = Tree.of(Forest.unpack(draw.trees()));
        return IntStream.range(0, columns[0].length)
                .mapToDouble(row ->
                        setup.scale().centre() + setup.scale().step() * Tree.sum(trees, columns, row, setup.bins()))
                .toArray();
    }

    private void assertClose(Surface surface, double[] expected) {
        // Single precision, over about a hundred terms of size 10.
        assertThat(Predictions.of(surface, rows, origins)).containsExactly(expected, within(1e-4));
    }
}

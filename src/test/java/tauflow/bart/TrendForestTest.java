package tauflow.bart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tauflow.Slow;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.ModelDraw;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.summary.Estimate;

/** The rows have an exposure and the wave's number as their predictors. */
class TrendForestTest {
    private static final int WAVES = 8;
    private static final int ROWS_A_WAVE = 400;

    private final SplittableRandom random = new SplittableRandom(2);

    /** A wave's own effect has a standard error of 0.1. */
    @Test
    void anEffectThatChangesFromWaveToWaveSurvivesPooling() {
        IntToDoubleFunction effect = wave -> wave % 2 == 0 ? 1 : -0.5;
        TrendForest model = pooled(rows(effect));
        List<ModelDraw> draws = draws(model.start(Key.of(1).stream()), 200, 200, 1);

        for (int wave = 1; wave <= WAVES; wave++) {
            Estimate found = effect(model, draws, wave);
            assertThat(found.mean()).as("wave " + wave).isCloseTo(effect.applyAsDouble(wave), within(0.3));
            assertThat(found.sd()).isCloseTo(0.1, within(0.025));
        }
    }

    /** All the waves together give a standard error of 0.035. */
    @Test
    void anEffectThatIsTheSameAtEveryWaveIsLearntFromThemAll() {
        TrendForest model = pooled(rows(wave -> 0.5));
        Estimate last = effect(model, draws(model.start(Key.of(1).stream()), 200, 200, 1), WAVES);

        assertThat(last.mean()).isCloseTo(0.5, within(0.15));
        assertThat(last.sd()).isBetween(0.03, 0.075);
    }

    @Test
    void aChainGoesOnFromEachWavesOwnSlopes() {
        Rows rows = rows(wave -> wave);
        TrendForest model = pooled(rows);
        ModelDraw drawn = draws(model.start(Key.of(1).stream()), 50, 1, 1).get(0);

        assertThat(model.resume(rows, drawn, Key.of(2).stream()).draw().coefficients())
                .containsExactly(drawn.coefficients(), within(1e-6));
    }

    /**
     * The Gibbs sampler alone is the reference. Its 400,000 sweeps are worth about 2,000 draws, and the others' 8,000
     * about 1,000, so their means differ by 0.04 sds and their sds by 3%.
     */
    @Slow
    @Test
    void collapsedMovesKeepThePosteriorOfRareEventsAndMixFaster() {
        double[] exposure = IntStream.range(0, 400).mapToDouble(row -> row % 2).toArray();
        double[] events = IntStream.range(0, 400)
                .mapToDouble(row -> row == 0 || row == 2 || row == 4 ? 1 : 0)
                .toArray();
        Rows rows = new Rows(events, new double[][] {exposure});
        TrendForest gibbs = rare(rows, false);
        TrendForest collapsed = rare(rows, true);
        Estimate reference = effect(gibbs, draws(gibbs.start(Key.of(1).stream()), 2000, 8000, 50), 0);
        List<ModelDraw> quick = draws(collapsed.start(Key.of(2).stream()), 200, 8000, 1);

        assertThat(effect(collapsed, quick, 0).mean()).isCloseTo(reference.mean(), within(0.15 * reference.sd()));
        assertThat(effect(collapsed, quick, 0).sd() / reference.sd()).isCloseTo(1, within(0.12));
        assertThat(autocorrelation(effects(collapsed, quick, 0))).isLessThan(0.7);
        assertThat(autocorrelation(effects(gibbs, draws(gibbs.start(Key.of(3).stream()), 200, 8000, 1), 0)))
                .isGreaterThan(0.9);
    }

    private Rows rows(IntToDoubleFunction effect) {
        int size = WAVES * ROWS_A_WAVE;
        double[] exposure = IntStream.range(0, size).mapToDouble(row -> row % 2).toArray();
        double[] wave = IntStream.range(0, size)
                .map(row -> 1 + row / ROWS_A_WAVE)
                .asDoubleStream()
                .toArray();
        return new Rows(
                IntStream.range(0, size)
                        .mapToDouble(
                                row -> exposure[row] * effect.applyAsDouble((int) wave[row]) + random.nextGaussian())
                        .toArray(),
                new double[][] {exposure, wave});
    }

    private static TrendForest pooled(Rows rows) {
        LinearTerms terms = LinearTerms.flexible(
                List.of(0), List.of(), List.of(), OptionalInt.of(1), List.of(), Likelihood.NORMAL, rows.response());
        return new TrendForest(rows, terms, Likelihood.NORMAL, 20, SplitPrior.UNIFORM);
    }

    private static TrendForest rare(Rows rows, boolean collapsed) {
        LinearTerms terms =
                new LinearTerms(List.of(0), 0.5, List.of(), List.of(), OptionalInt.empty(), 0.1, collapsed, List.of());
        return new TrendForest(rows, terms, Likelihood.BINARY, 2, SplitPrior.UNIFORM);
    }

    private static List<ModelDraw> draws(Sampler sampler, int burnIn, int count, int thin) {
        IntStream.range(0, burnIn).forEach(sweep -> sampler.sweep());
        return IntStream.range(0, count)
                .mapToObj(draw -> {
                    IntStream.range(0, thin).forEach(sweep -> sampler.sweep());
                    return sampler.draw();
                })
                .toList();
    }

    private static Estimate effect(TrendForest model, List<ModelDraw> draws, int wave) {
        return Estimate.of(effects(model, draws, wave));
    }

    /** @param wave 0 for a model with no such predictor */
    private static double[] effects(TrendForest model, List<ModelDraw> draws, int wave) {
        float[] out = new float[Surface.BLOCK];
        return draws.stream()
                .mapToDouble(draw -> {
                    model.difference(draw, fixed(1, wave), fixed(0, wave)).evaluate(new float[0][], out);
                    return out[0];
                })
                .toArray();
    }

    private static Binding fixed(double exposure, int wave) {
        int size = wave == 0 ? 1 : 2;
        return new Binding(new int[size], new double[size], Arrays.copyOf(new double[] {exposure, wave}, size), 0);
    }

    private static double autocorrelation(double[] values) {
        Estimate all = Estimate.of(values);
        return IntStream.range(1, values.length)
                        .mapToDouble(k -> (values[k] - all.mean()) * (values[k - 1] - all.mean()))
                        .average()
                        .orElseThrow()
                / (all.sd() * all.sd());
    }
}

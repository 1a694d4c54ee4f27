package tauflow.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.model.Binding;
import tauflow.model.Likelihood;
import tauflow.model.Model;
import tauflow.model.ModelDraw;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.model.Training;
import tauflow.random.Key;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;
import tauflow.summary.Samples;
import tauflow.synthetic.Chance;

/** Comparisons allow four Monte Carlo standard errors: a false alarm once in 15,000 seeds. */
class LinearModelTest {
    private static final int DRAWS = 20_000;
    private static final double[] X = {-1.5, -1.1, -0.7, -0.4, 0, 0.2, 0.5, 0.9, 1.3, 2.4};

    @Test
    void logisticMatchesQuadrature() {
        assertLogisticPosterior(new double[] {0, 0, 1, 0, 0, 1, 0, 1, 1, 1});
    }

    @Test
    void logisticMatchesQuadratureUnderSeparation() {
        assertLogisticPosterior(new double[] {0, 0, 0, 0, 0, 0, 0, 0, 0, 1});
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, Double.POSITIVE_INFINITY})
    void locationAndScaleMatchQuadrature(double degrees) {
        double[] response = {3, 5, 4, 6, 5.5, 4.5, 3.5, 19, 5, 4};
        Standardisation scale = Standardisation.ofResponse(response);
        double[] y = scale.standardise(response);
        DoubleBinaryOperator logDensity = (mean, logSigma) -> {
            double variance = Math.exp(2 * logSigma);
            double sum = -mean * mean / 50 - (y.length + 1) * logSigma - 0.005 / variance;
            for (double value : y) {
                double square = (value - mean) * (value - mean) / variance;
                sum -= Double.isFinite(degrees) ? (degrees + 1) / 2 * Math.log1p(square / degrees) : square / 2;
            }
            return sum;
        };
        List<ModelDraw> draws = draws(new LinearModel(rows(response), Likelihood.student(degrees)), DRAWS);
        assertMatchesQuadrature(
                draws, d -> d.coefficients()[0], d -> Math.log(d.sigma() / scale.unit()), logDensity, 6);
    }

    @Test
    void slopeMatchesLeastSquaresWhenDataOutweighThePrior() {
        Chance chance = new Chance(Key.of(1));
        double[] x = DoubleStream.generate(chance::normal).limit(2000).toArray();
        double[] y = Arrays.stream(x).map(v -> 7 + 3 * v + 2 * chance.normal()).toArray();
        double centre = Samples.mean(x);
        double[] centred = Arrays.stream(x).map(v -> v - centre).toArray();
        double squares = Vectors.dot(centred, centred);
        double slope = Vectors.dot(centred, y) / squares;
        double error = Math.sqrt((Samples.variance(y) * 1999 - slope * slope * squares) / 1998 / squares);

        Model model = new LinearModel(rows(y, x), Likelihood.NORMAL);
        Estimate found = Estimate.of(draws(model, 4000).stream()
                .mapToDouble(d -> first(model.difference(d, fixedAt(1), fixedAt(0)), 0))
                .toArray());
        assertThat(found.mean()).isCloseTo(slope, within(4 * error / Math.sqrt(4000)));
        assertThat(found.sd()).isCloseTo(error, within(4 * error / Math.sqrt(8000)));
    }

    @Test
    void unitsAndOriginsChangeNothing() {
        double[] y = {3, 5, 4, 6, 5.5, 4.5, 3.5, 9, 8, 10};
        Model plain = new LinearModel(rows(y, X), Likelihood.NORMAL);
        Model moved = new LinearModel(
                rows(
                        Arrays.stream(y).map(v -> 1e9 + 1000 * v).toArray(),
                        Arrays.stream(X).map(v -> 1e6 + v / 4).toArray()),
                Likelihood.NORMAL);
        ModelDraw plainDraw = draws(plain, 1).get(0);
        ModelDraw movedDraw = draws(moved, 1).get(0);
        Binding shifted = new Binding(new int[] {0}, new double[] {1e6}, new double[] {Double.NaN}, 1e9);
        assertThat(first(moved.surface(movedDraw, shifted), 0.5f))
                .isCloseTo(1000 * first(plain.surface(plainDraw, fixedAt(2)), 0), withinPercentage(1e-4));
        assertThat(movedDraw.sigma()).isCloseTo(1000 * plainDraw.sigma(), withinPercentage(1e-4));
    }

    @Test
    void duplicatePredictorsLeaveTheirDifferenceAtItsPrior() {
        double[] y = {0, 0, 1, 0, 0, 1, 0, 1, 1, 1};
        for (Likelihood likelihood : List.of(Likelihood.BINARY, Likelihood.NORMAL)) {
            Model model = new LinearModel(rows(y, X, X), likelihood);
            List<ModelDraw> draws = draws(model, DRAWS);
            assertMean(draws, d -> Math.pow(d.coefficients()[1] - d.coefficients()[2], 2), 2 * 2.5 * 2.5);
            assertThat(Arrays.stream(model.usage(draws.get(0))).sum()).isCloseTo(1, within(1e-12));
        }
    }

    @Test
    void mixesWithRareEventsAndManyPredictors() {
        Chance chance = new Chance(Key.of(2));
        double[][] x = new double[15][];
        Arrays.setAll(x, k -> DoubleStream.generate(chance::normal).limit(250).toArray());
        double[] y = IntStream.range(0, 250).mapToDouble(row -> row < 6 ? 1 : 0).toArray();
        List<ModelDraw> draws = draws(new LinearModel(rows(y, x), Likelihood.BINARY), 8000);
        double[] intercepts =
                draws.stream().mapToDouble(d -> d.coefficients()[0]).toArray();
        assertThat(Diagnostics.of(new double[][] {intercepts}).essBulk()).isGreaterThan(400);
    }

    @Test
    void expitIsAccurate() {
        double[] logOdds =
                IntStream.rangeClosed(-400, 400).mapToDouble(i -> i / 10.0).toArray();
        double[] found = logOdds.clone();
        Logistic.expit(found, found.length);
        for (int i = 0; i < found.length; i++) {
            assertThat(found[i])
                    .isEqualTo(Logistic.expit(logOdds[i]))
                    .isCloseTo(1 / (1 + Math.exp(-logOdds[i])), withinPercentage(1e-10));
        }
    }

    private static void assertLogisticPosterior(double[] y) {
        double[] x = Standardisation.ofResponse(X).standardise(X);
        DoubleBinaryOperator logDensity = (intercept, slope) -> {
            double sum = -intercept * intercept / 50 - slope * slope / 12.5;
            for (int row = 0; row < y.length; row++) {
                double logOdds = intercept + slope * x[row];
                sum += y[row] * logOdds - Math.log1p(Math.exp(logOdds));
            }
            return sum;
        };
        List<ModelDraw> draws = draws(new LinearModel(rows(y, X), Likelihood.BINARY), DRAWS);
        assertMatchesQuadrature(draws, d -> d.coefficients()[0], d -> d.coefficients()[1], logDensity, 20);
    }

    private static void assertMatchesQuadrature(
            List<ModelDraw> draws,
            ToDoubleFunction<ModelDraw> first,
            ToDoubleFunction<ModelDraw> second,
            DoubleBinaryOperator logDensity,
            double reach) {
        List<DoubleBinaryOperator> moments =
                List.of((a, b) -> a, (a, b) -> b, (a, b) -> a * a, (a, b) -> b * b, (a, b) -> a * b);
        double[] sums = new double[moments.size()];
        double total = 0;
        for (int i = -150; i <= 150; i++) {
            for (int j = -150; j <= 150; j++) {
                double a = i * reach / 150;
                double b = j * reach / 150;
                double density = Math.exp(logDensity.applyAsDouble(a, b));
                total += density;
                Arrays.setAll(sums, k -> sums[k] + density * moments.get(k).applyAsDouble(a, b));
            }
        }
        for (int k = 0; k < sums.length; k++) {
            DoubleBinaryOperator moment = moments.get(k);
            assertMean(
                    draws, d -> moment.applyAsDouble(first.applyAsDouble(d), second.applyAsDouble(d)), sums[k] / total);
        }
    }

    private static void assertMean(List<ModelDraw> draws, ToDoubleFunction<ModelDraw> quantity, double expected) {
        double[] values = draws.stream().mapToDouble(quantity).toArray();
        Diagnostics diagnostics = Diagnostics.of(new double[][] {values});
        assertThat(diagnostics.essBulk()).isGreaterThan(draws.size() / 20.0);
        assertThat(Samples.mean(values)).isCloseTo(expected, within(4 * diagnostics.mcse()));
    }

    private static List<ModelDraw> draws(Model model, int count) {
        Sampler sampler = model.start(Key.of(7).stream());
        List<ModelDraw> draws = new ArrayList<>();
        for (int sweep = -200; sweep < count; sweep++) {
            sampler.sweep();
            if (sweep >= 0) {
                draws.add(sampler.draw());
            }
        }
        return draws;
    }

    private static Binding fixedAt(double value) {
        return new Binding(new int[] {0}, new double[] {0}, new double[] {value}, 0);
    }

    private static double first(Surface surface, float feature) {
        float[][] block = new float[1][Surface.BLOCK];
        block[0][0] = feature;
        float[] out = new float[Surface.BLOCK];
        surface.evaluate(block, out);
        return out[0];
    }

    private static Training rows(double[] response, double[]... columns) {
        return new Rows(response, columns);
    }
}

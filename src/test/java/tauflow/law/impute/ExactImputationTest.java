package tauflow.law.impute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.cohort.Wave;
import tauflow.law.Blanks;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.fit.ModelTable;
import tauflow.law.fit.Modifiers;
import tauflow.law.fit.Scope;
import tauflow.summary.Diagnostics;
import tauflow.summary.Samples;

/**
 * Eight people, a baseline column x with blanks, and an outcome y, under the linear family. With every parameter
 * integrated out by quadrature, the blanks' posterior is known, and the joint chain must give it.
 */
class ExactImputationTest {
    private static final double BLANK = Double.NaN;
    private static final double[] Y = {0.1, 1.9, 0.7, 1.2, -0.4, 2.3, 1.6, 0.6};
    private static final int DRAWS = 20_000;

    @Test
    void binaryBlanksHaveTheirExactJointPosterior() {
        Problem problem = new Problem(0, 1, 0, 1, 0, 1, BLANK, BLANK);
        double[] exact = new double[4];
        for (int state = 0; state < exact.length; state++) {
            double[] x = {0, 1, 0, 1, 0, 1, state >> 1, state & 1};
            exact[state] = evidenceOfCoin(Arrays.stream(x).sum(), x.length) * problem.evidenceOfY(x, 1);
        }
        double[] shares = Samples.shares(exact);
        List<double[]> draws = problem.draws(DRAWS);
        for (int state = 0; state < exact.length; state++) {
            int wanted = state;
            assertMean(draws, blanks -> 2 * blanks[0] + blanks[1] == wanted ? 1 : 0, shares[state]);
        }
        // The outcome says much: from x alone, no state would have half the probability.
        assertThat(shares[2]).isGreaterThan(0.5);
    }

    @Test
    void aContinuousBlankHasItsExactPosterior() {
        double[] x = {-1, 1.5, 0.4, 0.2, -1.2, 1, BLANK, -0.5};
        Problem problem = new Problem(x);
        double sd = Math.sqrt(Samples.variance(problem.start));
        double[] sums = new double[3];
        // Imputed numbers stay within half the observed range of either end.
        for (double value = -2.55 + 0.01; value < 2.85; value += 0.02) {
            double[] filled = x.clone();
            filled[6] = value;
            double density = evidence(standardised(filled, problem.start, sd)) * problem.evidenceOfY(filled, sd);
            for (int power = 0; power < sums.length; power++) {
                sums[power] += density * Math.pow(value, power);
            }
        }
        List<double[]> draws = problem.draws(DRAWS);
        assertMean(draws, blanks -> blanks[0], sums[1] / sums[0]);
        assertMean(draws, blanks -> blanks[0] * blanks[0], sums[2] / sums[0]);
    }

    private static void assertMean(List<double[]> draws, ToDoubleFunction<double[]> quantity, double exact) {
        double[] values = draws.stream().mapToDouble(quantity).toArray();
        double error = Diagnostics.of(new double[][] {values}).mcse();
        assertThat(error).isLessThan(0.015);
        assertThat(Samples.mean(values)).isCloseTo(exact, within(4 * error));
    }

    /** Of so many ones, where the log odds are Normal(0, 5²). */
    private static double evidenceOfCoin(double ones, int people) {
        return IntStream.rangeClosed(-2000, 2000)
                .mapToDouble(step -> step / 100.0)
                .map(odds -> Math.exp(-odds * odds / 50 + ones * odds - people * Math.log1p(Math.exp(odds))))
                .sum();
    }

    /** Given σ², y is multivariate normal. σ² is inverse-χ²(1, 0.1²), and is summed out on the log scale. */
    private static double evidence(double[] y, double[]... predictors) {
        DMatrixRMaj shared = new DMatrixRMaj(y.length, y.length);
        CommonOps_DDRM.fill(shared, 25);
        for (double[] predictor : predictors) {
            CommonOps_DDRM.multAddTransB(2.5 * 2.5, new DMatrixRMaj(predictor), new DMatrixRMaj(predictor), shared);
        }
        DMatrixRMaj response = new DMatrixRMaj(y);
        DMatrixRMaj solved = new DMatrixRMaj(y.length, 1);
        double sum = 0;
        for (double log = -8; log < 5; log += 0.25) {
            double variance = Math.exp(log);
            DMatrixRMaj covariance = shared.copy();
            CommonOps_DDRM.addEquals(covariance, variance, CommonOps_DDRM.identity(y.length));
            CommonOps_DDRM.solve(covariance, response, solved);
            sum += Math.exp(-0.005 / variance - CommonOps_DDRM.dot(response, solved) / 2)
                    / Math.sqrt(variance * CommonOps_DDRM.det(covariance));
        }
        return sum;
    }

    private static double[] standardised(double[] values, double[] start, double unit) {
        return Arrays.stream(values)
                .map(value -> (value - Samples.mean(start)) / unit)
                .toArray();
    }

    private static final class Problem {
        /** The column as chains start, which sets the priors' scales. */
        final double[] start;

        private final Field x;
        private final Imputation imputation;

        Problem(double... values) {
            double[] none = new double[Y.length];
            Arrays.fill(none, BLANK);
            double[] ones = new double[Y.length];
            Arrays.fill(ones, 1);
            Status[] seen = Collections.nCopies(Y.length, Status.SEEN).toArray(Status[]::new);
            List<Wave> waves = Stream.of(none, Y)
                    .map(y -> new Wave(
                            seen, List.of(), Column.numeric("z", new double[Y.length]), Column.numeric("y", y)))
                    .toList();
            Cohort cohort = new Cohort(List.of(Column.numeric("x", values)), waves, ones);
            BlockLayout layout = new BlockLayout(cohort, 1, outcome -> false, false);
            Blanks blanks = new Blanks(cohort, layout);
            Specification linear = Specification.of(
                    ModelOptions.DEFAULTS.with(ModelOptions.Family.LINEAR),
                    new Sampling(1, 100, DRAWS, 4, 1, 1),
                    Sensitivity.NONE);
            ModelTable models = new ModelTable(
                    cohort, layout, blanks, linear, Modifiers.NONE, new Scope(List.of(), 0, wave -> Optional.empty()));
            x = layout.baseline().get(0);
            start = blanks.start().of(x);
            imputation = new Imputation(blanks, models, layout, List.of(x), linear.sampling());
        }

        double evidenceOfY(double[] filled, double unit) {
            return evidence(standardised(Y, Y, Math.sqrt(Samples.variance(Y))), standardised(filled, start, unit));
        }

        List<double[]> draws(int count) {
            assertThat(imputation.fits()).hasSize(1);
            return Stream.generate(imputation.fits().get(0).start(0)::next)
                    .limit(count)
                    .map(parts -> Arrays.stream(parts.get(parts.size() - 1).coefficients())
                            .map(kept -> x.discrete() ? x.levels()[(int) kept] : kept)
                            .toArray())
                    .toList();
        }
    }
}

package tauflow.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticsTest {
    /** The last four values are from R's posterior 1.4.0, on the same autoregressive chains. */
    @ParameterizedTest
    @CsvSource({
        "4, 500, 0, 0, 0, 0, 1, 1.00026535, 1924.84972, 1929.88201, 0.00652783454",
        "4, 500, 0.9, 0, 0, 0, 2, 1.06192489, 83.1943424, 185.698414, 0.075186637",
        "4, 501, -0.6, 0, 0, 0, 3, 1.00152843, 6602.05999, 1601.05124, 0.00442661193",
        "3, 333, 0.5, 0.3, 0, 0, 4, 1.26230986, 9.43602829, 96.3565008, 0.136867656",
        "4, 200, 0, 0, 1, 0, 5, 1.18895632, 886.24521, 412.377967, 0.0256717951",
        "1, 1000, 0.7, 0, 0, 0, 6, 0.999034719, 142.155249, 210.604429, 0.0343826802",
        "4, 250, 0.8, 0, 0, 0.25, 7, 1.01748342, 137.849602, 250.64644, 0.18356603",
        "2, 14, 0.3, 0, 0, 0, 8, 1.12728041, 16.8597805, 16.6639676, 0.0618254577",
        "4, 8, 0, 0, 0, 0, 9, 1.0524738, 16, 16, 0.0723350961",
        "4, 100, -0.97, 0, 0, 0, 10, 1.0681877, 1040.824, 89.7963246, 0.0366634178",
        "4, 5, 0, 0, 0, 0, 11, 0.963875322, NaN, NaN, NaN",
        "4, 25000, 0.999, 0, 0, 0, 12, 1.09059371, 56.8606218, 128.052786, 0.836563724",
    })
    void agreesWithPosterior(
            int count,
            int length,
            double memory,
            double shift,
            double spread,
            double step,
            long seed,
            double rhat,
            double bulk,
            double tail,
            double mcse) {
        double[][] chains = new double[count][length];
        long state = seed;
        for (int chain = 0; chain < count; chain++) {
            double x = 0;
            for (int i = 0; i < length; i++) {
                state = state * 16807 % 2147483647;
                x = memory * x + state / 2147483647.0 - 0.5;
                double draw = x * (1 + spread * chain) + shift * chain;
                chains[chain][i] = step > 0 ? Math.floor(draw / step) : draw;
            }
        }
        Diagnostics found = Diagnostics.of(chains);
        assertAgrees(found.rhat(), rhat);
        assertAgrees(found.essBulk(), bulk);
        assertAgrees(found.essTail(), tail);
        assertAgrees(found.mcse(), mcse);
    }

    @Test
    void isUndefinedForConstantShortOrBrokenChains() {
        Diagnostics undefined = new Diagnostics(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        assertThat(Diagnostics.of(new double[4][100])).isEqualTo(undefined);
        assertThat(Diagnostics.of(new double[0][])).isEqualTo(undefined);
        assertThat(Diagnostics.of(new double[][] {{1}, {2}})).isEqualTo(undefined);
        assertThat(Diagnostics.of(new double[][] {{1, 2, 3, 4, 5, 6, 7, Double.NaN}}))
                .isEqualTo(undefined);
    }

    @Test
    void refusesUnequalChains() {
        assertThatThrownBy(() -> Diagnostics.of(new double[][] {{1, 2}, {1}})).hasMessageContaining("equal lengths");
    }

    @Test
    void estimatesUseTypeSevenQuantiles() {
        Estimate estimate = Estimate.of(new double[] {10, 1, 4, 2});
        assertThat(new double[] {estimate.mean(), estimate.sd(), estimate.median(), estimate.lower(), estimate.upper()})
                .containsExactly(new double[] {4.25, Math.sqrt(16.25), 3, 1.075, 9.55}, within(1e-12));
        assertThat(Estimate.of(new double[] {0.1, 0.1, 0.1})).isEqualTo(new Estimate(0.1, 0, 0.1, 0.1, 0.1));
        assertThat(Estimate.of(new double[] {1, 2, 3, Double.NaN}).lower()).isNaN();
    }

    /** Normal scores are rounded to single precision, which sets the tolerance. */
    private static void assertAgrees(double found, double expected) {
        if (Double.isNaN(expected)) {
            assertThat(found).isNaN();
        } else {
            assertThat(found).isCloseTo(expected, within(1e-6 * expected));
        }
    }
}

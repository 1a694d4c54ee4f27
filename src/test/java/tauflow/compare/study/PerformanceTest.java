package tauflow.compare.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import tauflow.compare.Interval;

class PerformanceTest {
    @Test
    void measuresTheReplicatesThatSucceeded() {
        Performance result = Performance.of(
                List.of(new Interval(1, 0, 2), new Interval(2, 0, 4), Interval.NONE, new Interval(6, 3, 9)), 2);
        assertThat(result.replicates()).isEqualTo(3);
        assertThat(result.failed()).isEqualTo(1);
        assertThat(result.width()).isEqualTo(4);
        assertMeasure(result.bias(), 1, Math.sqrt(7.0 / 3));
        assertMeasure(result.esd(), Math.sqrt(7), 7.0 / 3 / (2 * Math.sqrt(7)));
        assertMeasure(result.mse(), 17.0 / 3, Math.sqrt(241) / 3);
        assertMeasure(result.coverage(), 2.0 / 3, Math.sqrt(2.0 / 27));
    }

    private static void assertMeasure(Performance.Measure measure, double value, double error) {
        assertThat(measure.value()).isCloseTo(value, within(1e-12));
        assertThat(measure.error()).isCloseTo(error, within(1e-12));
    }
}

package tauflow.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tauflow.compare.Interval;
import tauflow.compare.study.Performance;

/** Errors are in posterior sds. A share of 2,000 calibrations has a standard error of at most 0.011. */
class VerdictTest {
    private static final int CALIBRATIONS = 2000;
    private static final double SPREAD = Math.sqrt(0.75);

    private final Random random = new Random(1);

    @Test
    void aSoundMethodSeldomFailsThoughItsErrorsShareAPart() {
        assertThat(share(Verdict.FAILS, 20, 0, 0.5, SPREAD)).isLessThan(0.03);
        assertThat(share(Verdict.PASSES, 20, 0, 0.5, SPREAD)).isGreaterThan(0.7);
        // More replicates find the shared part, which is beyond the limit in 4.6% of cohorts.
        assertThat(share(Verdict.FAILS, 200, 0, 0.5, SPREAD)).isLessThan(0.06);
    }

    @Test
    void aBiasOfTwoSdsFails() {
        assertThat(share(Verdict.FAILS, 20, 2, 0, SPREAD)).isGreaterThan(0.99);
    }

    @Test
    void aBiasAtTheLimitPassesNoMoreOftenThanTheLevel() {
        assertThat(share(Verdict.PASSES, 20, 1, 0, SPREAD)).isLessThan(0.06);
    }

    @Test
    void intervalsOfHalfTheRightWidthFailWithNoBias() {
        assertThat(share(Verdict.PASSES, 20, 0, 0, 2)).isLessThan(0.03);
        assertThat(share(Verdict.FAILS, 100, 0, 0, 2)).isGreaterThan(0.95);
    }

    @Test
    void eightReplicatesAreTooFewToPassHoweverGood() {
        assertThat(share(Verdict.TOO_FEW_REPLICATES, 8, 0, 0, 0.01)).isEqualTo(1);
        assertThat(share(Verdict.PASSES, 9, 0, 0, 0.01)).isEqualTo(1);
    }

    private double share(Verdict verdict, int replicates, double bias, double sharedSd, double spread) {
        long count = IntStream.range(0, CALIBRATIONS)
                .filter(calibration -> {
                    double shared = bias + sharedSd * random.nextGaussian();
                    List<Interval> estimates = Stream.generate(() -> shared + spread * random.nextGaussian())
                            .limit(replicates)
                            .map(mean -> new Interval(mean, mean - 1.96, mean + 1.96, 1))
                            .toList();
                    return Verdict.of(Performance.of(estimates, 0)) == verdict;
                })
                .count();
        return (double) count / CALIBRATIONS;
    }
}

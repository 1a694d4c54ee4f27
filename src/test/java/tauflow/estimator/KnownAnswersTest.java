package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Shared;
import tauflow.Slow;
import tauflow.causal.Measure;
import tauflow.summary.Estimate;

/** Cohorts from other people's laws, whose true answers the default models must reach within 2.5 posterior sds. */
@Slow
class KnownAnswersTest {
    @ParameterizedTest
    @CsvSource({
        "correction-dropped, name=total, 0, 0.04",
        "events-censoring, name=total, -0.093, 0.015",
        "events-censoring, estimand.competing=removed, 0, 0.02",
        "linear-pooled-crash, name=total, 0.275, 0.05",
        "pooled-early-exposure, name=total, 0.75, 0.03",
        "pooled-null-regimes, name=total, 0, 0.35",
        "pooled-null-regimes, model.family=linear, 0, 0.35",
        "skewed-rule, name=total, 1.56, 0.12"
    })
    void tauIsRight(String cohort, String setting, double truth, double widestSd) {
        assertNear(answer(cohort, setting).tau(), truth, widestSd);
    }

    @Test
    void aDoseThatMostlyStaysAsItWasGivesTheRightCapAndShift() {
        Answer answer = answer("sticky-dose", "name=dose");

        assertNear(answer.tau(), 0.98, 0.1);
        assertNear(answer.at(4, "fewer", "usual", Measure.SURVIVORS), 3.39, 0.15);
        assertThat(answer.plan().outline().regimes().arms())
                .extracting(arm -> arm.words().contains("compounds"))
                .containsExactly(false, true, false);
    }

    private static Answer answer(String cohort, String setting) {
        return Answer.of(Shared.file("faults/" + cohort + "/analysis.yaml"), setting);
    }

    private static void assertNear(Estimate found, double truth, double widestSd) {
        assertThat(found.sd()).isLessThan(widestSd);
        assertThat(found.mean()).isCloseTo(truth, within(2.5 * found.sd()));
    }
}

package tauflow.compare.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.causal.Sampling;
import tauflow.cohort.Cohort;
import tauflow.compare.Interval;
import tauflow.compare.Method;

class ScenarioTest {
    /**
     * One large cohort puts every setting's estimates near their truths. The linear family keeps it quick, and is close
     * enough to these laws. An interval spans four standard errors, so that is the distance allowed.
     */
    @ParameterizedTest
    @EnumSource(names = {"WIDOWHOOD_MNAR", "FRAIL_DROPOUTS", "BINARY"})
    void aLargeCohortRecoversTheTruth(Scenario scenario) {
        Trial trial = scenario.trials(List.of(Method.BP_GC), new Sampling(1, 30, 60, 2, 8192, 1), 2)
                .get(0);
        List<Interval> found = trial.run(new Replicate(0, 1, scenario.generate(12_000, 1), new HashMap<>()));
        for (int k = 0; k < found.size(); k++) {
            Target target = trial.targets().get(k);
            Interval interval = found.get(k);
            assertThat(interval.mean())
                    .as(target.quantity())
                    .isCloseTo(target.truth(), within(interval.upper() - interval.lower()));
        }
    }

    /**
     * Three cohorts of 3,000 leave the mean error a standard error of 0.58 posterior sds, and an interval spans 3.92
     * of those, so half an interval is 3.4 standard errors.
     */
    @ParameterizedTest
    @EnumSource(names = {"SUBGROUPS", "SURVEY_WEIGHTS", "BINARY", "LASTING", "STEEP_EFFECT"})
    void theEffectForestRecoversTheTruth(Scenario scenario) {
        Trial trial = scenario.trials(List.of(Method.BSP_EF), new Sampling(1, 200, 100, 2, 2048, 1), 2)
                .get(0);
        List<List<Interval>> found = IntStream.range(0, 3)
                .mapToObj(seed -> trial.run(new Replicate(seed, seed, scenario.generate(3000, seed), new HashMap<>())))
                .toList();
        for (int k = 0; k < trial.targets().size(); k++) {
            int index = k;
            Target target = trial.targets().get(k);
            Performance performance =
                    Performance.of(found.stream().map(all -> all.get(index)).toList(), target.truth());
            assertThat(performance.bias().value()).as(target.quantity()).isCloseTo(0, within(performance.width() / 2));
        }
    }

    /** A study's folder is resumed by these names, so only a revised model's may differ from release 0.1's. */
    @Test
    void savedReplicatesOfAnEarlierModelAreNotTakenForTodays() {
        assertThat(Scenario.NORMAL.trials(
                        List.of(Method.BSP_GC1, Method.BSP_EF), new Sampling(1, 200, 200, 2, 1024, 1), 2))
                .extracting(Trial::identity)
                .containsExactly(
                        "BSP-GC1, 1 chains, burn-in 200, 200 draws, thin 2, 1024 pseudo-people",
                        "BSP-EF, revision 1, 1 chains, burn-in 200, 200 draws, thin 2, 1024 pseudo-people");
    }

    @Test
    void sharingFitsChangesNoResult() {
        List<Trial> trials = Scenario.NORMAL.trials(
                List.of(Method.BSP_GC1, Method.BSP_GC2, Method.BP_GC), new Sampling(1, 10, 10, 1, 100, 1), 2);
        Cohort cohort = Scenario.NORMAL.generate(300, 1);
        Replicate shared = new Replicate(0, 1, cohort, new HashMap<>());
        List<List<Interval>> together =
                trials.stream().map(trial -> trial.run(shared)).toList();
        assertThat(together)
                .doesNotHaveDuplicates()
                .isEqualTo(trials.stream()
                        .map(trial -> trial.run(new Replicate(0, 1, cohort, new HashMap<>())))
                        .toList());
    }
}

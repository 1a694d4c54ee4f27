package tauflow.compare.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tauflow.Slow;
import tauflow.causal.Sampling;
import tauflow.cohort.Cohort;
import tauflow.compare.Interval;
import tauflow.compare.Method;

class ScenarioTest {
    /** The linear family keeps it quick, and is close enough to these laws. */
    @Slow
    @ParameterizedTest
    @EnumSource(names = {"WIDOWHOOD_MNAR", "FRAIL_DROPOUTS", "BINARY"})
    void theLinearFamilyRecoversTheTruth(Scenario scenario) {
        assertRecovers(scenario, Method.BP_GC, new Sampling(1, 30, 60, 2, 8192, 1));
    }

    @Slow
    @ParameterizedTest
    @EnumSource(names = {"SUBGROUPS", "SURVEY_WEIGHTS", "BINARY", "LASTING", "STEEP_EFFECT"})
    void theEffectForestRecoversTheTruth(Scenario scenario) {
        assertRecovers(scenario, Method.BSP_EF, new Sampling(1, 200, 100, 2, 2048, 1));
    }

    /** Within three posterior sds, in a cohort so large that half the effect lies outside them. */
    private static void assertRecovers(Scenario scenario, Method method, Sampling sampling) {
        Trial trial = scenario.trials(List.of(method), sampling, 2).get(0);
        List<Interval> found = trial.run(new Replicate(0, 1, scenario.generate(12_000, 1), new HashMap<>()));
        for (int k = 0; k < found.size(); k++) {
            Target target = trial.targets().get(k);
            if (target.quantity().startsWith("bounds")) {
                assertThat(target.truth())
                        .isBetween(found.get(k).lower(), found.get(k).upper());
                continue;
            }
            double allowed = 3 * found.get(k).sd();
            assertThat(found.get(k).mean()).as(target.quantity()).isCloseTo(target.truth(), within(allowed));
            // The age groups' effects differ by a tenth of either, which only a far larger cohort could show.
            if (!target.quantity().equals("65 and over less under 65")) {
                double effect = target.truth() - (target.quantity().equals("risk ratio") ? 1 : 0);
                assertThat(allowed).as("tolerance for " + target.quantity()).isLessThan(Math.abs(effect) / 2);
            }
        }
    }

    /** A study's folder is resumed by these names, so only a revised model's may differ from release 0.1's. */
    @Test
    void savedReplicatesOfAnEarlierModelAreNotTakenForTodays() {
        assertThat(Scenario.NORMAL.trials(
                        List.of(Method.BSP_GC1, Method.BSP_EF), new Sampling(1, 200, 200, 2, 1024, 1), 2))
                .extracting(Trial::identity)
                .containsExactly(
                        "BSP-GC1, 1 chains, burn-in 200, 200 draws, thin 2, 1024 pseudo-people, sampler 2",
                        "BSP-EF, revision 1, 1 chains, burn-in 200, 200 draws, thin 2, 1024 pseudo-people, sampler 2");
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

    @Test
    void replicatesSavedBeforeAScenarioGainedItsBoundsAreCompleted() {
        List<Trial> trials =
                Scenario.WIDOWHOOD_MNAR.trials(List.of(Method.BP_GC), new Sampling(1, 5, 10, 1, 512, 1), 2);
        Study study = new Study(Scenario.WIDOWHOOD_MNAR, 400, 1, trials);
        Map<String, List<Interval>> saved = new HashMap<>();
        Journal journal = new Journal() {
            @Override
            public Optional<List<Interval>> find(String trial, int replicate) {
                return Optional.ofNullable(saved.get(trial + replicate));
            }

            @Override
            public void keep(String trial, int replicate, List<Interval> intervals) {
                saved.put(trial + replicate, intervals);
            }
        };
        List<Study.Line> whole = study.run(2, 1, journal, resumed -> {});
        saved.replaceAll((name, intervals) -> intervals.subList(0, 1));

        assertThat(study.run(2, 1, journal, resumed -> {})).hasSize(2).isEqualTo(whole);
    }
}

package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Shared;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Cases;
import tauflow.cohort.Cohort;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Status;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.input.Tables;
import tauflow.law.RiskSets;
import tauflow.law.block.Step;
import tauflow.summary.Estimate;
import tauflow.summary.Samples;

/** Clusters, late entry, an earlier exposure and dropout by arm. An answer may be three posterior sds off, as 3 in 1,000 are. */
class StudyDesignsTest {
    private static final String QUICK = "sampling={chains: 1, burn_in: 10, draws: 4, pseudo_people: 512}";
    private static final String TRIAL =
            "columns: {id: id, wave: wave, baseline: [age], exposure: arm, outcome: y, cluster: group}";

    private final SplittableRandom random = new SplittableRandom(3);

    /** A t interval from the clusters' own means is exact here. Its sd is known to 13% from 30 clusters, and ours shares that error. */
    @Slow
    @ParameterizedTest
    @CsvSource({"30, 40, 1, recommended", "30, 40, 3, recommended", "30, 40, 3, paper", "600, 2, 3, recommended"})
    void aClusterTrialsIntervalIsThatOfItsClustersMeans(int clusters, int size, int last, String preset) {
        double[] means = new double[clusters];
        String rows = clusterTrial(clusters, size, last, means);
        double[][] arms = IntStream.of(0, 1)
                .mapToObj(arm -> IntStream.range(0, clusters)
                        .filter(k -> k % 2 == arm)
                        .mapToDouble(k -> means[k])
                        .toArray())
                .toArray(double[][]::new);
        double error = Math.sqrt((Samples.variance(arms[0]) + Samples.variance(arms[1])) / (clusters / 2.0));

        Estimate found = Answer.of(rows, TRIAL, "model.preset=" + preset, "sampling.draws=400")
                .tau();

        assertThat(found.sd() / error).isBetween(0.8, 1.25);
        assertThat(found.mean()).isCloseTo(Samples.mean(arms[1]) - Samples.mean(arms[0]), within(error));
    }

    @Test
    void neitherTheRowsOrderNorTheClustersNamesChangeABit() {
        List<String> lines = new ArrayList<>(clusterTrial(8, 6, 2, new double[8])
                .replaceAll("(\\d)\\.\\d+", "$1")
                .lines()
                .toList());
        String rows = String.join("\n", lines);
        Collections.shuffle(lines.subList(1, lines.size()), new Random(1));

        Answer renamed =
                Answer.of(String.join("\n", lines).replace(",c1,", ",z,").replace(",c6,", ",a,"), TRIAL, QUICK);

        assertThat(PinnedDrawsTest.text(renamed.draws()))
                .isEqualTo(PinnedDrawsTest.text(Answer.of(rows, TRIAL, QUICK).draws()));
        assertThat(renamed.plan().outline().regimes().arms())
                .allMatch(arm -> arm.clusters().get(0) == 4);
        assertThat(renamed.plan().warnings()).anyMatch(warning -> warning.contains("rests on 4 against 4 of them"));
    }

    @Test
    void clustersThatTheAnalysisIgnoresAreNoticed() {
        String rows = clusterTrial(8, 6, 1, new double[8]);

        assertThat(Cases.build(rows.replace("group", "clinic_id"), TRIAL, "columns.cluster=null")
                        .warnings())
                .anyMatch(warning -> warning.contains("\"clinic_id\" is not used"));
        assertThat(Cases.build(rows, TRIAL, "columns.cluster=null", "columns.baseline=[group]")
                        .warnings())
                .anyMatch(warning -> warning.startsWith("Everyone with the same group has the same exposure"));
        assertThat(Cases.build(rows, TRIAL).warnings()).noneMatch(warning -> warning.contains("columns.cluster"));
    }

    /** Schooling raises a test by 1, and so the score by 2 at wave 0, which carries over. */
    @Slow
    @Test
    void anExposureBeforeWaveZeroKeepsTheEffectThatRunsThroughIt() {
        StringJoiner rows = new StringJoiner("\n", "id,wave,x,school,test,y\n", "");
        for (int id = 0; id < 800; id++) {
            double x = random.nextGaussian();
            int school = x > random.nextGaussian() ? 1 : 0;
            double test = school + random.nextGaussian();
            double score = x + 2 * test + random.nextGaussian();
            if (id % 5 > 0) {
                rows.add(id + ",0," + x + "," + school + "," + test + "," + score);
            }
            rows.add(id + ",1," + x + "," + school + "," + random.nextGaussian() + ","
                    + (score + school + random.nextGaussian()));
        }
        String yaml = "columns: {id: id, wave: wave, baseline: [x], confounders: [test], exposure: school, outcome: y}";

        Answer answer = Answer.of(rows.toString(), yaml, "estimand.exposure_acts=before_baseline");
        Estimate first = answer.at(0, "1", "0", Measure.SURVIVORS);

        assertThat(answer.plan().outline().regimes().arms().stream()
                        .mapToInt(arm -> arm.followers().get(0))
                        .sum())
                .isEqualTo(800);
        assertThat(first.mean()).isCloseTo(2, within(3 * first.sd()));
        assertThat(answer.tau().mean()).isCloseTo(3, within(3 * answer.tau().sd()));
        assertThat(answer.tau().sd()).isLessThan(0.3);
        assertThat(Cases.build(rows.toString(), yaml).warnings())
                .anyMatch(warning -> warning.contains("already differs widely"))
                .anyMatch(warning -> warning.contains("leaves out 160 people"));
    }

    /** Later joiners score higher, by 1 a wave of entry, and nobody leaves.  */
    @Slow
    @Test
    void lateJoinersCountFromTheirFirstEligibleRowAndAreNoDropouts() {
        StringJoiner rows = new StringJoiner("\n", "id,year,eligible,z,y\n", "");
        for (int id = 0; id < 1200; id++) {
            int entry = id % 4;
            int treated = 0;
            for (int wave = Math.max(0, entry - 1); wave < 4; wave++) {
                double score = entry + (wave > entry ? treated : 0) + random.nextGaussian();
                treated = random.nextInt(2);
                rows.add(id + "," + (2010 + 2 * wave) + "," + (wave >= entry ? 1 : 0) + "," + treated + "," + score);
            }
        }
        String yaml = """
                columns: {id: id, wave: year, exposure: z, outcome: y}
                filters: {eligible: [1]}
                waves: {from: first_visit}
                regimes: {always: 1, never: 0}
                estimand: {exposure_acts: next_wave}
                """;

        Flow flow = Cases.build(rows.toString(), yaml).flow();
        Answer answer = Answer.of(rows.toString(), yaml);

        assertThat(flow.waves())
                .extracting(
                        Flow.WaveCount::label, Flow.WaveCount::seen, Flow.WaveCount::notDue, Flow.WaveCount::droppedOut)
                .containsExactly(
                        tuple("0", 1200, 0, 0),
                        tuple("2", 900, 300, 0),
                        tuple("4", 600, 600, 0),
                        tuple("6", 300, 900, 0));
        assertThat(answer.tau().mean()).isCloseTo(1, within(3 * answer.tau().sd()));
        // At wave 1 the last joiners are held at the entry before theirs. Their own earlier score may pull a little.
        assertThat(answer.at(1, "never", null, Measure.MEAN).mean()).isCloseTo((0 + 1 + 2 + 2) / 4.0, within(0.15));
    }

    @Test
    void theLastIntervalOfALateJoinerAsksForNoVisit() {
        String rows = Cases.people(
                "id,period,z,y",
                120,
                id -> IntStream.range(id % 2, 3)
                        .mapToObj(period -> "#," + period + "," + (id / 2 + period) % 2 + ","
                                + (period == 2 && id % 5 == 0 ? 1 : 0))
                        .collect(Collectors.joining(" / ")));
        String yaml =
                "{columns: {id: id, wave: period, exposure: z, outcome: y}, file: {rows: interval}, waves: {from: first_visit}, model: {outcome_type: event}, regimes: {always: 1, never: 0}}";

        Intake intake = Cases.build(rows, yaml);

        assertThat(intake.flow().waves()).extracting(Flow.WaveCount::droppedOut).containsOnly(0);
        assertThat(intake.flow().waves()).extracting(Flow.WaveCount::events).containsExactly(0, 0, 12, 24);
        assertThat(intake.cohort().where(new RiskSets(intake.cohort()).at(2, Step.RESPONSE)))
                .hasSize(60);
    }

    @Test
    void aLateJoinersTimeOfDeathCountsFromTheirOwnEntry() {
        String rows = Cases.people(
                "id,wave,z,y,died_at",
                120,
                id -> id == 1
                        ? "#,1,1,5,15"
                        : IntStream.range(id % 2, 3)
                                .mapToObj(wave -> "#," + wave + "," + (id / 2 + wave) % 2 + "," + (id + wave) + ",")
                                .collect(Collectors.joining(" / ")));

        Cohort cohort = Cases.build(
                        rows,
                        "{columns: {id: id, wave: wave, exposure: z, outcome: y, death_time: died_at}, waves: {from: first_visit, at: [0, 10, 20]}, regimes: {always: 1, never: 0}}")
                .cohort();

        int[] dead = cohort.where(person -> cohort.wave(1).status()[person] == Status.DEAD);
        assertThat(dead).hasSize(1);
        assertThat(cohort.times().death().time()[dead[0]]).isEqualTo(0.5);
        assertThat(cohort.where(person -> cohort.times().death().time()[person] > 1))
                .hasSize(60);
    }

    @Test
    void eachPointOfTheTwoWayGridIsTheAnalysisWithThoseShifts() {
        String rows = clusterTrial(20, 10, 2, new double[20]).replaceAll("(?m)^\\d*[147],2,.*\\n", "");
        Answer curves = Answer.of(rows, TRIAL, QUICK, "columns.cluster=null", "sensitivity_analysis=true");
        List<Outline.Scenario> scenarios = curves.plan().outline().scenarios();
        Outline.Scenario corner = scenarios.stream()
                .filter(one -> one.acrossExposure() != null && one.value() < 0 && one.acrossValue() > 0)
                .findFirst()
                .orElseThrow();

        Answer set = Answer.of(
                rows,
                TRIAL,
                QUICK,
                "columns.cluster=null",
                "sensitivity.dropout_shift={by_exposure: {%s: %s, %s: %s}}"
                        .formatted(corner.exposure(), corner.value(), corner.acrossExposure(), corner.acrossValue()));

        assertThat(curves.draws().get(0).scenarios()[scenarios.indexOf(corner)])
                .isEqualTo(set.draws().get(0).tau())
                .isLessThan(curves.draws().get(0).tau() - 0.2);
    }

    @Slow
    @Test
    void theFaultsOfReleaseThreeGiveTheirRightResults() {
        assertThat(Answer.of(Shared.file("faults/clusters/analysis.yaml"), "columns.cluster=site")
                        .tau()
                        .sd())
                .isCloseTo(0.278, withinPercentage(20));
        Estimate school = Answer.of(
                        Shared.file("faults/exposure-precedes-baseline/analysis.yaml"),
                        "estimand.exposure_acts=before_baseline")
                .tau();
        assertThat(school.mean()).isCloseTo(3, within(2 * school.sd()));
        assertThat(people("no-visit-at-baseline", "estimand.exposure_acts=before_baseline"))
                .isEqualTo(60);
        assertThat(people("staggered-entry", "waves.from=first_visit")).isEqualTo(400);
        Path natural = Shared.file("faults/rule-on-natural-value/analysis.yaml");
        assertThatThrownBy(() -> Answer.of(natural)).hasMessageContaining("write natural");
        assertThat(Answer.of(natural, "regimes.lower={when: {natural: {min: 2}}, then: {shift: -1}}")
                        .plan()
                        .warnings())
                .isEmpty();
    }

    private static int people(String fault, String setting) {
        Analysis analysis = AnalysisFile.read(Shared.file("faults/" + fault + "/analysis.yaml"), List.of(setting));
        return CohortBuilder.build(Tables.read(analysis.dataFiles(), analysis.rules()), analysis.rules())
                .cohort()
                .people();
    }

    /** Each cluster adds its own level to every score after baseline, on top of half the last. Odd ones are treated, for a gain of 1. */
    private String clusterTrial(int clusters, int size, int last, double[] lastMeans) {
        StringJoiner rows = new StringJoiner("\n", "id,wave,group,age,arm,y\n", "\n");
        for (int cluster = 0; cluster < clusters; cluster++) {
            double level = 0.5 * random.nextGaussian();
            for (int id = cluster * size; id < (cluster + 1) * size; id++) {
                double score = 0;
                for (int wave = 0; wave <= last; wave++) {
                    score = 0.5 * score + (wave > 0 ? level + cluster % 2 : 0) + random.nextGaussian();
                    rows.add(id + "," + wave + ",c" + cluster + "," + (50 + id % 3) + "," + cluster % 2 + ","
                            + (float) score);
                }
                lastMeans[cluster] += score / size;
            }
        }
        return rows.toString();
    }
}

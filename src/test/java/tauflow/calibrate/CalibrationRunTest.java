package tauflow.calibrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.analysis.AnalysisFile;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sampling;
import tauflow.causal.Specification;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cases;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Wave;
import tauflow.report.Habits;
import tauflow.summary.Samples;
import tauflow.synthetic.SyntheticCohort;

class CalibrationRunTest {
    /**
     * Linear models are about right for these laws, so an error of 2 sds would be the truth's. The effect is far enough
     * from none that it would show.
     */
    @ParameterizedTest
    @CsvSource({
        "WIDOWHOOD, the difference in mean, 0",
        "DOSE, the difference in mean, 0",
        "EVENTS, the ratio of the shares alive and free, 1"
    })
    void eachKindOfEffectIsFoundAtItsStatedSize(SyntheticCohort kind, String quantity, double none) {
        findsTheEffect(calibrate(kind, kind.generate(2500, kind.waves(), 1), 1), quantity, none);
    }

    @Test
    void soAreAddedDeaths() {
        Cohort whole = SyntheticCohort.PRESSURE.generate(2000, SyntheticCohort.PRESSURE.waves(), 1);
        Column none = Column.numeric("", whole.wave(0).outcome().values().clone());
        Arrays.fill(none.values(), Double.NaN);
        List<Wave> waves = whole.waves().stream()
                .map(wave -> new Wave(wave.status(), wave.confounders(), wave.exposure(), none))
                .toList();
        Cohort survival = new Cohort(whole.baseline(), waves, whole.weights(), whole.protocol());
        findsTheEffect(calibrate(SyntheticCohort.PRESSURE, survival, 1), "the ratio of the shares alive", 1);
    }

    /** In a trial, as the effect is not constant in the log odds, and only there is a logistic model's average right. */
    @Test
    void soIsAChanceOfOne() {
        Cohort whole = SyntheticCohort.TRIAL.generate(2000, SyntheticCohort.TRIAL.waves(), 1);
        Cohort trial = new Cohort(whole.baseline(), whole.waves().subList(0, 2), whole.weights(), whole.protocol());
        double mean = Samples.mean(trial.wave(0).outcome().values());
        for (Wave wave : trial.waves()) {
            double[] values = wave.outcome().values();
            Arrays.setAll(values, p -> Double.isNaN(values[p]) ? Double.NaN : values[p] > mean ? 1 : 0);
        }
        findsTheEffect(calibrate(SyntheticCohort.TRIAL, trial, 1), "the ratio of the shares whose", 1);
    }

    @Test
    void threadsChangeNothingAndWhatIsSetAsideIsSaid() {
        Cohort cohort = SyntheticCohort.WIDOWHOOD.generate(500, 3, 1);
        CalibrationResult result = calibrate(SyntheticCohort.WIDOWHOOD_MNAR, cohort, 1);
        assertThat(calibrate(SyntheticCohort.WIDOWHOOD_MNAR, cohort, 3)).isEqualTo(result);
        assertThat(calibrate(SyntheticCohort.WIDOWHOOD, cohort, 1).tests()).isEqualTo(result.tests());
        assertThat(result.notes()).anyMatch(note -> note.contains("sensitivity parameters are set aside"));
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void ofSeveralExposuresAndOutcomesOneEachIsTested() {
        List<String> settings = List.of(
                "estimand.outcome=mood",
                "model.family=linear",
                "sampling={chains: 1, burn_in: 2, draws: 20, pseudo_people: 1024}");
        Cohort cohort = Cases.build(Habits.csv(2500), Habits.YAML).cohort();

        CalibrationResult result = new Calibration(
                        cohort, AnalysisFile.parse(Habits.YAML, settings).specification())
                .run("test", "", 3, 1, () -> {});

        findsTheEffect(result, "the difference in mean mood", 0);
        assertThat(result.notes()).anyMatch(note -> note.contains("tested: smokes and mood"));
    }

    @Test
    void aTrialIsSaidToShowLittle() {
        Cohort trial = SyntheticCohort.TRIAL.generate(500, SyntheticCohort.TRIAL.waves(), 1);
        assertThat(calibrate(SyntheticCohort.TRIAL, trial, 1).warnings())
                .anyMatch(warning -> warning.contains("hardly confounded"));
    }

    private static void findsTheEffect(CalibrationResult result, String quantity, double none) {
        CalibrationResult.Test known = result.tests().get(1);
        assertThat(known.quantity()).startsWith(quantity);
        assertThat(Math.abs(known.truth() - none) / known.performance().posteriorSd())
                .isGreaterThan(4);
        assertThat(result.tests())
                .allSatisfy(test -> assertThat(test.biasInSds().value()).isBetween(-2.0, 2.0));
    }

    private static CalibrationResult calibrate(SyntheticCohort kind, Cohort cohort, int threads) {
        Specification linear = Specification.of(
                        ModelOptions.DEFAULTS.with(ModelOptions.Family.LINEAR),
                        new Sampling(1, 2, 20, 1, 1024, 1),
                        kind.sensitivity())
                .with(kind.question());
        return new Calibration(Canonical.sorted(cohort), linear).run("test", "", 3, threads, () -> {});
    }
}

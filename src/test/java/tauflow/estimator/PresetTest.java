package tauflow.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Slow;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.bart.SplitPrior;
import tauflow.causal.Checks;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Preset;
import tauflow.causal.Sampling;
import tauflow.cli.generate.GeneratedFiles;
import tauflow.cohort.Cohort;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.error.UsageException;
import tauflow.input.Tables;
import tauflow.summary.Samples;
import tauflow.synthetic.SyntheticCohort;

class PresetTest {
    @TempDir
    Path folder;

    @Test
    void aFileThatTheLastReleaseRanKeepsItsSettings() {
        GComputation plan = plan(SyntheticCohort.WIDOWHOOD);

        assertThat(plan.preset().name()).isEqualTo(Preset.Name.PAPER);
        assertThat(plan.specification().model().trees()).isEqualTo(50);
        assertThat(plan.specification().model().outcome()).isEqualTo(ModelOptions.Outcome.SINGLE_FOREST);
        assertThat(plan.specification().model().correction()).isEqualTo(ModelOptions.Correction.NONE);
        assertThat(plan.specification().sampling()).isEqualTo(new Sampling(4, 1000, 2000, 4, 10_000, 1));
    }

    @Test
    void thePapersQuestionGetsTheEffectForestOrElseTheCorrection() {
        GComputation plan = plan(SyntheticCohort.WIDOWHOOD, "model.preset=recommended");
        GComputation single = plan(SyntheticCohort.WIDOWHOOD, "model={preset: recommended, outcome: single_forest}");

        assertThat(plan.preset().gave()).hasSize(Preset.Part.values().length - 4);
        assertThat(plan.preset().leftOut())
                .extracting(Preset.LeftOut::setting)
                .containsExactly("model.correction", "model.history", "model.linear_terms", "model.errors");
        assertThat(plan.specification().model().outcome()).isEqualTo(ModelOptions.Outcome.FLEXIBLE_EFFECT_FOREST);
        assertThat(single.specification().model().correction()).isEqualTo(ModelOptions.Correction.DOUBLY_ROBUST);
        assertThat(plan.specification().sampling().automatic()).containsOnly(Sampling.Amount.values());
    }

    @Test
    void aWrittenSettingWinsEvenIfItIsTheOldDefault() {
        GComputation plan = plan(
                SyntheticCohort.WIDOWHOOD,
                "model={preset: recommended, outcome: single_forest, trees: 7}",
                "sampling.draws=2000");

        assertThat(plan.specification().model().outcome()).isEqualTo(ModelOptions.Outcome.SINGLE_FOREST);
        assertThat(plan.specification().model().trees()).isEqualTo(7);
        assertThat(plan.specification().sampling().finds(Sampling.Amount.DRAWS)).isFalse();
        assertThat(plan.preset().gave())
                .extracting(Preset.Given::setting)
                .doesNotContain("model.outcome", "model.trees", "sampling.draws")
                .contains("sampling.burn_in");
    }

    @ParameterizedTest
    @CsvSource({
        "PRESSURE, model.outcome, model.outcome model.correction model.history",
        "DOSE, model.outcome, model.outcome model.correction model.history",
        "GAPS, model.correction, model.correction model.history model.linear_terms model.errors"
    })
    void aPartThatDoesNotApplyIsLeftOutAndRefusedIfWritten(SyntheticCohort cohort, String refused, String parts) {
        List<Preset.LeftOut> leftOut = plan(cohort, "model={preset: recommended, split_prior: sparse}")
                .preset()
                .leftOut();

        assertThat(leftOut).extracting(Preset.LeftOut::setting).containsExactly(parts.split(" "));
        Preset.LeftOut part = leftOut.stream()
                .filter(any -> any.setting().equals(refused))
                .findFirst()
                .orElseThrow();
        assertThatThrownBy(() -> plan(cohort, part.setting() + "=" + part.value()))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll(part.setting(), part.value(), part.reason());
    }

    @ParameterizedTest
    @CsvSource({"PRESSURE, usual", "DOSE, amount"})
    void theCorrectionIsRefusedForARegimeThatItIsNotDerivedFor(SyntheticCohort cohort, String reason) {
        assertThatThrownBy(() -> plan(cohort, "model.correction=doubly_robust"))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("model.correction: doubly_robust", reason);
    }

    @Test
    void regimesGetLinearTermsTheWholeHistoryAndEmpiricalErrorsUnlessOthersAreWritten() {
        ModelOptions given = plan(SyntheticCohort.EVENTS).specification().model();
        ModelOptions written = plan(
                        SyntheticCohort.EVENTS, "model.linear_terms=false", "model.history=2", "model.errors=normal")
                .specification()
                .model();

        assertThat(given.linearTerms()).isTrue();
        assertThat(given.history()).hasValue(ModelOptions.WHOLE_HISTORY);
        assertThat(given.errors()).isEqualTo(ModelOptions.Errors.EMPIRICAL);
        assertThat(written.linearTerms()).isFalse();
        assertThat(written.history()).hasValue(2);
        assertThat(written.errors()).isEqualTo(ModelOptions.Errors.NORMAL);
    }

    @ParameterizedTest
    @CsvSource({
        "WIDOWHOOD, model.outcome=single_forest",
        "WIDOWHOOD, estimand.onset=1",
        "TRIAL, name=trial",
        "PRESSURE, name=pressure"
    })
    void theSparsePriorIsLeftOutWhereItWouldShrinkTheExposure(SyntheticCohort cohort, String setting) {
        GComputation plan = plan(cohort, "model.preset=recommended", setting);

        assertThat(plan.specification().model().splitPrior()).isEqualTo(SplitPrior.UNIFORM);
        assertThat(plan.preset().leftOut()).extracting(Preset.LeftOut::setting).contains("model.split_prior");
    }

    @ParameterizedTest
    @CsvSource({"PRESSURE", "TRIAL", "DOSE", "EVENTS"})
    void aNewQuestionGetsTheRecommendedPresetUnasked(SyntheticCohort cohort) {
        assertThat(plan(cohort).preset().name()).isEqualTo(Preset.Name.RECOMMENDED);
        assertThat(plan(cohort, "model.preset=paper").specification().sampling().automatic())
                .isEmpty();
    }

    /** Some 100 draws measure the noise to about 15%, and the search aims a third below the limit. */
    @Slow
    @Test
    void automaticPseudoPeopleKeepTheNoiseUnderTwoPercent() {
        GComputation plan = plan(
                SyntheticCohort.SUBGROUPS,
                "sampling={chains: 2, burn_in: 200, draws: 400, thin: 2, pseudo_people: auto}");
        List<DrawResult> draws = plan.draws(true, new HashMap<>());
        double noise = Edits.meanCheck(
                draws.stream().filter(draw -> !draw.checks().isEmpty()).toList(), Checks.NOISE, 0);

        assertThat(noise
                        / Samples.variance(
                                draws.stream().mapToDouble(DrawResult::tau).toArray()))
                .isBetween(1e-6, 0.02);
        assertThat(plan.pseudoPeople()).isLessThanOrEqualTo(Sampling.DEFAULTS.pseudoPeople());
    }

    private GComputation plan(SyntheticCohort kind, String... settings) {
        Analysis analysis = AnalysisFile.read(GeneratedFiles.write(kind, 1, folder), List.of(settings));
        Cohort cohort = CohortBuilder.build(Tables.read(analysis.data(), "data", analysis.rules()), analysis.rules())
                .cohort();
        return new GComputation(cohort, analysis.specificationFor(cohort));
    }
}

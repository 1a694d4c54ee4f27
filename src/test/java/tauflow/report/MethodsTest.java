package tauflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.RecordComponent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.Slow;
import tauflow.causal.ModelOptions;
import tauflow.synthetic.Variation;

/** The methods paragraph and the assumptions say what was done under each setting, and nothing that was not. */
@Slow
class MethodsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            model.family=linear                    | linear and logistic regressions            | BART                     | Models                 | no interactions
            model.errors=t                         | Student's t on 3 degrees of freedom        | errors were normal       | Models                 | Student's t
            model.history=1                        | and each variable's last measurement       | all earlier measurements | Models                 | older ones do not matter
            model.linear_terms=true                | Each forest had linear terms beside it     |                          | Models                 | trees and linear terms
            model.errors=empirical                 | people with a similar fitted mean          | errors were normal       | Models                 | people with a similar fitted mean
            model.trees=7                          | 7 trees                                    | 50 trees                 |                        |
            model.split_prior=coarse               | inverse cube root                          |                          |                        |
            model.baseline=bootstrap               | Bayesian bootstrap                         | Dirichlet                |                        |
            model.outcome=effect_forest            | propensity-centred exposure                |                          |                        |
            model.survival_after_dropout=observed  | a survival model of their own              | given the survival of    | Survival after dropout | as their recorded deaths show
            model.outcome=flexible_effect_forest   | a less shrunk one in the propensity        |                          |                        |
            model.split_prior=sparse               | sparse Dirichlet prior                     |                          |                        |
            model.correction=doubly_robust         | doubly robust correction                   |                          |                        |
            model.preset=recommended               | sparse Dirichlet prior                     |                          |                        |
            overlap=restrict                       | kept only pseudo-people                    |                          | Positivity             | are left out
            columns.weight=weight                  | Survey weights (weight)                    |                          | Survey weights         | strata or clusters
            estimand.onset=2                       | first exposed at wave 2, and from then on | first exposed at the wave that | Monotonicity      | outlive the unexposed
            sensitivity.monotonicity=0.5           | survival, ρ = 0.5.                         | never prolongs life      | Monotonicity           | independent fates
            estimand.strata=given_history          | within each history before exposure        |                          | Always-survivors       | same history before exposure
            estimand.among=exposed                 | that among the exposed                     |                          | Positivity             | those who were exposed
            estimand.survival_given=history        | conditional on the history alone           |                          |                        |
            subgroups=[sex]                        | Effects within subgroups by sex                           |                          |                        |
            sensitivity_analysis=true              | varied unmeasured confounding (ξ),             |                          |                        |
            sensitivity.dropout_shift=[-1, -2, 0]  | γ = -2 units of memory at wave 2           | shift at dropout, the    | Dropout                | γ = -1 units of memory at wave 1
            sensitivity.exposure_among_dead=0.5    | among the dead, u = 0.5.                   | the dead to zero         | Exposure among the dead | u = 0.5
            sensitivity=paper                      | ξ ~ Uniform(0, 0.5) times the wave's residual SD | to zero            | Always-survivors       | Δ ~ Uniform(0, 1) times the wave's observed SD of memory
            sensitivity={unmeasured_confounding: {normal: [1, 0.25]}, draw: per_person} | for each pseudo-person | We set unmeasured | Confounding | ξ ~ Normal(mean 1, SD 0.25) units of memory
            """)
    void aSettingChangesWhatIsSaid(String setting, String said, String unsaid, String assumption, String assumed) {
        Reading plain = Reading.of(Summaries.widowhood("model.baseline=dirichlet"));
        Reading changed = Reading.of(Summaries.widowhood(setting));
        assertThat(changed.methods()).contains(said);
        assertThat(plain.methods()).doesNotContain(said);
        if (unsaid != null) {
            assertThat(plain.methods()).contains(unsaid);
            assertThat(changed.methods()).doesNotContain(unsaid);
        }
        if (assumption != null) {
            assertThat(changed.definition(assumption)).contains(assumed);
            assertThat(plain.definition(assumption)).doesNotContain(assumed);
        }
    }

    @Test
    void theEffectForestIsDescribedWithTheTermsThatItHad() {
        Reading report = Reading.of(Summaries.widowhood(
                "model.outcome=effect_forest", "subgroups=[sex]", "columns.weight=weight", "estimand.onset=1"));
        assertThat(report.methods())
                .contains("who kept to either regime", "weakly shrunk terms for sex and the survey weight");
        assertThat(report.text()).contains("hardly shrunk").doesNotContain("draws the groups' effects together");
        assertThat(Reading.of(Summaries.widowhood(
                                "model.outcome=effect_forest", "columns.weight=weight", "model.baseline=dirichlet"))
                        .methods())
                .contains("a forest plus linear terms")
                .doesNotContain("weakly shrunk terms for");
    }

    @Test
    void samplingIsDescribedAsItWasRun() {
        assertThat(Reading.of(Summaries.widowhood("sampling.thin=3", "sampling.seed=9"))
                        .methods())
                .contains(
                        "600 people",
                        "512 pseudo-people",
                        "2 chains with 30 burn-in iterations each",
                        "one in 3",
                        "12 draws",
                        "seed 9");
    }

    @ParameterizedTest
    @CsvSource({"bart, probit", "linear, log-odds"})
    void aBinaryOutcomeIsARiskWithParametersOnItsLink(String family, String link) {
        ObjectNode summary = Summaries.of(Variation.BINARY, 3, "", "sensitivity=paper", "model.family=" + family);
        summary.withObject("/risk_ratio").put("mean", 9).put("median", 1.5);
        Reading report = Reading.of(summary);
        assertThat(report.definition("Risk ratio (median)")).isEqualTo("1.50");
        assertThat(report.methods()).contains("risk difference", "γ ~ Uniform(-1, 0) on the " + link + " scale");
        assertThat(report.text())
                .contains("Difference in risk of impaired")
                .doesNotContain("mean impaired", "Residuals", "errors were", "errors are");
    }

    @Test
    void restrictedSurvivalIsNotCalledTheChanceOfBeingAlive() {
        assertThat(Reading.of(Summaries.widowhood("overlap=restrict")).text())
                .contains("chance of being alive and within the overlap", "understates the chance");
    }

    @Test
    void unknownVitalStatusIsAnAssumptionOnlyWhereThereIsAny() {
        ObjectNode summary = Summaries.widowhood();
        assertThat(Reading.of(summary).definition("Unknown vital status")).isEmpty();
        summary.withObject("/cohort/policies/unknown_vital_status")
                .put("people", 12)
                .put("choice", "dead");
        assertThat(Reading.of(summary).definition("Unknown vital status")).contains("12 people", "counted as dead");
    }

    @Test
    void aNewModelSettingNeedsItsWordsInTheMethods() {
        assertThat(ModelOptions.class.getRecordComponents())
                .extracting(RecordComponent::getName)
                .as("put the new setting in AnalysisPlan, describe it in Methods and Assumptions, then list it here")
                .containsExactlyInAnyOrder(
                        "family",
                        "errors",
                        "degreesOfFreedom",
                        "trees",
                        "baseline",
                        "history",
                        "outcome",
                        "outcomeType",
                        "survivalAfterDropout",
                        "splitPrior",
                        "poolWaves",
                        "correction",
                        "preset",
                        "linearTerms");
    }
}

package tauflow.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.causal.ModelOptions;
import tauflow.causal.Prior;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Cases;
import tauflow.cohort.Filter;
import tauflow.error.UsageException;
import tauflow.regime.Regime;

class RegimeSettingsTest {
    private static final String REGIMES = Cases.LONG + """

            regimes:
              usual: Natural
              late: [0, natural, {odds: 3}]
              high: {when: {x: {min: 140}}, then: 1, else: 0, stay: true}
              fewer: {shift: -5, min: 0}
              capped: {max: 10}
              birth: {fixed: natural}
            estimand: {reference: usual, exposure_acts: next_wave, from: 1, death_value: 0, competing: removed, strata: overall}
            model: {outcome_type: event, pool_waves: true}
            """;

    @Test
    void everySettingReachesItsPlace() {
        Specification specification = AnalysisFile.parse(REGIMES, List.of()).specification();
        Regime on = new Regime.Fixed("1");
        Regime off = new Regime.Fixed("0");
        Question question = specification.question();
        assertThat(question.regimes().keySet()).containsExactly("usual", "late", "high", "fewer", "capped", "birth");
        assertThat(question.regimes().values())
                .containsExactly(
                        new Regime.Natural(),
                        new Regime.Sequence(List.of(off, new Regime.Natural(), new Regime.Odds(3))),
                        new Regime.When(List.of(new Filter("x", List.of(), List.of(), 140.0, null)), on, off, true),
                        new Regime.Shift(-5, 0, Double.POSITIVE_INFINITY),
                        new Regime.Shift(0, Double.NEGATIVE_INFINITY, 10),
                        new Regime.Fixed("natural"));
        assertThat(question.reference()).isEqualTo("usual");
        assertThat(question.from()).hasValue(1);
        assertThat(question.deathValue()).hasValue(0);
        assertThat(question.competing()).isEqualTo(Question.Competing.REMOVED);
        assertThat(question.strata()).isEqualTo(Question.Strata.OVERALL);
        assertThat(specification.model().outcomeType()).isEqualTo(ModelOptions.OutcomeType.EVENT);
        assertThat(specification.model().poolWaves()).isEqualTo(ModelOptions.PoolWaves.ALWAYS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                REGIMES,
                "columns: {id: id, exposure: z, outcome: [null, y1, y2], confounders: [[a, b, c]]}",
                Cases.LONG
                        + "\nmissing: {x: [\"don\\u0092t\", \"a\\u0085 b\\u2028 c\", \"\\x7f\\ufffe\\_d\", \"\\ue000wave\\ue001\"]}"
            })
    void settingsReadBackTheSameThroughAnyJsonWriter(String text) throws IOException {
        Analysis analysis = AnalysisFile.parse(text, List.of());
        ObjectMapper mapper = new ObjectMapper();
        Analysis again = AnalysisFile.parse(mapper.writeValueAsString(mapper.readTree(analysis.toJson())), List.of());
        assertThat(again.rules()).isEqualTo(analysis.rules());
        assertThat(again.specification()).isEqualTo(analysis.specification());
    }

    @Test
    void theWeakerAssumptionsReachTheirPlacesAndAreNeutralByDefault() {
        Specification weaker = AnalysisFile.parse(
                        Cases.LONG,
                        List.of(
                                "sensitivity={monotonicity: 0, mortality_confounding: {normal: [0, 0.2]}}",
                                "estimand={survival_given: history, among: exposed, strata: given_history}"))
                .specification();
        assertThat(weaker.sensitivity().beliefs())
                .isEqualTo(Map.of(
                        Sensitivity.Parameter.MONOTONICITY,
                        Sensitivity.Belief.ZERO,
                        Sensitivity.Parameter.MORTALITY_CONFOUNDING,
                        Sensitivity.Belief.of(new Prior.Normal(0, 0.2), Sensitivity.Unit.OUTCOME)));
        assertThat(weaker.question())
                .isEqualTo(Question.PAPER
                        .with(Question.SurvivalGiven.HISTORY)
                        .with(Question.Among.EXPOSED)
                        .with(Question.Strata.GIVEN_HISTORY));
        assertThat(AnalysisFile.parse(Cases.LONG, List.of("sensitivity.monotonicity=1"))
                        .specification()
                        .sensitivity())
                .isEqualTo(Sensitivity.NONE);
    }

    @Test
    void settingsStoredWithoutALaterDefaultAreStillTheSame() {
        Analysis analysis = AnalysisFile.parse(Cases.LONG, List.of("sampling.draws=500"));
        String older = analysis.toJson().replace(", \"rows\": \"wave\"", "");
        assertThat(older).isNotEqualTo(analysis.toJson());
        assertThat(analysis.hasSettings(older)).isTrue();
        assertThat(analysis.hasSettings(older.replace("500", "501"))).isFalse();
        assertThat(analysis.chosenSettings()).contains("draws").doesNotContain("chains");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            regimes={a: 1}                          | two regimes or more
            regimes.late=[]                         | regimes.late: []: a list needs one entry a wave
            regimes.high={when: {x: a}}             | needs when and then
            regimes.high={odds: 2, max: 1}          | must be one of
            regimes.high={ods: 2}                   | the nearest is odds
            regimes.high={odds: 0}                  | must be above 0
            regimes.fewer={min: 2, max: 1}          | min above max
            estimand.reference=never                | choose from usual, late
            estimand.onset=1                        | cannot be used together with regimes
            model.outcome_type=binary               | estimand.competing: removed: is for an event
            model.pool_waves=often                  | must be auto, true or false
            sensitivity.monotonicity=1.5            | within [0, 1]
            sensitivity.mortality_confounding={fixed: 1, unit: outcome_sd} | takes no unit
            model.errors=t                          | an event has no errors
            columns.outcome=                        | needs columns.outcome
            columns.event_time=t                    | needs waves.at
            columns.outcome=[y0, y1]                | is for a wide file
            sampling.n_boot=200                     | The keys of sampling are chains, burn_in
            bootstrap=200                           | The top level takes name, data
            """)
    void aWrongSettingIsRefusedWithItsReason(String override, String message) {
        assertThatThrownBy(() -> AnalysisFile.parse(REGIMES, List.of(override)))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message);
    }
}

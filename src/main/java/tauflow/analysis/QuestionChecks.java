package tauflow.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tauflow.causal.ModelOptions;
import tauflow.cohort.Policies;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.regime.Regime;

/** Checks that the regimes, the estimand and the kind of outcome make one question. */
final class QuestionChecks {
    private QuestionChecks() {}

    static void check(SettingValues values) {
        checkOutcome(values);
        Map<String, Regime> regimes = values.get(Settings.REGIMES).byName();
        String reference = values.find(Settings.REFERENCE);
        if (reference != null && !regimes.isEmpty() && !regimes.containsKey(reference)) {
            throw values.refuse(
                    Settings.REFERENCE,
                    "is not the name of a regime; choose from " + Text.list(List.copyOf(regimes.keySet()), "or"));
        }
        if (!regimes.isEmpty() && values.isSet(Settings.ONSET)) {
            throw values.refuse(
                    Settings.ONSET,
                    "cannot be used together with regimes; remove it, and write a late start as a regime, such as [0, 1, 1]");
        }
        if (values.find(Settings.EXPOSURE_ACTS) == StudyDesign.ExposureActs.SAME_WAVE
                && (values.isSet(Settings.ROWS) || values.isSet(Settings.EVENT_TIME))) {
            throw values.refuse(
                    Settings.EXPOSURE_ACTS,
                    "with file.rows: interval or columns.event_time, an exposure acts on the interval that follows it; remove this setting");
        }
        if (values.isSet(Settings.ROWS) && values.isSet(Settings.TIME)) {
            throw values.refuse(
                    Settings.ROWS,
                    "needs the same intervals for everyone; name the column that numbers them as columns.wave, in place of columns.time");
        }
    }

    /** The settings in use that need regimes, unless the data turn out to hold a single assignment. */
    static List<String> beyondOnset(SettingValues values) {
        Map<Setting<?>, Boolean> used = new LinkedHashMap<>();
        for (Setting<?> setting : List.of(
                Settings.EVENT_TIME,
                Settings.ROWS,
                Settings.REFERENCE,
                Settings.FIRST_WAVE_SET,
                Settings.DEATH_VALUE)) {
            used.put(setting, values.isSet(setting));
        }
        used.put(
                Settings.OUTCOMES,
                values.all(Settings.OUTCOME, Settings.OUTCOMES).size() > 1);
        used.put(Settings.OUTCOME_TYPE, values.get(Settings.OUTCOME_TYPE) == ModelOptions.OutcomeType.EVENT);
        used.put(Settings.EXPOSURE_ACTS, values.find(Settings.EXPOSURE_ACTS) == StudyDesign.ExposureActs.NEXT_WAVE);
        used.put(
                Settings.EXPOSED_AT_BASELINE,
                values.get(Settings.EXPOSED_AT_BASELINE) == Policies.ExposedAtBaseline.KEEP);
        used.put(Settings.EXPOSURE_REVERTS, values.get(Settings.EXPOSURE_REVERTS) == Policies.ExposureReverts.KEEP);
        return used.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(setting -> values.show(setting.getKey()))
                .toList();
    }

    private static void checkOutcome(SettingValues values) {
        boolean event = SettingsMapper.outcomeType(values) == ModelOptions.OutcomeType.EVENT;
        if (values.all(Settings.OUTCOME, Settings.OUTCOMES).isEmpty() && !values.isSet(Settings.EVENT_TIME)) {
            if (SettingChecks.VITAL.stream().noneMatch(values::isSet)) {
                throw new UsageException(
                        "columns.outcome is required, unless the question is survival. Name the outcome's"
                                + " column, or vital status as columns.alive, dead, status or death_time.");
            }
            for (Setting<?> setting : List.of(Settings.OUTCOME_TYPE, Settings.DEATH_VALUE, Settings.EVENT_CODES)) {
                if (values.isSet(setting)) {
                    throw values.refuse(
                            setting, "needs columns.outcome; with none the question is survival, so remove this");
                }
            }
        }
        if (event
                && values.isSet(Settings.OUTCOME_TYPE)
                && values.get(Settings.OUTCOME_TYPE) != ModelOptions.OutcomeType.EVENT) {
            throw values.refuse(
                    Settings.OUTCOME_TYPE, "columns.event_time makes the outcome an event; remove one of them");
        }
        if (event && values.get(Settings.ERRORS) == ModelOptions.Errors.T) {
            throw values.refuse(Settings.ERRORS, "an event has no errors to choose; remove this setting");
        }
        for (Setting<?> setting : List.of(Settings.COMPETING, Settings.EVENT_CODES)) {
            if (!event && values.isSet(setting)) {
                throw values.refuse(setting, "is for an event; set model.outcome_type: event, or remove this");
            }
        }
    }
}

package tauflow.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sensitivity;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.regime.Regime;

/** Checks the settings that name one of several exposures or outcomes, and those that are only for one. */
final class VariableChecks {
    /** What tells one variable's columns apart, besides a number. */
    private static final Pattern OCCASION = Pattern.compile(
            "[0-9]+|baseline|base|follow|before|after|start|end|first|last|final|entry|exit|pre|post|week|month|year|wave|visit|bl|fu|up|[^\\p{L}]");

    private static final int ALIKE = 3;

    private VariableChecks() {}

    static void check(SettingValues values, Roles roles) {
        values.get(Settings.REGIMES).byName().forEach((name, regime) -> checkRules(values, roles, name, regime));
        if (!roles.laterExposures().isEmpty()) {
            checkSeveralExposures(values);
        }
        if (!roles.earlierOutcomes().isEmpty()) {
            if (SettingsMapper.outcomeType(values) == ModelOptions.OutcomeType.EVENT) {
                throw values.refuse(
                        Settings.OUTCOMES,
                        "an event ends follow-up, so it must be the only outcome; list the others under columns.confounders");
            }
            if (values.isSet(Settings.DEATH_VALUE)) {
                throw values.refuse(
                        Settings.DEATH_VALUE,
                        "is in one outcome's units, so it cannot serve columns.outcomes; remove it, or name one outcome");
            }
        }
        requireOneEach(
                values,
                Settings.MAIN_OUTCOME,
                Stream.ofNullable(values.find(Settings.MAIN_OUTCOME)).toList(),
                roles.outcomes(),
                "an outcome");
        Settings.BELIEFS
                .values()
                .forEach(setting -> requireOneEach(
                        values, setting, values.get(setting).byOutcome().keySet(), roles.outcomes(), "an outcome"));
    }

    static List<String> notices(SettingValues values) {
        List<String> notices = new ArrayList<>();
        for (Setting<String> role : List.of(Settings.EXPOSURE, Settings.OUTCOME)) {
            List<String> columns =
                    values.get(Settings.BY_WAVE).getOrDefault(String.valueOf(values.find(role)), List.of());
            if (unrelated(columns)) {
                notices.add(role.key() + " lists "
                        + Text.list(
                                columns.stream()
                                        .filter(name -> !name.isEmpty())
                                        .map(Text::quote)
                                        .toList(),
                                "and")
                        + ", which are read as one variable at successive waves. If they are different variables, list them as "
                        + role.key() + "s.");
            }
        }
        if (values.all(Settings.OUTCOME, Settings.OUTCOMES).size() > 1) {
            Settings.BELIEFS.forEach((parameter, setting) -> {
                Sensitivity.Belief belief = values.get(setting);
                if (parameter.hasUnit()
                        && belief.byOutcome().isEmpty()
                        && !belief.zero()
                        && belief.parts()
                                .filter(part -> part.byExposure().isEmpty())
                                .flatMap(part -> part.priors().stream())
                                .anyMatch(prior -> prior.unit() == Sensitivity.Unit.OUTCOME)) {
                    notices.add(
                            setting.key()
                                    + " gives every outcome the same number, each in its own units. To give each its own, list them under by_outcome.");
                }
            });
        }
        return notices;
    }

    /** Whether no two of some names begin or end alike, once the words for their occasions are taken out. */
    private static boolean unrelated(List<String> columns) {
        List<String> stems = columns.stream()
                .map(name -> OCCASION.matcher(Text.fold(name)).replaceAll(""))
                .filter(stem -> !stem.isEmpty())
                .toList();
        return stems.size() > 1
                && stems.stream()
                                .map(stem -> stem.substring(0, Math.min(ALIKE, stem.length())))
                                .distinct()
                                .count()
                        == stems.size()
                && stems.stream()
                                .map(stem -> stem.substring(Math.max(0, stem.length() - ALIKE)))
                                .distinct()
                                .count()
                        == stems.size();
    }

    private static void checkSeveralExposures(SettingValues values) {
        if (!values.isSet(Settings.REGIMES)) {
            throw values.refuse(
                    Settings.EXPOSURES,
                    "needs regimes that say what to do with each, as in regimes: {quit: {set: {smokes: 0}}, usual: natural}");
        }
        Map<Setting<?>, Boolean> ofOne = new LinkedHashMap<>();
        ofOne.put(Settings.EXPOSED_CODES, values.isSet(Settings.EXPOSED_CODES));
        ofOne.put(Settings.EXPOSURE_BLANK_AT_BASELINE, values.isSet(Settings.EXPOSURE_BLANK_AT_BASELINE));
        ofOne.put(
                Settings.EXPOSED_AT_BASELINE,
                values.get(Settings.EXPOSED_AT_BASELINE) != Policies.ExposedAtBaseline.KEEP);
        ofOne.put(Settings.EXPOSURE_REVERTS, values.get(Settings.EXPOSURE_REVERTS) != Policies.ExposureReverts.KEEP);
        ofOne.forEach((setting, used) -> {
            if (used) {
                throw values.refuse(
                        setting,
                        "is for one exposure, and columns.exposures has several; remove it. A regime can name each one's values as the file has them");
            }
        });
    }

    private static void checkRules(SettingValues values, Roles roles, String name, Regime regime) {
        if (regime instanceof Regime.Joint joint) {
            List<String> settable = Stream.concat(roles.exposures().stream(), roles.confounders().stream())
                    .toList();
            requireOneEach(values, Settings.REGIMES, joint.rules().keySet(), settable, "an exposure or a confounder");
        } else if (!roles.laterExposures().isEmpty() && !(regime instanceof Regime.Natural)) {
            throw new UsageException("regimes." + Text.brief(name)
                    + " does not say which of columns.exposures it sets. Put its rule under that one's name, as in {set: {"
                    + Text.brief(Template.readable(roles.exposure())) + ": 0}}.");
        }
    }

    private static void requireOneEach(
            SettingValues values, Setting<?> setting, Collection<String> words, List<String> columns, String role) {
        Set<String> named = new HashSet<>();
        for (String word : words) {
            List<String> found = columns.stream()
                    .filter(column -> Template.names(word, column))
                    .toList();
            if (found.size() != 1 || !named.add(found.get(0))) {
                throw values.refuse(
                        setting,
                        Text.quote(word)
                                + (found.isEmpty() ? " is not " + role : " does not name a column of its own")
                                + (columns.isEmpty()
                                        ? "; remove it"
                                        : "; choose from "
                                                + Text.list(
                                                        columns.stream()
                                                                .map(Text::quote)
                                                                .toList(),
                                                        "or")));
            }
        }
    }
}

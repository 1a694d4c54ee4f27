package tauflow.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tauflow.causal.ModelOptions;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity;
import tauflow.cohort.Cell;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Text;

/** Checks settings against each other: what conflicts is refused, and what would be ignored is refused or noted. */
final class SettingChecks {
    private static final List<Setting<List<String>>> STATUS_CODES = List.of(
            Settings.SEEN_CODES,
            Settings.UNSEEN_CODES,
            Settings.DEAD_CODES,
            Settings.UNKNOWN_CODES,
            Settings.NOT_ENROLLED_CODES);

    static final List<Setting<?>> VITAL = List.of(Settings.ALIVE, Settings.DEAD, Settings.STATUS, Settings.DEATH_TIME);

    /** Waves count as evenly spaced within this share of a gap, as years and months in days are. */
    private static final double EVEN = 0.11;

    private final SettingValues values;

    private SettingChecks(SettingValues values) {
        this.values = values;
    }

    static void check(SettingValues values, Roles roles) {
        SettingChecks checks = new SettingChecks(values);
        checks.checkCodes();
        checks.checkSchedule(roles);
        checks.checkModel();
    }

    /** Settings that another has made idle. They are allowed, so that one override can switch models. */
    static List<String> notices(SettingValues values) {
        List<String> notices = new ArrayList<>();
        if (values.isSet(Settings.DEGREES_OF_FREEDOM) && values.get(Settings.ERRORS) != ModelOptions.Errors.T) {
            notices.add("model.degrees_of_freedom has no effect, since model.errors is not t.");
        }
        if (values.isSet(Settings.TREES) && values.get(Settings.FAMILY) != ModelOptions.Family.BART) {
            notices.add("model.trees has no effect, since model.family is not bart.");
        }
        if (values.isSet(Settings.SPLIT_PRIOR) && values.get(Settings.FAMILY) != ModelOptions.Family.BART) {
            notices.add("model.split_prior has no effect, since model.family is not bart.");
        }
        if (values.isSet(Settings.UNKNOWN_VITAL_STATUS) && VITAL.stream().noneMatch(values::isSet)) {
            notices.add("policies.unknown_vital_status has no effect, since no column gives vital status.");
        }
        boolean drawn = Settings.BELIEFS.entrySet().stream()
                .filter(entry -> entry.getKey() != Sensitivity.Parameter.SURVIVOR_DIFFERENCE
                        && Sensitivity.Parameter.OF_THE_PAPER.contains(entry.getKey()))
                .flatMap(entry -> values.get(entry.getValue()).parts())
                .flatMap(belief -> belief.priors().stream())
                .anyMatch(scaled -> !(scaled.prior() instanceof Prior.Fixed));
        if (values.isSet(Settings.DRAW) && !drawn) {
            notices.add("sensitivity.draw has no effect, since none of ξ, γ and u has a prior to draw from.");
        }
        notices.addAll(VariableChecks.notices(values));
        return notices;
    }

    private void checkCodes() {
        atMostOne(VITAL);
        atMostOne(List.of(Settings.EXPOSURE, Settings.EXPOSURES));
        atMostOne(List.of(Settings.OUTCOME, Settings.OUTCOMES));
        STATUS_CODES.forEach(codes -> needs(codes, List.of(Settings.STATUS)));
        needs(Settings.STATUS, List.of(Settings.SEEN_CODES));
        needs(Settings.DIED, List.of(Settings.DEATH_TIME));
        needs(Settings.FOLLOWED_UNTIL, List.of(Settings.DEATH_TIME));
        atMostOne(List.of(Settings.DIED, Settings.FOLLOWED_UNTIL));
        needs(Settings.DIED_CODES, List.of(Settings.DIED));
        needs(Settings.EVENT_CODES, List.of(Settings.OUTCOME));
        needs(Settings.UNEXPOSED_CODES, List.of(Settings.EXPOSED_CODES));

        disjoint(STATUS_CODES);
        disjoint(List.of(Settings.EXPOSED_CODES, Settings.UNEXPOSED_CODES));
    }

    private void checkSchedule(Roles roles) {
        atMostOne(List.of(Settings.WAVE, Settings.TIME));
        atMostOne(List.of(Settings.TIME, Settings.USE));
        atMostOne(List.of(Settings.ENTRY, Settings.FROM));
        needs(Settings.TIME, List.of(Settings.AT));
        needs(Settings.TIME, List.of(Settings.WINDOW));
        needs(Settings.DEATH_TIME, List.of(Settings.AT));
        needs(Settings.EVENT_TIME, List.of(Settings.AT));
        needs(Settings.AS_OF, List.of(Settings.AT));

        for (Setting<?> timed : List.of(Settings.AT, Settings.WINDOW, Settings.ENTRY)) {
            needs(timed, List.of(Settings.TIME, Settings.DEATH_TIME, Settings.EVENT_TIME, Settings.AS_OF));
        }
        List<Cell> at = values.get(Settings.AT);
        if (!at.isEmpty() && !at.get(0).numeric() && (values.isSet(Settings.ENTRY) || values.isSet(Settings.FROM))) {
            throw values.refuse(
                    Settings.AT, "holds calendar dates, which count from no entry or first visit; give days instead");
        }
        Double window = values.find(Settings.WINDOW);
        for (int j = 1; window != null && roles.time() != null && j < at.size(); j++) {
            if (2 * window > at.get(j).number() - at.get(j - 1).number() + 1e-9) {
                throw values.refuse(
                        Settings.WINDOW,
                        "the windows around " + at.get(j - 1).shown() + " and "
                                + at.get(j).shown() + " overlap; it must be at most half the time between waves");
            }
        }
        if (values.isSet(Settings.FROM) && roles.time() == null) {
            checkLateEntry(roles, at);
        }
        checkUse(values.get(Settings.USE), at, roles.wide());
    }

    private void checkLateEntry(Roles roles, List<Cell> at) {
        roles.timeVarying().stream().filter(roles::atEndOnly).findFirst().ifPresent(name -> {
            throw values.refuse(
                    Settings.FROM,
                    "needs " + Text.quote(name)
                            + " at each wave, as each person's waves then count from their own first; remove this setting");
        });
        for (int j = 2; j < at.size(); j++) {
            double first = at.get(1).number() - at.get(0).number();
            if (Math.abs(at.get(j).number() - at.get(j - 1).number() - first) > EVEN * first) {
                throw values.refuse(
                        Settings.AT,
                        "must be evenly spaced for waves.from: first_visit, or a wave after entry would be a different time for different people; choose such waves with waves.use");
            }
        }
    }

    private void checkUse(List<String> use, List<Cell> at, boolean wide) {
        if (use.size() == 1 || use.size() > Limits.WAVES) {
            throw values.refuse(Settings.USE, "must list from 2 to " + Limits.WAVES + " waves");
        }
        if (wide
                && !(use.stream().allMatch(wave -> wave.matches("\\d{1,8}"))
                        && Types.ascending(use.stream().map(Double::valueOf).toList()))) {
            throw values.refuse(
                    Settings.USE,
                    "in a wide file, waves are the whole numbers in the columns' names, in ascending order");
        }
        if (!use.isEmpty() && !at.isEmpty() && use.size() + (values.isSet(Settings.ROWS) ? 1 : 0) != at.size()) {
            throw values.refuse(
                    Settings.AT,
                    "needs one time for each of the " + use.size() + " waves in waves.use"
                            + (values.isSet(Settings.ROWS) ? ", and one for the end of the last" : ""));
        }
    }

    private void checkModel() {

        if (values.get(Settings.OUTCOME_MODEL).builtForTheEffect()
                && values.get(Settings.FAMILY) != ModelOptions.Family.BART) {
            throw values.refuse(Settings.OUTCOME_MODEL, "needs model.family: bart");
        }
        if (values.get(Settings.OUTCOME_TYPE) == ModelOptions.OutcomeType.BINARY
                && values.get(Settings.ERRORS) == ModelOptions.Errors.T) {
            throw values.refuse(Settings.ERRORS, "a binary outcome has no errors to choose; remove this setting");
        }
        if (values.get(Settings.DRAWS).orElse(Integer.MAX_VALUE) < values.get(Settings.CHAINS)) {
            throw values.refuse(
                    Settings.DRAWS,
                    "counts over all chains, so must be at least sampling.chains (" + values.get(Settings.CHAINS)
                            + ")");
        }
    }

    private void needs(Setting<?> setting, List<Setting<?>> anyOf) {
        if (values.isSet(setting) && anyOf.stream().noneMatch(values::isSet)) {
            throw values.refuse(
                    setting,
                    "needs " + anyOf.stream().map(Setting::key).collect(Collectors.joining(" or "))
                            + "; set that, or remove this");
        }
    }

    private void atMostOne(List<Setting<?>> settings) {
        List<Setting<?>> set = settings.stream().filter(values::isSet).toList();
        if (set.size() > 1) {
            throw values.refuse(
                    set.get(1), "cannot be used together with " + set.get(0).key() + "; keep one of them");
        }
    }

    private void disjoint(List<Setting<List<String>>> settings) {
        Map<String, String> owners = new HashMap<>();
        for (Setting<List<String>> setting : settings) {
            for (String code : values.get(setting)) {
                String owner = owners.putIfAbsent(Cell.parse(code).key(), setting.key());
                if (owner != null && !owner.equals(setting.key())) {
                    throw values.refuse(
                            setting, Text.quote(code) + " is also in " + owner + "; list it in one of them");
                }
            }
        }
    }
}

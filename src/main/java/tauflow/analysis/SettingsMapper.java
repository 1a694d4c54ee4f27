package tauflow.analysis;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.ModelOptions;
import tauflow.causal.Preset;
import tauflow.causal.Question;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Belief;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Filter;
import tauflow.cohort.Policies;
import tauflow.cohort.Roles;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Template;
import tauflow.regime.Decision;
import tauflow.regime.Regime;

/** Hands the settings' values to the types that the statistics work with. */
final class SettingsMapper {
    private SettingsMapper() {}

    static CohortRules rules(SettingValues v) {
        return new CohortRules(
                new CohortRules.FileOptions(
                        v.find(Settings.ENCODING),
                        v.get(Settings.SEPARATOR),
                        v.get(Settings.DECIMAL),
                        v.get(Settings.DATES),
                        v.find(Settings.SHEET),
                        v.get(Settings.NOT_MISSING),
                        Objects.requireNonNullElse(v.find(Settings.WAVE_IN_NAME), List.of())),
                roles(v),
                new CohortRules.Schedule(
                        v.get(Settings.USE),
                        v.get(Settings.AT),
                        v.find(Settings.WINDOW),
                        v.get(Settings.FROM),
                        v.find(Settings.AS_OF)),
                new CohortRules.Codes(
                        v.get(Settings.SEEN_CODES),
                        v.get(Settings.UNSEEN_CODES),
                        v.get(Settings.DEAD_CODES),
                        v.get(Settings.UNKNOWN_CODES),
                        v.get(Settings.NOT_ENROLLED_CODES),
                        v.get(Settings.DIED_CODES),
                        v.get(Settings.EXPOSED_CODES),
                        v.get(Settings.UNEXPOSED_CODES),
                        v.get(Settings.EVENT_CODES)),
                v.get(Settings.MISSING),
                v.get(Settings.FILTERS),
                new Policies(
                        v.get(Settings.RETURN_AFTER_MISS),
                        v.get(Settings.SKIPPED_ITEM),
                        v.get(Settings.MISSING_BASELINE),
                        v.get(Settings.EXPOSED_AT_BASELINE),
                        v.get(Settings.EXPOSURE_REVERTS),
                        v.get(Settings.UNKNOWN_VITAL_STATUS),
                        v.get(Settings.EXPOSURE_BLANK_AT_BASELINE)),
                SettingChecks.notices(v),
                design(v));
    }

    static Specification specification(SettingValues v) {
        Map<Parameter, Belief> beliefs = new EnumMap<>(Parameter.class);
        Settings.BELIEFS.forEach((parameter, setting) -> {
            if (v.isSet(setting)) {
                beliefs.put(parameter, v.get(setting));
            }
        });
        return new Specification(
                new ModelOptions(
                        v.get(Settings.FAMILY),
                        v.get(Settings.ERRORS),
                        v.get(Settings.DEGREES_OF_FREEDOM),
                        v.get(Settings.TREES),
                        v.get(Settings.BASELINE_MODEL),
                        optional(v.find(Settings.HISTORY)),
                        v.get(Settings.OUTCOME_MODEL),
                        outcomeType(v),
                        v.get(Settings.SURVIVAL_AFTER_DROPOUT),
                        v.get(Settings.SPLIT_PRIOR),
                        Objects.requireNonNullElse(v.find(Settings.POOL_WAVES), ModelOptions.PoolWaves.UNSET),
                        v.get(Settings.CORRECTION),
                        preset(v, false),
                        v.get(Settings.LINEAR_TERMS)),
                sampling(v),
                new Sensitivity(beliefs, v.get(Settings.DRAW) == Settings.Draw.PER_PERSON),
                v.get(Settings.OVERLAP),
                optional(v.find(Settings.ONSET)),
                v.get(Settings.SUBGROUPS),
                v.get(Settings.SENSITIVITY_ANALYSIS),
                question(v));
    }

    /** By default the paper's for the questions that release 0.2 answered, so that its files keep their meaning. */
    static Preset preset(SettingValues v, boolean singleAssignment) {
        boolean beyondThePaper = singleAssignment || v.isSet(Settings.REGIMES) || v.isSet(Settings.AMONG);
        Preset.Name name = Objects.requireNonNullElse(
                v.find(Settings.PRESET), beyondThePaper ? Preset.Name.RECOMMENDED : Preset.Name.PAPER);
        return name == Preset.Name.PAPER ? Preset.NONE : new Preset(name, v.leftToPreset());
    }

    private static Sampling sampling(SettingValues v) {
        Map<Sampling.Amount, OptionalInt> amounts = Map.of(
                Sampling.Amount.BURN_IN, v.get(Settings.BURN_IN),
                Sampling.Amount.DRAWS, v.get(Settings.DRAWS),
                Sampling.Amount.PSEUDO_PEOPLE, v.get(Settings.PSEUDO_PEOPLE));
        Sampling sampling = new Sampling(
                v.get(Settings.CHAINS),
                v.get(Settings.BURN_IN).orElse(0),
                v.get(Settings.DRAWS).orElse(0),
                v.get(Settings.THIN),
                v.get(Settings.PSEUDO_PEOPLE).orElse(0),
                v.get(Settings.SEED));
        for (Map.Entry<Sampling.Amount, OptionalInt> amount : amounts.entrySet()) {
            sampling = amount.getValue().isEmpty() ? sampling.finding(amount.getKey()) : sampling;
        }
        return sampling;
    }

    static ModelOptions.OutcomeType outcomeType(SettingValues v) {
        return v.isSet(Settings.EVENT_TIME) ? ModelOptions.OutcomeType.EVENT : v.get(Settings.OUTCOME_TYPE);
    }

    private static Question question(SettingValues v) {
        Double deathValue = v.find(Settings.DEATH_VALUE);
        return new Question(
                v.get(Settings.REGIMES).byName(),
                v.find(Settings.REFERENCE),
                optional(v.find(Settings.FIRST_WAVE_SET)),
                deathValue == null ? OptionalDouble.empty() : OptionalDouble.of(deathValue),
                v.get(Settings.COMPETING),
                v.get(Settings.STRATA),
                v.get(Settings.SURVIVAL_GIVEN),
                v.get(Settings.AMONG),
                v.find(Settings.MAIN_OUTCOME),
                v.get(Settings.REGIMES).families());
    }

    private static StudyDesign design(SettingValues v) {
        Roles roles = roles(v);
        WrittenRegimes regimes = v.get(Settings.REGIMES);
        StudyDesign.Rules first = rules(regimes, roles.exposure());
        List<String> modelled =
                Stream.concat(roles.baseline().stream(), roles.items().stream()).toList();
        return new StudyDesign(
                v.isSet(Settings.REGIMES),
                first.shifts(),
                first.fixedValues(),
                v.find(Settings.EXPOSURE_ACTS),
                v.isSet(Settings.ROWS),
                switch (outcomeType(v)) {
                    case AUTO -> StudyDesign.Outcome.UNSTATED;
                    case CONTINUOUS, BINARY -> StudyDesign.Outcome.MEASUREMENT;
                    case EVENT -> StudyDesign.Outcome.EVENT;
                },
                optional(v.find(Settings.ONSET)),
                optional(v.find(Settings.FIRST_WAVE_SET)),
                QuestionChecks.beyondOnset(v),
                v.get(Settings.CARRY_FORWARD),
                roles.laterExposures().stream()
                        .distinct()
                        .collect(Collectors.toMap(name -> name, name -> rules(regimes, name))),
                regimes.parts()
                        .flatMap(part -> part.conditions().stream())
                        .map(Filter::column)
                        .filter(name -> !name.equals(Decision.NATURAL)
                                && modelled.stream().noneMatch(column -> Template.names(name, column)))
                        .distinct()
                        .toList());
    }

    private static StudyDesign.Rules rules(WrittenRegimes regimes, String exposure) {
        List<Regime> parts = regimes.byName().values().stream()
                .flatMap(regime -> regime.ruleFor(exposure, true).parts())
                .toList();
        return new StudyDesign.Rules(
                parts.stream().anyMatch(Regime.Shift.class::isInstance),
                parts.stream()
                        .flatMap(part -> part instanceof Regime.Fixed fixed ? Stream.of(fixed.value()) : Stream.empty())
                        .distinct()
                        .toList());
    }

    private static Roles roles(SettingValues v) {
        List<String> ids = v.get(Settings.ID);
        List<String> exposures = v.all(Settings.EXPOSURE, Settings.EXPOSURES);
        List<String> outcomes = v.all(Settings.OUTCOME, Settings.OUTCOMES);
        int lastOutcome = Math.max(0, outcomes.size() - 1);
        return new Roles(
                ids.get(0),
                v.find(Settings.WAVE),
                v.find(Settings.TIME),
                v.find(Settings.ENTRY),
                v.find(Settings.ALIVE),
                v.find(Settings.DEAD),
                v.find(Settings.STATUS),
                v.find(Settings.DEATH_TIME),
                v.find(Settings.DIED),
                v.get(Settings.BASELINE),
                v.get(Settings.CATEGORICAL),
                v.get(Settings.CONTINUOUS),
                v.get(Settings.CONFOUNDERS),
                exposures.get(0),
                outcomes.isEmpty() ? "" : outcomes.get(lastOutcome),
                v.find(Settings.WEIGHT),
                v.find(Settings.EVENT_TIME),
                v.get(Settings.BY_WAVE),
                v.find(Settings.FOLLOWED_UNTIL),
                ids.subList(1, ids.size()),
                exposures.subList(1, exposures.size()),
                outcomes.subList(0, lastOutcome),
                v.find(Settings.CLUSTER));
    }

    private static OptionalInt optional(@Nullable Integer value) {
        return value == null ? OptionalInt.empty() : OptionalInt.of(value);
    }
}

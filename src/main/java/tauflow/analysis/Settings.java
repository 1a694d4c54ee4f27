package tauflow.analysis;

import static tauflow.analysis.Types.BOOLEAN;
import static tauflow.analysis.Types.CODES;
import static tauflow.analysis.Types.COLUMN;
import static tauflow.analysis.Types.COLUMNS;
import static tauflow.analysis.Types.TEXT;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import tauflow.bart.SplitPrior;
import tauflow.causal.ModelOptions;
import tauflow.causal.Preset;
import tauflow.causal.Question;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity.Belief;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Specification;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.DataCut;
import tauflow.cohort.Dates;
import tauflow.cohort.Filter;
import tauflow.cohort.Limits;
import tauflow.cohort.Policies;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Template;
import tauflow.input.Encodings;

/** Every setting's type, default, range and help. The parser, the manual and the JSON Schema all come from here. */
final class Settings {
    private static final List<Setting<?>> DEFINED = new ArrayList<>();
    private static final ModelOptions MODEL = ModelOptions.DEFAULTS;
    private static final Sampling SAMPLING = Sampling.DEFAULTS;
    private static final long LARGEST_EXACT = (1L << 53) - 1;

    enum Draw {
        PER_DRAW,
        PER_PERSON
    }

    enum Rows {
        WAVE,
        INTERVAL
    }

    static final Setting<String> NAME = optional(
            "name",
            Types.matching(
                    Analysis.NAME_PATTERN,
                    "up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit"),
            "Names the analysis in results and on a server. By default, the analysis file's own name.");
    static final Setting<List<String>> DATA = optional(
            "data",
            Types.PATHS,
            "The data file, relative to the analysis file, or [several tables](files.md#several-tables) to join. `{wave}` in a file's name stands for the wave, where each has its own file. `--data` overrides it.");

    static final Setting<List<String>> UNSETTLED = optional(
            "unsettled",
            Types.listOf(TEXT, "list of texts"),
            "The questions that [`init`](#starting-from-the-data) left unanswered. Until they are deleted, only `check` accepts the file.");
    static final Setting<String> DATASET = optional(
            "dataset",
            NAME.type(),
            "In place of `data`: the [shared dataset](datasets.md) on a server that the analysis follows.");

    static final Setting<List<String>> ID = required(
            "columns.id",
            Types.IDS,
            "The column or columns that identify a person, such as `[site, number]`. In a file with no id, `\"{row}\"` makes each row a person.");
    static final Setting<String> WAVE =
            optional("columns.wave", COLUMN, "In a long file, the wave: a number, a year or a name.");
    static final Setting<String> TIME = optional(
            "columns.time",
            COLUMN,
            "In a file of visits, the visit's time or date. Needs `waves.at` and `waves.window`.");
    static final Setting<String> ENTRY = optional(
            "columns.entry", COLUMN, "Each person's time or date of entry, which `waves.at` then counts from.");
    static final Setting<String> ALIVE = optional(
            "columns.alive", ScheduleTypes.VARIABLE, "Vital status at each wave: 1 alive, 0 dead, blank unknown.");
    static final Setting<String> DEAD = optional(
            "columns.dead", ScheduleTypes.VARIABLE, "Vital status at each wave: 1 dead, 0 alive, blank unknown.");
    static final Setting<String> STATUS = optional(
            "columns.status",
            ScheduleTypes.VARIABLE,
            "Vital status at each wave, in codes that you list under `codes`.");
    static final Setting<String> DEATH_TIME = optional(
            "columns.death_time",
            COLUMN,
            "Time or date of death, blank for the living. With `columns.died`, the end of follow-up. Needs `waves.at`.");
    static final Setting<String> DIED =
            optional("columns.died", COLUMN, "Whether follow-up ended in death at `columns.death_time`.");
    static final Setting<String> FOLLOWED_UNTIL = optional(
            "columns.followed_until",
            COLUMN,
            "The end of follow-up, where `columns.death_time` is blank for the living. After it, their status is unknown.");
    static final Setting<List<String>> BASELINE =
            define("columns.baseline", COLUMNS, List.of(), "Covariates measured once, at wave 0.");
    static final Setting<List<String>> CATEGORICAL = define(
            "columns.categorical",
            COLUMNS,
            List.of(),
            "Covariates or exposures whose numbers are codes for categories.");
    static final Setting<List<String>> CONTINUOUS = define(
            "columns.continuous",
            COLUMNS,
            List.of(),
            "Covariates or exposures to treat as continuous, although every value has a label or the exposure has few values.");
    static final Setting<List<String>> CONFOUNDERS = define(
            "columns.confounders", ScheduleTypes.VARIABLES, List.of(), "Time-varying confounders, in causal order.");
    static final Setting<String> EXPOSURE = optional(
            "columns.exposure",
            ScheduleTypes.VARIABLE,
            "The exposure, unless there are several: 0/1, yes/no, true/false, or any values with `codes.exposed`. With regimes or a single assignment, it may also be categorical or continuous.");
    static final Setting<List<String>> EXPOSURES = optional(
            "columns.exposures",
            ScheduleTypes.SEVERAL,
            "[Several exposures](questions.md#several-exposures-and-outcomes) in causal order, in place of `exposure`. Needs `regimes`.");
    static final Setting<String> OUTCOME = optional(
            "columns.outcome",
            ScheduleTypes.VARIABLE,
            "The outcome: a number, yes/no or true/false. With none, the question is survival.");
    static final Setting<List<String>> OUTCOMES = optional(
            "columns.outcomes",
            ScheduleTypes.SEVERAL,
            "Several outcomes in causal order, in place of `outcome`, each continuous or binary.");
    static final Setting<String> EVENT_TIME = optional(
            "columns.event_time",
            COLUMN,
            "Time or date of a first event, blank for those with none. With `columns.outcome` as its flag, the end of follow-up. Needs `waves.at`.");
    static final Setting<Map<String, List<String>>> BY_WAVE = define(
            "columns.by_wave",
            ScheduleTypes.BY_WAVE,
            Map.of(),
            "In a wide file, names for columns that no template fits, such as `{weight: [wt71, wt82]}`. `null` stands for a wave at which it was not measured.");
    static final Setting<String> WEIGHT =
            optional("columns.weight", COLUMN, "A survey weight: positive, and the same in all of a person's rows.");

    static final Setting<String> CLUSTER = optional(
            "columns.cluster",
            COLUMN,
            "A household, clinic or other [cluster](questions.md#clusters), as it is at wave 0. Each model then has a random intercept for it.");

    static final Setting<List<String>> USE = define(
            "waves.use",
            CODES,
            List.of(),
            "The waves to analyse, earliest first, as the file names them. The first is the baseline. By default, all.");
    static final Setting<List<Cell>> AT = define(
            "waves.at",
            ScheduleTypes.TIMES,
            List.of(),
            "Each wave's nominal time, in the unit of the time columns (days, if they hold dates), or its calendar date.");
    static final Setting<Double> WINDOW = optional(
            "waves.window",
            ScheduleTypes.WINDOW,
            "How far a visit may be from a wave's nominal time. With numbered waves, how long before that time a person seen at the wave may have died.");
    static final Setting<CohortRules.Origin> FROM = choice(
            "waves.from",
            CohortRules.Origin.AUTO,
            "What `waves.at` counts from. With `auto`, numbers are taken as they stand, and dates count from `columns.entry` or the person's first visit. With numbered waves, `first_visit` makes each person's first row that passes `filters` their wave 0.");
    static final Setting<DataCut> AS_OF = optional(
            "waves.as_of",
            ScheduleTypes.CUT,
            "The data cut-off. Someone whose window for a wave had not closed by then is [administratively censored](data.md#who-is-due), and is not a dropout. Needs `waves.at`.");
    static final Setting<String> UNIT = optional(
            "waves.unit",
            TEXT,
            "The unit of the waves' numbers or times, such as `week`, so that the report says \"week 6\". By default, the name of their column.");
    static final Setting<Boolean> CARRY_FORWARD = define(
            "waves.carry_forward",
            BOOLEAN,
            false,
            "In a file of start and stop times, each wave uses the row whose interval contains it. Needs `window: 0`, and death or an event as the outcome.");

    static final Setting<List<String>> SEEN_CODES = define(
            "codes.seen",
            CODES,
            List.of(),
            "Values of `columns.status` for people who are alive, and seen if their items are filled in.");
    static final Setting<List<String>> UNSEEN_CODES = define(
            "codes.alive_unseen",
            CODES,
            List.of(),
            "Values of `columns.status` for people who are alive but were not seen.");
    static final Setting<List<String>> DEAD_CODES =
            define("codes.dead", CODES, List.of(), "Values of `columns.status` for the dead.");
    static final Setting<List<String>> UNKNOWN_CODES = define(
            "codes.unknown",
            CODES,
            List.of(),
            "Values of `columns.status` for an unknown vital status. A blank is unknown too.");
    static final Setting<List<String>> NOT_ENROLLED_CODES = define(
            "codes.not_enrolled", CODES, List.of(), "Values of `columns.status` for people who have not yet joined.");
    static final Setting<List<String>> DIED_CODES = define(
            "codes.died", CODES, List.of(), "Values of `columns.died` that mean a death. By default 1, yes or true.");
    static final Setting<List<String>> EXPOSED_CODES = define(
            "codes.exposed", CODES, List.of(), "Values of the exposure that mean exposed. By default 1, yes or true.");
    static final Setting<List<String>> UNEXPOSED_CODES = define(
            "codes.unexposed",
            CODES,
            List.of(),
            "Values that mean unexposed; any other is then refused. By default, all that are not in `codes.exposed`.");

    static final Setting<List<String>> EVENT_CODES = define(
            "codes.event",
            CODES,
            List.of(),
            "Values of `columns.outcome` that mean the event occurred. By default 1, yes or true.");
    static final Setting<Map<String, List<String>>> MISSING = define(
            "missing",
            Types.byColumn(CODES, "column: list of values"),
            Map.of(),
            "Each column's codes for a missing value, such as `{memory: [-9, 999]}`.");
    static final Setting<Map<String, List<String>>> NOT_MISSING = define(
            "not_missing",
            Types.byColumn(CODES, "column: list of values"),
            Map.of(),
            "Each column's real values that would be taken as missing, such as `{region: [NA]}` for North America.");
    static final Setting<List<Filter>> FILTERS = define(
            "filters",
            PopulationTypes.FILTERS,
            List.of(),
            "Eligibility criteria on values at wave 0, such as `{age: {min: 50}, sex: [female], site: {not: [3]}}`. Bounds are inclusive.");

    static final Setting<Policies.Gap> RETURN_AFTER_MISS = choice(
            "policies.return_after_miss",
            Policies.Gap.DROPOUT,
            "Someone is seen again after a missed wave. `dropout` censors them at the first miss; `impute` keeps the person, and imputes the waves missed.");
    static final Setting<Policies.Gap> SKIPPED_ITEM = choice(
            "policies.skipped_item",
            Policies.Gap.DROPOUT,
            "Some of a wave's items are blank. `dropout` censors the person at that wave; `impute` keeps them, and imputes the blanks.");
    static final Setting<Policies.MissingBaseline> MISSING_BASELINE = choice(
            "policies.missing_baseline",
            Policies.MissingBaseline.EXCLUDE,
            "A value is missing at wave 0. `category` adds a missing level to categorical baseline columns, and excludes for any other; `impute` keeps the person, and is the default with `exposure_acts: before_baseline`.");
    static final Setting<Policies.ExposedAtBaseline> EXPOSED_AT_BASELINE = choice(
            "policies.exposed_at_baseline",
            Policies.ExposedAtBaseline.EXCLUDE,
            "Someone is exposed at wave 0. With regimes the default is `keep`.");
    static final Setting<Policies.BlankExposure> EXPOSURE_BLANK_AT_BASELINE = choice(
            "policies.exposure_blank_at_baseline",
            Policies.BlankExposure.MISSING,
            "The exposure is blank at wave 0. Choose `unexposed` where it was not yet asked, because nobody could have it.");
    static final Setting<Policies.ExposureReverts> EXPOSURE_REVERTS = choice(
            "policies.exposure_reverts",
            Policies.ExposureReverts.REFUSE,
            "Someone is unexposed after being exposed. `ever` carries the first exposure forward. With regimes the default is `keep`.");
    static final Setting<Policies.UnknownVitalStatus> UNKNOWN_VITAL_STATUS = choice(
            "policies.unknown_vital_status",
            Policies.UnknownVitalStatus.UNKNOWN,
            "Someone is not known to be alive or dead. `unknown` leaves them out of that wave's survival and response models.");

    static final Setting<String> ENCODING = optional(
            "file.encoding",
            TEXT.where(
                    name -> Encodings.named(name).isPresent(),
                    "is not a known encoding; try UTF-8, windows-1252 or Shift_JIS"),
            "The text encoding, such as `windows-1250`. By default the one that the file declares, else UTF-8, else Windows-1252.");
    static final Setting<CohortRules.Separator> SEPARATOR =
            choice("file.separator", CohortRules.Separator.AUTO, "What separates a text file's cells.");
    static final Setting<CohortRules.Decimal> DECIMAL =
            choice("file.decimal", CohortRules.Decimal.AUTO, "The decimal mark in numbers that are stored as text.");
    static final Setting<Dates.Order> DATES =
            choice("file.dates", Dates.Order.AUTO, "Whether 01/02/2024 has the day or the month first.");
    static final Setting<String> SHEET = optional(
            "file.sheet", TEXT, "The sheet of a workbook. By default, the one that has the analysis's columns.");

    static final Setting<List<String>> WAVE_IN_NAME = optional(
            "file.wave_in_name",
            Types.PATHS.where(
                    names -> names.stream().allMatch(Template::is), "must have " + Template.WAVE + " in each name"),
            "The names of files that hold one wave each and have no column for it, such as `wave_{wave}.dta`. By default, those in `data`.");

    static final Setting<Rows> ROWS = choice(
            "file.rows",
            Rows.WAVE,
            "With `interval`, a row's outcome and vital status follow its exposure and belong to the next wave, as in a person-period file.");

    static final Setting<Preset.Name> PRESET = optional(
            "model.preset",
            Types.choice(Preset.Name.class),
            "Chooses the [modelling and sampling settings](#presets) that you do not write. By default `paper` for onset and lasting effects, and otherwise `recommended`.");
    static final Setting<ModelOptions.Family> FAMILY = choice(
            "model.family", MODEL.family(), "Bayesian additive regression trees, or linear and logistic regressions.");
    static final Setting<ModelOptions.Errors> ERRORS = choice(
            "model.errors",
            MODEL.errors(),
            "The distribution of the outcome's errors. `empirical` simulates each numeric variable from its observed distribution, which may be skewed, bounded or ordinal. `mixture` fits errors of any smooth shape, for continuous confounders too.");
    static final Setting<Double> DEGREES_OF_FREEDOM = define(
            "model.degrees_of_freedom", Types.above(2), MODEL.degreesOfFreedom(), "Degrees of freedom of t errors.");
    static final Setting<Integer> TREES =
            define("model.trees", Types.whole(1, 1000), MODEL.trees(), "Trees in each forest.");
    static final Setting<ModelOptions.Baseline> BASELINE_MODEL = choice(
            "model.baseline",
            MODEL.baseline(),
            "How pseudo-people's baselines are drawn: from cells of the baseline levels, or by resampling people.");
    static final Setting<Integer> HISTORY = optional(
            "model.history",
            Types.wholeOr("all", ModelOptions.WHOLE_HISTORY, 1, Limits.WAVES),
            "How many earlier measurements of each variable a model sees. By default all, but two in the pooled models of the `paper` preset.");
    static final Setting<Boolean> LINEAR_TERMS = define(
            "model.linear_terms",
            Types.BOOLEAN,
            MODEL.linearTerms(),
            "Adds a linear term for each predictor to every forest, so that the exposure's effect is hardly shrunk. In pooled models these terms may differ between waves.");
    static final Setting<ModelOptions.Outcome> OUTCOME_MODEL = choice(
            "model.outcome",
            MODEL.outcome(),
            "One forest with exposure as a predictor, or a Bayesian causal forest, which subgroups and survey weights need. The flexible one also lets the effect vary with the propensity score. Both need `family: bart`.");
    static final Setting<ModelOptions.OutcomeType> OUTCOME_TYPE = choice(
            "model.outcome_type",
            MODEL.outcomeType(),
            "`auto` is binary when every outcome is 0 or 1. `event` is a first event, such as a stroke, whose risk is estimated.");
    static final Setting<ModelOptions.SurvivalAfterDropout> SURVIVAL_AFTER_DROPOUT = choice(
            "model.survival_after_dropout",
            MODEL.survivalAfterDropout(),
            "Whether dropouts survive like people still seen, or as their own recorded deaths show.");

    static final Setting<SplitPrior> SPLIT_PRIOR = choice(
            "model.split_prior",
            MODEL.splitPrior(),
            "How a tree picks the predictor to split on. `coarse` favours those with few values, such as the exposure, so it shrinks the effect less. `sparse` learns which predictors matter, for long histories and wide baselines.");

    static final Setting<ModelOptions.Correction> CORRECTION = choice(
            "model.correction",
            MODEL.correction(),
            "`doubly_robust` corrects each draw by the outcome model's weighted residuals. It is available for onset, lasting effects and static regimes.");

    static final Setting<ModelOptions.PoolWaves> POOL_WAVES = optional(
            "model.pool_waves",
            RegimeTypes.POOL_WAVES,
            "Fits one model for each variable over all waves after the baseline. `auto` does so with many waves, few events or clusters. By default `auto` with regimes or clusters, and otherwise `false`.");

    static final Setting<Integer> CHAINS =
            define("sampling.chains", Types.whole(1, 1000), SAMPLING.chains(), "Independent Markov chains.");
    static final Setting<OptionalInt> BURN_IN = define(
            "sampling.burn_in",
            Types.wholeOrAuto(0, 1_000_000),
            OptionalInt.of(SAMPLING.burnIn()),
            "Iterations that each chain discards first. `auto` discards more until R-hat passes.");
    static final Setting<OptionalInt> DRAWS = define(
            "sampling.draws",
            Types.wholeOrAuto(1, 200_000),
            OptionalInt.of(SAMPLING.draws()),
            "Posterior draws kept, over all chains. At least `chains`. `auto` continues until R-hat and the effective sample size pass, up to 16,000.");
    static final Setting<Integer> THIN =
            define("sampling.thin", Types.whole(1, 10_000), SAMPLING.thin(), "Iterations for each draw kept.");
    static final Setting<OptionalInt> PSEUDO_PEOPLE = define(
            "sampling.pseudo_people",
            Types.wholeOrAuto(1, 10_000_000),
            OptionalInt.of(SAMPLING.pseudoPeople()),
            "People simulated for each draw. `auto` takes the fewest whose Monte Carlo error is under 2% of the posterior variance.");
    static final Setting<Long> SEED = define(
            "sampling.seed",
            Types.wholeLong(-LARGEST_EXACT, LARGEST_EXACT, "whole number"),
            SAMPLING.seed(),
            "The same seed, data and settings give the same numbers.");

    static final Map<Parameter, Setting<Belief>> BELIEFS = new EnumMap<>(
            Map.of(
                    Parameter.UNMEASURED_CONFOUNDING,
                    belief(
                            Parameter.UNMEASURED_CONFOUNDING,
                            "the bias from unmeasured confounding. A positive value raises the effect."),
                    Parameter.DROPOUT_SHIFT,
                    belief(Parameter.DROPOUT_SHIFT, "what is added to the outcome at a person's first missed wave."),
                    Parameter.SURVIVOR_DIFFERENCE,
                    belief(
                            Parameter.SURVIVOR_DIFFERENCE,
                            "the always-survivors' mean minus that of people who live only if unexposed."),
                    Parameter.EXPOSURE_AMONG_DEAD,
                    belief(
                            Parameter.EXPOSURE_AMONG_DEAD,
                            "how much likelier the dead were to be exposed. It lies between 0 and 1."),
                    Parameter.MONOTONICITY,
                    belief(
                            Parameter.MONOTONICITY,
                            "1 if whoever survives the deadlier regime would survive both, and 0 if survival under the two is independent."),
                    Parameter.MORTALITY_CONFOUNDING,
                    belief(
                            Parameter.MORTALITY_CONFOUNDING,
                            "unmeasured confounding of survival, on the probit scale. Positive if the exposed would have died sooner anyway.")));
    static final Setting<Draw> DRAW = choice(
            "sensitivity.draw",
            Draw.PER_DRAW,
            "Whether ξ, γ and u are drawn once per posterior draw, or for each pseudo-person, which averages their uncertainty away.");

    static final Setting<Boolean> SENSITIVITY_ANALYSIS = define(
            "sensitivity_analysis",
            BOOLEAN,
            false,
            "Adds a table and curves of the effect over the sensitivity parameters.");
    static final Setting<Specification.Overlap> OVERLAP = choice(
            "overlap",
            Specification.Overlap.ALL,
            "`restrict` keeps only pseudo-people whose propensity score is in the common support of the exposed and the unexposed.");
    static final Setting<List<Specification.Subgrouping>> SUBGROUPS = define(
            "subgroups",
            PopulationTypes.SUBGROUPS,
            List.of(),
            "Baseline columns to report the effect within, such as `[sex, {age: [65]}]`. A break belongs to the band above it. Use an effect forest as `model.outcome`, since a single forest understates the differences between groups.");
    static final Setting<Integer> ONSET = optional(
            "estimand.onset",
            Types.whole(1, Limits.WAVES - 1),
            "Estimates the lasting effect of first exposure at this wave, counting the baseline as 0. By default, the effect at the wave of onset.");

    static final Setting<WrittenRegimes> REGIMES = define(
            "regimes",
            RegimeTypes.REGIMES,
            WrittenRegimes.NONE,
            "The ways of setting the exposure to compare, such as `{always: 1, never: 0}`.");
    static final Setting<String> REFERENCE = optional(
            "estimand.reference",
            Types.CODE,
            "The regime that every other is compared with. By default the last listed, or a single assignment's unexposed value.");
    static final Setting<String> MAIN_OUTCOME = optional(
            "estimand.outcome",
            COLUMN,
            "Of several outcomes, the one that τ and the headline describe. By default the last.");
    static final Setting<StudyDesign.ExposureActs> EXPOSURE_ACTS = optional(
            "estimand.exposure_acts",
            Types.choice(StudyDesign.ExposureActs.class),
            "Whether a wave's exposure comes before its outcome, or after it as in a trial. By default `same_wave`, but `next_wave` for a single assignment, interval rows and an event time. `before_baseline` is for a single assignment that came before wave 0's measurements.");
    static final Setting<Integer> FIRST_WAVE_SET = optional(
            "estimand.from",
            Types.whole(0, Limits.WAVES - 1),
            "The first wave at which regimes set the exposure. Earlier exposure is a covariate. By default 1 for `same_wave`, and 0 for `next_wave`.");
    static final Setting<Double> DEATH_VALUE = optional(
            "estimand.death_value", Types.NUMBER, "Adds a composite outcome, in which the dead have this value.");
    static final Setting<Question.Competing> COMPETING = choice(
            "estimand.competing",
            Question.PAPER.competing(),
            "Whether death is kept as a competing event (the total effect) or removed (the direct effect).");
    static final Setting<Question.Strata> STRATA = choice(
            "estimand.strata",
            Question.PAPER.strata(),
            "Whether the always-survivors' effect is computed [overall or within each history](survivors.md#strata), which adjusts for measured frailty. `auto` is `given_history` with regimes, and otherwise `overall`.");

    static final Setting<Question.SurvivalGiven> SURVIVAL_GIVEN = choice(
            "estimand.survival_given",
            Question.PAPER.survivalGiven(),
            "Whether u acts only through dropouts, as in the paper, or [on everyone](survivors.md#survival). `auto` is `history` with regimes, and otherwise `response`.");
    static final Setting<Question.Among> AMONG = choice(
            "estimand.among",
            Question.PAPER.among(),
            "The target population. `exposed` gives the effect among the exposed (ATT), for onset, a lasting effect or a binary single assignment.");

    static final Setting<Duration> UPDATES_EVERY = optional(
            "updates.every",
            Types.DURATION,
            "On a server, the minimum time between the starts of two versions when new rows arrive. By default the next starts as soon as the last has ended.");

    static final Setting<Integer> UPDATES_MIN_PEOPLE = optional(
            "updates.min_people",
            Types.whole(1, Limits.PEOPLE),
            "On a shared dataset, how many analysed people must have changed before new rows make a version. By default "
                    + UpdatePolicy.DEFAULTS.minPeople() + ".");
    static final Setting<Double> UPDATES_SET_ASIDE_LIMIT = optional(
            "updates.set_aside_limit",
            Types.NUMBER.where(share -> share >= 0 && share < 1, "must be a share from 0 to under 1, such as 0.05"),
            "On a shared dataset, the share of people who may be set aside for faulty or incomplete rows before the version fails. By default "
                    + UpdatePolicy.DEFAULTS.setAsideLimit() + ".");
    static final Setting<Integer> UPDATES_KEEP = optional(
            "updates.keep",
            Types.whole(1, 1_000_000),
            "On a shared dataset, how many of the newest complete versions keep their draws. By default "
                    + UpdatePolicy.DEFAULTS.keep() + ".");

    static final List<Setting<?>> ALL = List.copyOf(DEFINED);

    private Settings() {}

    static Optional<Setting<?>> find(String key) {
        return ALL.stream().filter(setting -> setting.key().equals(key)).findFirst();
    }

    static boolean isSection(String key) {
        return !key.isEmpty()
                && ALL.stream().anyMatch(setting -> setting.section().equals(key));
    }

    private static <T> Setting<T> add(Setting<T> setting) {
        DEFINED.add(setting);
        return setting;
    }

    private static <T> Setting<T> define(String key, Type<T> type, T fallback, String help) {
        return add(new Setting<>(key, type, fallback, false, help));
    }

    private static <T> Setting<T> optional(String key, Type<T> type, String help) {
        return add(new Setting<>(key, type, null, false, help));
    }

    private static <T> Setting<T> required(String key, Type<T> type, String help) {
        return add(new Setting<>(key, type, null, true, help));
    }

    private static <E extends Enum<E>> Setting<E> choice(String key, E fallback, String help) {
        return define(key, Types.choice(fallback.getDeclaringClass()), fallback, help);
    }

    private static Setting<Belief> belief(Parameter parameter, String help) {
        return define(
                "sensitivity." + parameter.key(),
                PriorTypes.type(parameter),
                parameter.neutral(),
                parameter.symbol() + ": " + help);
    }
}

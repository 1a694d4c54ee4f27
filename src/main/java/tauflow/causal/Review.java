package tauflow.causal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Status;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** Holds the settings against the data before anything is fitted. */
public final class Review {
    static final int FEW_PEOPLE = 10;

    private static final int MOST_CELLS = 200_000;
    /** A forest's rules are packed with 14 bits for the predictor. */
    private static final int MOST_PREDICTORS = 16_000;
    /** Blocks are single precision, and sums of squares must stay within it. */
    private static final double LARGEST = 1e15;

    private Review() {}

    /**
     * Returns the warnings.
     *
     * @throws UsageException if a setting cannot work with these data
     * @throws DataException if the data hold no contrast
     */
    public static List<String> of(Cohort cohort, Specification specification) {
        return new Plan(cohort, specification).warnings();
    }

    static boolean binaryOutcome(Cohort cohort, ModelOptions options) {
        boolean zeroOrOne = cohort.waves().stream()
                .flatMapToDouble(wave -> Arrays.stream(wave.outcome().values()))
                .allMatch(value -> Double.isNaN(value) || value == 0 || value == 1);
        if (options.outcomeType() == ModelOptions.OutcomeType.BINARY && !zeroOrOne) {
            throw new DataException("model.outcome_type is binary, but "
                    + cohort.wave(0).outcome().name() + " has values other than 0 and 1");
        }
        return zeroOrOne && options.outcomeType() != ModelOptions.OutcomeType.CONTINUOUS;
    }

    /** Whether some people just vanish, while nobody is known to have dropped out alive. */
    static boolean dropoutUnknown(Cohort cohort) {
        return anyone(cohort, Status.UNKNOWN) && !anyone(cohort, Status.ALIVE_UNSEEN);
    }

    static void refuseImpossible(Cohort cohort, Specification specification, boolean binaryOutcome) {
        ModelOptions options = specification.model();
        for (Parameter parameter : Parameter.values()) {
            Sensitivity.Belief belief = specification.sensitivity().belief(parameter);
            if (belief.byWave() && belief.priors().size() != cohort.lastWave()) {
                throw new UsageException("sensitivity." + parameter.key() + " lists "
                        + belief.priors().size() + " values, but the data have " + cohort.lastWave()
                        + " waves after baseline; give one for each, or a single one for all");
            }
            if (parameter != Parameter.UNMEASURED_CONFOUNDING && !belief.zero() && dropoutUnknown(cohort)) {
                throw new UsageException(
                        "sensitivity." + parameter.key()
                                + " acts only through people who were not seen, but nobody is known to have dropped out alive, while some vital statuses are unknown. If those people were alive, set policies.unknown_vital_status: alive; otherwise leave out dropout_shift, survivor_difference and exposure_among_dead");
            }
        }
        if (binaryOutcome && options.errors() == ModelOptions.Errors.T) {
            throw new UsageException(
                    "model.errors: t is for a continuous outcome, and this one is binary (see model.outcome_type)");
        }

        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.cellCount(cohort) > MOST_CELLS) {
            throw new UsageException(
                    "model.baseline: dirichlet needs every combination of the baseline values, and there are more than "
                            + MOST_CELLS + "; use bootstrap");
        }
        List<Column> columns = Stream.concat(
                        cohort.baseline().stream(),
                        cohort.waves().stream()
                                .flatMap(w ->
                                        Stream.concat(w.confounders().stream(), Stream.of(w.exposure(), w.outcome()))))
                .toList();
        if (columns.stream()
                        .mapToInt(column -> Math.max(1, column.labels().size()))
                        .sum()
                > MOST_PREDICTORS) {
            throw new DataException("the columns and their levels come to more than " + MOST_PREDICTORS
                    + " predictors over all waves; merge levels or drop columns");
        }
        for (Column column : columns) {
            double largest = Arrays.stream(column.values())
                    .filter(v -> !Double.isNaN(v))
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            if (largest > LARGEST || (largest > 0 && largest < 1 / LARGEST)) {
                throw new DataException(column.name() + " is on a scale too " + (largest > 1 ? "large" : "small")
                        + " to compute with; look for a missing-value code, or change its units");
            }
        }
    }

    static List<String> warnings(Plan plan) {
        Cohort cohort = plan.cohort();
        Specification specification = plan.specification();
        List<String> warnings = new ArrayList<>();
        plan.contrasts().omitted().forEach(reason -> warnings.add(reason + ": it is left out of τ"));
        for (int wave : plan.contrasts().waves()) {
            int exposed = Contrasts.exposed(cohort, specification.onset().orElse(wave), wave);
            int unexposed = Contrasts.unexposed(cohort, wave);
            if (Math.min(exposed, unexposed) < FEW_PEOPLE) {
                warnings.add("few " + (exposed <= unexposed ? "exposed" : "unexposed") + " at wave " + wave
                        + ": its contrast rests on " + exposed + " exposed and " + unexposed
                        + " unexposed people, so the prior pulls its effect toward zero");
            }
            if (plan.models().items(wave).outcome() instanceof Factor.Constant) {
                warnings.add(
                        "the outcome does not vary at wave " + wave + ", so its effect there is taken as exactly zero");
            }
        }
        ModelOptions options = specification.model();
        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.sparse(cohort)) {
            warnings.add(
                    "model.baseline: dirichlet has under 5 people a cell, so its prior draws the population toward equal cells; bootstrap does not");
        }
        if (options.baseline() == ModelOptions.Baseline.DIRICHLET && Population.weighted(cohort.weights())) {
            warnings.add(
                    "with model.baseline: dirichlet the survey weights act through the baseline columns alone; bootstrap also weights wave 0's confounders and outcome"
                            + (options.outcome() == ModelOptions.Outcome.EFFECT_FOREST
                                    ? ", and lets the effect forest give the weight a term of its own"
                                    : ""));
        }
        if (options.survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED
                && IntStream.rangeClosed(1, plan.lastWave())
                        .allMatch(j -> plan.models().attrition(j).lastSeen() == null)) {
            warnings.add(
                    "model.survival_after_dropout: observed has no effect, as no earlier dropout's vital status is known at a later wave");
        }
        if (specification.sensitivityAnalysis() && dropoutUnknown(cohort)) {
            warnings.add(
                    "the sensitivity analysis has no curves for dropout_shift, survivor_difference or exposure_among_dead, as nobody is known to have dropped out alive (see policies.unknown_vital_status)");
        }
        warnings.addAll(idleParameters(plan));
        warnings.addAll(plan.subgroups().notes());
        warnings.addAll(pooling(plan));
        return warnings;
    }

    /** Says so where the question is about how the effect varies, and the model shrinks that. The study measures it. */
    private static List<String> pooling(Plan plan) {
        ModelOptions options = plan.specification().model();
        List<String> warnings = new ArrayList<>();
        if (options.outcome() == ModelOptions.Outcome.EFFECT_FOREST) {
            return warnings;
        }
        boolean linear = options.family() == ModelOptions.Family.LINEAR;
        String cause = linear
                ? "model.family: linear gives every group the same exposure coefficient"
                : "the default forest pulls the groups' effects toward each other";
        String remedy = "; set " + (linear ? "model.family: bart and " : "") + "model.outcome: effect_forest";
        if (!plan.subgroups().groups().isEmpty()) {
            warnings.add("subgroups: " + cause
                    + ", so a difference near zero does not show that the effects are alike, and its interval can miss a large one"
                    + remedy + ", which gives each group a term of its own");
        }
        if (Population.weighted(plan.cohort().weights())) {
            warnings.add("survey weights: " + cause
                    + ", so if the effect differs with the weight, τ stays too near the unweighted one" + remedy
                    + ", which gives the weight a term of its own");
        }
        return warnings;
    }

    /** Says so where a parameter was set and cannot change τ. */
    private static List<String> idleParameters(Plan plan) {
        Sensitivity sensitivity = plan.specification().sensitivity();
        List<Integer> contrasts = plan.contrasts().waves();
        IntPredicate dropouts = wave -> newly(plan, wave, Status.ALIVE_UNSEEN);
        // u reweighs those who are unseen and may or may not be alive.
        IntPredicate inDoubt = wave -> IntStream.rangeClosed(1, wave).anyMatch(dropouts)
                && Arrays.asList(plan.cohort().wave(wave).status()).contains(Status.DEAD);
        int firstActing = IntStream.rangeClosed(1, plan.lastWave())
                .filter(j -> set(sensitivity, Parameter.EXPOSURE_AMONG_DEAD, j) && inDoubt.test(j))
                .findFirst()
                .orElse(Integer.MAX_VALUE);
        int onset = plan.specification().onset().orElse(Integer.MAX_VALUE);
        IntPredicate survivalDiffers =
                wave -> wave > onset || (set(sensitivity, Parameter.EXPOSURE_AMONG_DEAD, wave) && wave >= firstActing);
        List<String> warnings = new ArrayList<>();
        idle(
                plan,
                Parameter.UNMEASURED_CONFOUNDING,
                contrasts::contains,
                "it is zero at every wave with a contrast",
                warnings);
        idle(plan, Parameter.DROPOUT_SHIFT, dropouts, "nobody drops out alive at a wave where it is set", warnings);
        idle(
                plan,
                Parameter.EXPOSURE_AMONG_DEAD,
                inDoubt,
                "it acts only once there are both deaths and people who dropped out alive",
                warnings);
        idle(
                plan,
                Parameter.SURVIVOR_DIFFERENCE,
                wave -> contrasts.contains(wave) && survivalDiffers.test(wave),
                "it acts only through exposure_among_dead, which is zero or has no effect",
                warnings);
        return warnings;
    }

    private static void idle(
            Plan plan, Parameter parameter, IntPredicate actsAt, String reason, List<String> warnings) {
        Sensitivity sensitivity = plan.specification().sensitivity();
        if (sensitivity.sets(parameter)
                && IntStream.rangeClosed(1, plan.lastWave())
                        .noneMatch(j -> set(sensitivity, parameter, j) && actsAt.test(j))) {
            warnings.add("sensitivity." + parameter.key() + " has no effect: " + reason);
        }
    }

    private static boolean set(Sensitivity sensitivity, Parameter parameter, int wave) {
        return !new Sensitivity.Belief(List.of(sensitivity.belief(parameter).at(wave)), false).zero();
    }

    private static boolean newly(Plan plan, int wave, Status status) {
        Cohort cohort = plan.cohort();
        return cohort.where(p -> cohort.wave(wave - 1).seen(p)
                                && cohort.wave(wave).status()[p] == status)
                        .length
                > 0;
    }

    private static boolean anyone(Cohort cohort, Status status) {
        return cohort.waves().stream()
                .anyMatch(wave -> Arrays.asList(wave.status()).contains(status));
    }
}

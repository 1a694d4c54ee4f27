package tauflow.compare.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tauflow.causal.Sampling;
import tauflow.cohort.Cohort;
import tauflow.compare.Method;
import tauflow.error.UsageException;
import tauflow.synthetic.SyntheticCohort;

/** A known law, and the question that a study asks of its cohorts. */
@SuppressWarnings("ImmutableEnumChecker") // Questions hold no state.
public enum Scenario {
    NORMAL(SyntheticCohort.NORMAL, ScenarioQuestion::paper),
    T3(SyntheticCohort.T3, ScenarioQuestion::paper),
    NO_OVERLAP(SyntheticCohort.NO_OVERLAP, ScenarioQuestion::paper),
    WIDOWHOOD(SyntheticCohort.WIDOWHOOD, ScenarioQuestion::widowhood),
    WIDOWHOOD_MNAR(SyntheticCohort.WIDOWHOOD_MNAR, ScenarioQuestion::notAtRandom),
    FRAIL_DROPOUTS(SyntheticCohort.FRAIL_DROPOUTS, ScenarioQuestion::frailDropouts),
    SUBGROUPS(SyntheticCohort.SUBGROUPS, ScenarioQuestion::subgroups),
    SURVEY_WEIGHTS(SyntheticCohort.SURVEY_WEIGHTS, ScenarioQuestion::surveyWeights),
    BINARY(SyntheticCohort.BINARY, ScenarioQuestion::binary),
    LASTING(SyntheticCohort.LASTING, ScenarioQuestion::lasting),
    STEEP_EFFECT(SyntheticCohort.STEEP_EFFECT, ScenarioQuestion::steepEffect),
    PRESSURE(SyntheticCohort.PRESSURE),
    TRIAL(SyntheticCohort.TRIAL),
    DOSE(SyntheticCohort.DOSE),
    EVENTS(SyntheticCohort.EVENTS),
    GAPS(SyntheticCohort.GAPS, ScenarioQuestion::gaps),
    SKEWED(SyntheticCohort.SKEWED, ScenarioQuestion::paper),
    WAVY(SyntheticCohort.WAVY, ScenarioQuestion::wavy);

    private final SyntheticCohort cohort;
    private final Supplier<ScenarioQuestion> design;

    Scenario(SyntheticCohort cohort) {
        this(cohort, () -> ScenarioQuestion.regimes(cohort));
    }

    Scenario(SyntheticCohort cohort, Supplier<ScenarioQuestion> design) {
        this.cohort = cohort;
        this.design = design;
    }

    public static Scenario named(String name) {
        return Arrays.stream(values())
                .filter(scenario -> scenario.label().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new UsageException("--scenario: there is no scenario named '" + name + "'; choose from "
                                + Arrays.stream(values()).map(Scenario::label).collect(Collectors.joining(", "))));
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public int usualPeople() {
        return cohort.people();
    }

    public List<Method> usualMethods() {
        return switch (this) {
            case NORMAL, T3, NO_OVERLAP, WIDOWHOOD, WIDOWHOOD_MNAR ->
                Method.PAPER.stream().filter(this::admits).toList();
            case SKEWED -> List.of(Method.BSP_GC1, Method.BSP_GC2, Method.BSP_DP);
            case PRESSURE, TRIAL, DOSE, EVENTS, GAPS -> List.of(Method.BSP_GC1);
            case WAVY -> List.of(Method.BSP_GC1, Method.BSP_EF, Method.RECOMMENDED);
            default -> List.of(Method.BSP_GC1, Method.BSP_EF);
        };
    }

    /** The work to do on each replicate. Finding the truth takes a moment. */
    public List<Trial> trials(List<Method> methods, Sampling sampling, int resamples) {
        for (Method method : methods) {
            if (!admits(method)) {
                throw new UsageException("--methods: " + method.label() + " has no setting for the " + label()
                        + " scenario; choose from "
                        + Arrays.stream(Method.values())
                                .filter(this::admits)
                                .map(Method::label)
                                .collect(Collectors.joining(", ")));
            }
        }
        ScenarioQuestion chosen = design.get();
        List<Trial> trials = new ArrayList<>();
        for (Method method : methods.stream().filter(Method::gComputation).toList()) {
            chosen.arms().forEach(arm -> trials.add(new GComputationTrial(method, arm, sampling, chosen.quantities())));
        }
        List<Method> weighting =
                methods.stream().filter(method -> !method.gComputation()).toList();
        if (!weighting.isEmpty()) {
            trials.add(new WeightingTrial(
                    weighting, resamples, chosen.quantities().get(0).truth()));
        }
        return trials;
    }

    Cohort generate(int people, long seed) {
        return cohort.generate(people, cohort.waves(), seed);
    }

    private boolean admits(Method method) {
        return switch (this) {
            case NORMAL, T3, NO_OVERLAP, WIDOWHOOD, SKEWED, WAVY -> true;
            case BINARY, EVENTS -> method.gComputation() && method.takesBinaryOutcome();
            default -> method.gComputation();
        };
    }
}

package tauflow.estimand.onset;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Protocol;
import tauflow.error.UsageException;
import tauflow.estimand.Effects;
import tauflow.estimand.Estimand;
import tauflow.estimand.Simulation;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.estimand.survivors.Strata;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.fit.Scope;
import tauflow.simulator.Attrition;
import tauflow.simulator.Departures;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.Purpose;
import tauflow.simulator.Simulator;
import tauflow.simulator.Vocabulary;

/**
 * The effect of first exposure among always-survivors. The paper's compares "first exposed at wave j" with "unexposed
 * through wave j" at each wave; a lasting one keeps one onset, and compares at that wave and each after it.
 */
@Internal
public final class OnsetEstimand implements Estimand {
    private final Cohort cohort;
    private final Specification specification;
    private final OnsetContrasts contrasts;
    private final OnsetReview review;
    private final OnsetForm form;

    public OnsetEstimand(Cohort cohort, Specification specification) {
        this.cohort = cohort;
        this.specification = specification;
        if (cohort.protocol().order() != Protocol.Order.SAME_WAVE
                || cohort.protocol().event()) {
            throw new UsageException(
                    "an event, or an exposure that acts at the next wave, needs regimes, as in regimes: {always: 1, never: 0}");
        }
        contrasts = new OnsetContrasts(cohort, specification.onset());
        review = new OnsetReview(cohort, specification, contrasts);
        review.refuseImpossible();
        form = form(specification.question().strata() == Question.Strata.GIVEN_HISTORY, review.survivalDiffers());
    }

    private OnsetForm form(boolean stratified, boolean bounded) {
        Question question = specification.question();
        return new OnsetForm(
                question.survivalGiven() == Question.SurvivalGiven.HISTORY
                        ? Attrition.GIVEN_HISTORY
                        : Attrition.GIVEN_RESPONSE,
                stratified,
                stratified && contrasts.lasting() ? Strata.PATHS : 1,
                specification.overlap() == Specification.Overlap.RESTRICT,
                question.among() == Question.Among.EXPOSED,
                bounded);
    }

    @Override
    public int lastWave() {
        return contrasts.last();
    }

    @Override
    public int from() {
        return 1;
    }

    @Override
    public Vocabulary vocabulary() {
        return Vocabulary.PLAIN;
    }

    @Override
    public Attrition attrition() {
        return form.attrition();
    }

    @Override
    public boolean poolsByDefault() {
        return false;
    }

    @Override
    public Optional<Scope.Arms> arms(int wave) {
        int onset = contrasts.onsetFor(wave);
        IntPredicate exposed = contrasts.exposed(onset, wave);
        IntPredicate unexposed = contrasts.unexposed(wave);
        return contrasts.count(exposed) == 0
                        || contrasts.count(unexposed) == 0
                        || !cohort.wave(wave).exposure().measured()
                ? Optional.empty()
                : Optional.of(new Scope.Arms(
                        onset,
                        exposed.or(unexposed),
                        wave == 1,
                        onset == wave ? " among those at risk" : " among those who keep to a regime"));
    }

    @Override
    public Optional<String> effectForestObstacle() {
        return Optional.empty();
    }

    @Override
    public Optional<String> correctionObstacle() {
        return Optional.empty();
    }

    @Override
    public boolean actsOnlyOnTheOutcome() {
        return !contrasts.lasting();
    }

    @Override
    public Shifts correction(Simulation simulation, WeightedPeople people) {
        return new OnsetCorrection(simulation, contrasts, form).of(people);
    }

    @Override
    public IntPredicate inArm(boolean first) {
        return first
                ? p -> contrasts.waves().stream()
                        .anyMatch(wave -> contrasts
                                .exposed(contrasts.onsetFor(wave), wave)
                                .test(p))
                : contrasts.unexposed(contrasts.waves().get(0));
    }

    @Override
    public List<Outline.Contrast> contrasts() {
        return contrasts.outline();
    }

    @Override
    public Outline.@Nullable Regimes regimes() {
        return null;
    }

    @Override
    public Set<Parameter> parameters() {
        return Arrays.stream(Parameter.values())
                .filter(parameter -> review.obstacle(parameter).isEmpty())
                .collect(Collectors.toSet());
    }

    @Override
    public boolean survivalDiffers() {
        return form.bounded();
    }

    @Override
    public List<String> warnings() {
        return review.warnings();
    }

    @Override
    public List<Effects> simulate(Simulation simulation, List<Sensitivity> scenarios, int pseudoPeople, int purpose) {
        return simulate(form, simulation, scenarios, pseudoPeople, purpose);
    }

    private List<Effects> simulate(
            OnsetForm how, Simulation simulation, List<Sensitivity> scenarios, int pseudoPeople, int purpose) {
        Simulator simulator = simulation.simulator();
        CommonSupport support =
                CommonSupport.of(contrasts, simulation.observed(), unexposed(simulator, simulation.law()));
        Population.Sample sample = how.paths() > 1
                ? simulation.histories(pseudoPeople, purpose)
                : simulation.sample(pseudoPeople, purpose);
        UnaryOperator<Sensitivity> summed = scenario -> summed(scenario, how, simulator.scale());
        Map<Sensitivity, OnsetSums> sums = simulation.sum(
                sample,
                (law, blocks) -> {
                    Map<Sensitivity, OnsetSums> own = new HashMap<>();
                    Map<Sensitivity.Belief, OnsetPaths> byShift = new LinkedHashMap<>();
                    for (Sensitivity scenario : scenarios) {
                        if (!own.containsKey(summed.apply(scenario))) {
                            Departures departures = simulation.departures(scenario, unexposed(simulator, law));
                            OnsetSums part = new OnsetSums(simulation, how, own.isEmpty(), pseudoPeople);
                            own.put(summed.apply(scenario), part);
                            byShift.computeIfAbsent(
                                            scenario.belief(Parameter.DROPOUT_SHIFT),
                                            shift ->
                                                    new OnsetPaths(simulator, law, departures, contrasts, support, how))
                                    .add(departures, part);
                        }
                    }
                    byShift.values()
                            .forEach(paths -> Arrays.stream(blocks)
                                    .forEach(block -> paths.follow(
                                            sample, block, simulation.key().and(purpose))));
                    return own;
                },
                (first, next) -> {
                    next.forEach((scenario, part) ->
                            requireNonNull(first.get(scenario)).add(part));
                    return first;
                });
        sums.values().forEach(part -> part.correct(simulation.shifts()));
        return IntStream.range(0, scenarios.size())
                .mapToObj(k -> new OnsetEffects(
                                simulator,
                                requireNonNull(sums.get(summed.apply(scenarios.get(k)))),
                                simulation.departures(scenarios.get(k), unexposed(simulator, simulation.law())),
                                contrasts.waves(),
                                sample.size())
                        .effects(k == 0))
                .toList();
    }

    /** The beliefs that a scenario's sums depend on. The others are applied afterwards, so scenarios can share sums. */
    private static Sensitivity summed(Sensitivity scenario, OnsetForm how, OutcomeScale scale) {
        Map<Parameter, Sensitivity.Belief> beliefs = new EnumMap<>(Parameter.class);
        for (Parameter parameter : Parameter.values()) {
            boolean afterwards = parameter == Parameter.SURVIVOR_DIFFERENCE
                    || parameter == Parameter.MONOTONICITY
                    || (parameter == Parameter.UNMEASURED_CONFOUNDING && scale.linear());
            beliefs.put(parameter, afterwards && !how.stratified() ? parameter.neutral() : scenario.belief(parameter));
        }
        return new Sensitivity(beliefs, scenario.perPerson());
    }

    @Override
    public void check(Simulation simulation, int pseudoPeople, Map<String, double[]> checks, List<Series> series) {
        CommonSupport.check(
                contrasts, simulation.observed(), unexposed(simulation.simulator(), simulation.law()), checks);
        if (form.bounded()) {
            List<Effects> other = simulate(
                    form(!form.stratified(), false),
                    simulation,
                    List.of(specification.sensitivity()),
                    pseudoPeople,
                    Purpose.PSEUDO_PEOPLE);
            series.add(Series.besideTau(Measure.OTHER_STRATA, other.get(0).tau()));
        }
    }

    @Override
    public String whyUndefined() {
        return form.restricted()
                ? "overlap: restrict left no pseudo-person at any wave, as the propensities of the exposed and the unexposed do not overlap; narrow the study population, or set overlap: all"
                : Estimand.super.whyUndefined();
    }

    private static Law unexposed(Simulator simulator, Law law) {
        return law.given(simulator.known(OnsetPaths.NEVER));
    }
}

package tauflow.estimand.onset;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Outline;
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
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.fit.Scope;
import tauflow.simulator.Attrition;
import tauflow.simulator.Departures;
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

    public OnsetEstimand(Cohort cohort, Specification specification) {
        this.cohort = cohort;
        this.specification = specification;
        if (cohort.protocol().order() != Protocol.Order.SAME_WAVE
                || cohort.protocol().event()) {
            throw new UsageException(
                    "an event, or an exposure that acts at the next wave, needs regimes, as in regimes: {always: 1, never: 0}");
        }
        contrasts = new OnsetContrasts(cohort, specification.onset());
        OnsetReview.refuseImpossible(cohort, specification);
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
        return Attrition.GIVEN_RESPONSE;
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
        return OnsetReview.parameters(cohort);
    }

    @Override
    public boolean survivalDiffers() {
        return false;
    }

    @Override
    public List<String> warnings() {
        return OnsetReview.warnings(cohort, specification, contrasts);
    }

    @Override
    public List<Effects> simulate(Simulation simulation, List<Sensitivity> scenarios, int pseudoPeople, int purpose) {
        CommonSupport support = CommonSupport.of(contrasts, simulation.observed(), unexposed(simulation));
        Population.Sample sample = simulation.sample(pseudoPeople, purpose);
        Map<Lane, OnsetSums> sums = simulation.sum(
                sample,
                (law, blocks) -> {
                    Map<Lane, OnsetSums> own = new HashMap<>();
                    for (OnsetPaths paths : paths(simulation, law, scenarios, support, own)) {
                        Arrays.stream(blocks)
                                .forEach(block -> paths.follow(
                                        sample, block, simulation.key().and(purpose)));
                    }
                    return own;
                },
                (first, next) -> {
                    next.forEach((lane, part) -> requireNonNull(first.get(lane)).add(part));
                    return first;
                });
        return scenarios.stream()
                .map(scenario -> requireNonNull(sums.get(Lane.of(scenario, simulation)))
                        .effects(simulation.departures(scenario, unexposed(simulation)), pseudoPeople))
                .toList();
    }

    /** The paths that the scenarios need, which will add to the sums that this puts in {@code sums}. */
    private Collection<OnsetPaths> paths(
            Simulation simulation,
            Law law,
            List<Sensitivity> scenarios,
            CommonSupport support,
            Map<Lane, OnsetSums> sums) {
        Simulator simulator = simulation.simulator();
        Map<Sensitivity.Belief, OnsetPaths> paths = new LinkedHashMap<>();
        for (Sensitivity scenario : scenarios) {
            Lane lane = Lane.of(scenario, simulation);
            if (!sums.containsKey(lane)) {
                Departures departures = simulation.departures(scenario, law.given(simulator.known(OnsetPaths.NEVER)));
                OnsetSums own = new OnsetSums(
                        simulator, contrasts.waves(), sums.isEmpty() ? simulation.subgroups() : List.of());
                sums.put(lane, own);
                paths.computeIfAbsent(
                                lane.dropoutShift(),
                                shift -> new OnsetPaths(
                                        simulator, law, departures, contrasts, support, restricted(), own))
                        .add(new OnsetWeights(simulator.scale(), departures, own));
            }
        }
        return paths.values();
    }

    @Override
    public void check(Simulation simulation, Map<String, double[]> checks, List<Series> series) {
        CommonSupport.check(contrasts, simulation.observed(), unexposed(simulation), checks);
    }

    @Override
    public String whyUndefined() {
        return restricted()
                ? "overlap: restrict left no pseudo-person at any wave, as the propensities of the exposed and the unexposed do not overlap; narrow the study population, or set overlap: all"
                : Estimand.super.whyUndefined();
    }

    private boolean restricted() {
        return specification.overlap() == Specification.Overlap.RESTRICT;
    }

    private static Law unexposed(Simulation simulation) {
        return simulation.law().given(simulation.simulator().known(OnsetPaths.NEVER));
    }

    /** The beliefs that a set of sums depends on. The others are applied to it afterwards. */
    private record Lane(
            Sensitivity.Belief dropoutShift, Sensitivity.Belief exposureAmongDead, Sensitivity.Belief confounding) {
        static Lane of(Sensitivity scenario, Simulation simulation) {
            return new Lane(
                    scenario.belief(Parameter.DROPOUT_SHIFT),
                    scenario.belief(Parameter.EXPOSURE_AMONG_DEAD),
                    simulation.simulator().scale().linear()
                            ? Sensitivity.Belief.ZERO
                            : scenario.belief(Parameter.UNMEASURED_CONFOUNDING));
        }
    }
}

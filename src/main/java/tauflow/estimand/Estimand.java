package tauflow.estimand;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.estimand.correction.Correction;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.estimand.paths.OnsetPaths;
import tauflow.estimand.paths.PathStrategy;
import tauflow.estimand.paths.RegimePaths;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Lazy;
import tauflow.question.ComparedPeople;
import tauflow.question.Comparison;
import tauflow.question.Followers;
import tauflow.question.Form;
import tauflow.question.NamedRegimes;
import tauflow.question.Onsets;
import tauflow.question.review.Review;
import tauflow.simulator.Departures;
import tauflow.simulator.OutcomeScale;
import tauflow.simulator.Purpose;

/** A question, worked out against a cohort, and the one engine that answers it for each posterior draw. */
@Internal
public record Estimand(Comparison comparison, Form form, Review review, ComparedPeople people, PathStrategy paths) {
    /**
     * Works out an analysis's question.
     *
     * @throws UsageException if a setting has no meaning for it
     * @throws DataException if the data hold no contrast
     */
    public static Estimand of(Cohort cohort, Specification specification, boolean binaryOutcome) {
        Question question = specification.question();
        Onsets onsets = question.ofFirstExposure(cohort.protocol()) ? new Onsets(cohort, specification.onset()) : null;
        Comparison comparison =
                onsets != null ? onsets.comparison() : NamedRegimes.comparison(cohort, question, binaryOutcome);
        Form form = Form.of(cohort, specification, comparison);
        // Laid out as if pooled, so that a column is a category only if it is one at every wave.
        Lazy<BlockLayout> layout =
                new Lazy<>(() -> new BlockLayout(cohort, comparison.lastWave(), outcome -> binaryOutcome, true));
        Review review = new Review(cohort, specification, comparison, form, layout);
        return onsets != null
                ? new Estimand(comparison, form, review, onsets, new OnsetPaths(comparison, onsets))
                : new Estimand(
                        comparison,
                        form,
                        review,
                        new Followers(cohort, layout.get(), comparison, question),
                        new RegimePaths(comparison));
    }

    /**
     * The G-computation for one posterior draw, under any number of scenarios on the same random numbers. Only the
     * first has more than τ and its two means.
     *
     * @param purpose names the pseudo-people's random numbers
     */
    public List<Effects> simulate(Simulation simulation, List<Sensitivity> scenarios, int pseudoPeople, int purpose) {
        List<Sensitivity> summed = scenarios.stream()
                .map(scenario -> summed(scenario, simulation.scale()))
                .toList();
        // The first of the scenarios that share sums stands for them, since the bounds of the analysis's own read its
        // ξ.
        Map<Sensitivity, Sensitivity> standsFor = new LinkedHashMap<>();
        IntStream.range(0, summed.size()).forEach(k -> standsFor.putIfAbsent(summed.get(k), scenarios.get(k)));
        List<Sensitivity> distinct = List.copyOf(standsFor.keySet());
        Population.Sample sample = form.paths() > 1
                ? simulation.histories(pseudoPeople, purpose)
                : simulation.sample(pseudoPeople, purpose);
        BiFunction<Law, List<Sums>, PathStrategy.Paths> maker = paths.prepare(simulation, form);
        List<Sums> sums = simulation.sum(
                sample,
                (law, blocks) -> {
                    List<Sums> run = new ArrayList<>();
                    Map<Sensitivity.Belief, List<Sums>> byShift = new LinkedHashMap<>();
                    for (Sensitivity scenario : standsFor.values()) {
                        Sums part = new Sums(
                                simulation,
                                comparison,
                                form,
                                departures(simulation, scenario, law),
                                run.isEmpty(),
                                pseudoPeople);
                        run.add(part);
                        byShift.computeIfAbsent(scenario.belief(Parameter.DROPOUT_SHIFT), shift -> new ArrayList<>())
                                .add(part);
                    }
                    for (List<Sums> sharing : byShift.values()) {
                        PathStrategy.Paths shared = maker.apply(law, sharing);
                        Arrays.stream(blocks)
                                .forEach(block -> shared.follow(
                                        sample, block, simulation.key().and(purpose)));
                    }
                    return run;
                },
                (first, next) -> {
                    IntStream.range(0, first.size()).forEach(k -> first.get(k).add(next.get(k)));
                    return first;
                });
        sums.forEach(Sums::correct);
        return IntStream.range(0, scenarios.size())
                .mapToObj(k -> new Contrasts(
                                simulation,
                                comparison,
                                form,
                                paths,
                                sums.get(distinct.indexOf(summed.get(k))),
                                departures(simulation, scenarios.get(k), simulation.law()))
                        .effects(k == 0))
                .toList();
    }

    /** The draw with the doubly robust correction. */
    public Simulation corrected(Simulation plain, WeightedPeople everyone) {
        return plain.with(Correction.of(plain, comparison, form, paths, everyone));
    }

    /** Adds the question's own checks: of how far the data support it, and of how much its form of strata matters. */
    public void check(
            Simulation simulation,
            Sensitivity beliefs,
            int pseudoPeople,
            Map<String, double[]> checks,
            List<Series> series) {
        paths.check(simulation, form, checks, series);
        if (form.bounded()) {
            List<Effects> other = new Estimand(comparison, form.withOtherStrata(), review, people, paths)
                    .simulate(simulation, List.of(beliefs), pseudoPeople, Purpose.PSEUDO_PEOPLE);
            series.add(Series.besideTau(Measure.OTHER_STRATA, other.get(0).tau()));
        }
    }

    /** Whether its draws can have any {@link Series}. */
    public boolean hasSeries() {
        return form.bounded() || !comparison.measures().ofRegimes().isEmpty();
    }

    /** Why τ might not be a number, and what to do about it. */
    public String whyUndefined() {
        return form.restricted()
                ? "overlap: restrict left no pseudo-person at any wave, as the propensities of the exposed and the unexposed do not overlap; narrow the study population, or set overlap: all"
                : "τ is not a number: no pseudo-person survives, or a variable is too large to compute with";
    }

    /** The beliefs that a scenario's sums depend on. The others are applied afterwards, so scenarios can share sums. */
    private Sensitivity summed(Sensitivity scenario, OutcomeScale scale) {
        Sensitivity overall = scenario.with(Parameter.SURVIVOR_DIFFERENCE, Parameter.SURVIVOR_DIFFERENCE.neutral())
                .with(Parameter.MONOTONICITY, Parameter.MONOTONICITY.neutral());
        return form.stratified()
                ? scenario
                : paths.leavesConfounding() && scale.linear()
                        ? overall.with(Parameter.UNMEASURED_CONFOUNDING, Parameter.UNMEASURED_CONFOUNDING.neutral())
                        : overall;
    }

    /** Their units come from the outcome's model, which is taken under the reference since that is evaluated anyway. */
    private Departures departures(Simulation simulation, Sensitivity scenario, Law law) {
        return simulation.departures(
                scenario, law.given(simulation.known(comparison.regimes().get(comparison.reference()))));
    }
}

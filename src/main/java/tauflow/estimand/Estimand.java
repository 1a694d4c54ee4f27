package tauflow.estimand;

import java.util.List;
import java.util.function.IntPredicate;
import tauflow.api.Internal;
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
import tauflow.law.Law;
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

/** A question, worked out against a cohort for one outcome. */
@Internal
public record Estimand(Comparison comparison, Form form, Review review, ComparedPeople people, PathStrategy paths) {
    /**
     * Works out an analysis's question for one outcome.
     *
     * @param outcome its place among the cohort's
     * @param binary by place, whether an outcome is 0 or 1
     * @throws UsageException if a setting has no meaning for it
     * @throws DataException if the data hold no contrast
     */
    public static Estimand of(Cohort cohort, Specification asked, int outcome, IntPredicate binary) {
        Specification specification = asked.with(
                asked.sensitivity().of(cohort.wave(0).outcomes().get(outcome).name()));
        Question question = specification.question();
        Onsets onsets = question.ofFirstExposure(cohort.protocol()) ? new Onsets(cohort, specification.onset()) : null;
        Comparison comparison = onsets != null
                ? onsets.comparison(asked.sensitivity())
                : NamedRegimes.comparison(cohort, asked, outcome, binary.test(outcome));
        Form form = Form.of(cohort, specification, comparison);
        // Laid out as if pooled, so that a column is a category only if it is one at every wave.
        Lazy<BlockLayout> layout = new Lazy<>(() -> new BlockLayout(cohort, comparison.lastWave(), binary, true));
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
        return new Estimands(List.of(this))
                .simulate(simulation, List.of(scenarios), pseudoPeople, purpose)
                .get(0);
    }

    /** The draw with the doubly robust correction. */
    public Simulation corrected(Simulation plain, WeightedPeople everyone) {
        return plain.with(Correction.of(plain, comparison, form, paths, everyone));
    }

    /** With the form of strata that the analysis did not choose. */
    Estimand withOtherStrata() {
        return new Estimand(comparison, form.withOtherStrata(), review, people, paths);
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

    /**
     * The sensitivity parameters that a scenario's sums depend on. The others are applied afterwards, so scenarios can
     * share sums.
     */
    Sensitivity summed(Sensitivity scenario, OutcomeScale scale) {
        Sensitivity overall = scenario.with(Parameter.SURVIVOR_DIFFERENCE, Parameter.SURVIVOR_DIFFERENCE.neutral())
                .with(Parameter.MONOTONICITY, Parameter.MONOTONICITY.neutral());
        return form.stratified()
                ? scenario
                : paths.leavesConfounding() && scale.linear()
                        ? overall.with(Parameter.UNMEASURED_CONFOUNDING, Parameter.UNMEASURED_CONFOUNDING.neutral())
                        : overall;
    }

    /** Their units come from the outcome's model, which is taken under the reference since that is evaluated anyway. */
    Departures departures(Simulation simulation, Sensitivity scenario, Law law) {
        return simulation.departures(
                scenario, law.given(simulation.known(comparison.regimes().get(comparison.reference()))));
    }
}

package tauflow.estimator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Checks;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Preset;
import tauflow.causal.Sampling;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.error.DataException;
import tauflow.estimand.Effects;
import tauflow.estimand.Estimand;
import tauflow.estimand.Scenarios;
import tauflow.estimand.checks.ModelChecks;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.estimand.sums.Shifts;
import tauflow.estimand.sums.Simulation;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Lazy;
import tauflow.law.block.Step;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;
import tauflow.planning.Planner;
import tauflow.question.Comparison;
import tauflow.random.Key;
import tauflow.simulator.Purpose;

/**
 * An analysis, ready to run on a cohort: the models to fit, and how a posterior draw of them becomes τ. Thread-safe.
 *
 * <p>{@link #draws()} runs it all in the calling thread, with the pipeline's numbers, bit for bit.
 */
public final class GComputation {
    private final Planner plan;
    private final Lazy<Integer> pseudoPeople = new Lazy<>(this::findPseudoPeople);

    /**
     * @param cohort in canonical order, as one made from a file is, so that no order of rows can change a result
     * @throws UsageException if a setting cannot work with these data
     * @throws DataException if the data hold no contrast
     */
    public GComputation(Cohort cohort, Specification asked) {
        plan = new Planner(cohort, asked);
    }

    /** Every draw, in order of chain and draw, without the model checks. */
    public List<DrawResult> draws() {
        return draws(false, new HashMap<>());
    }

    /**
     * Every draw, in order of chain and draw.
     *
     * @param withChecks whether the draws that the pipeline checks are checked here too
     * @param fitted the chains that other analyses of the cohort have fitted, to which new ones are added
     */
    public List<DrawResult> draws(boolean withChecks, Map<String, List<ModelDraw>> fitted) {
        return new InProcess(this, fitted).draws(withChecks);
    }

    /** With the settings that its preset gave. */
    public Specification specification() {
        return plan.specification;
    }

    @Internal
    public Preset.Applied preset() {
        return plan.preset;
    }

    /** N*. Where that is automatic, the first call runs a pilot chain. */
    public int pseudoPeople() {
        return pseudoPeople.get();
    }

    private int findPseudoPeople() {
        Sampling sampling = plan.specification.sampling();
        if (!sampling.finds(Sampling.Amount.PSEUDO_PEOPLE)) {
            return sampling.pseudoPeople();
        }
        return PseudoPeopleSearch.find(fits(), sampling.pseudoPeople(), (draw, parts, size) -> {
            Simulation simulation = simulation(PseudoPeopleSearch.PILOT, draw, parts);
            return List.of(own(simulation, size, Purpose.PSEUDO_PEOPLE), own(simulation, size, Purpose.REPLICATE));
        });
    }

    /** Each outcome's, under the analysis's own beliefs. */
    private List<Effects> own(Simulation simulation, int size, int purpose) {
        return plan.estimands.simulate(simulation, plan.specification.sensitivity(), size, purpose);
    }

    /** What must be sampled. A posterior draw is the parts of one draw of each, in this order. */
    @Internal
    public List<Fit> fits() {
        return plan.imputation.fits();
    }

    /** The G-computation for one posterior draw, with the model checks if it is one of the draws that get them. */
    @Internal
    public DrawResult simulate(int chain, int draw, List<ModelDraw> parts) {
        return simulate(chain, draw, parts, true);
    }

    DrawResult simulate(int chain, int draw, List<ModelDraw> parts, boolean withChecks) {
        Simulation simulation = simulation(chain, draw, parts);
        List<List<Effects>> effects = plan.estimands.simulate(
                simulation,
                plan.scenarios.stream().map(Scenarios::full).toList(),
                pseudoPeople(),
                Purpose.PSEUDO_PEOPLE);
        if (!effects.stream().allMatch(own -> Double.isFinite(own.get(0).tau()))) {
            throw new DataException(estimand().whyUndefined());
        }
        List<double[]> scenarios = Scenarios.taus(plan.scenarios, plan.estimands, simulation, effects, pseudoPeople());
        List<DrawResult> results = IntStream.range(0, effects.size())
                .mapToObj(k -> {
                    Effects own = effects.get(k).get(0);
                    return new DrawResult(
                            chain,
                            draw,
                            own.tau(),
                            own.meanExposed(),
                            own.meanUnexposed(),
                            own.waves(),
                            own.subgroups(),
                            scenarios.get(k),
                            new TreeMap<>(),
                            new ArrayList<>(own.series()));
                })
                .toList();
        if (withChecks && ModelChecks.due(plan.specification.sampling(), chain, draw)) {
            checkLaw(simulation, parts, results.get(0));
            checkOutcomes(simulation, results);
        }
        return results.get(0).with(results.subList(1, results.size()));
    }

    /** Adds the checks that all outcomes share. */
    private void checkLaw(Simulation simulation, List<ModelDraw> parts, DrawResult result) {
        Map<String, double[]> checks = result.checks();
        if (plan.specification.sampling().finds(Sampling.Amount.PSEUDO_PEOPLE)) {
            checks.put(Checks.PSEUDO_PEOPLE, new double[] {pseudoPeople()});
        }
        checks.put(
                Checks.NATURAL_COURSE,
                plan.naturalCourse
                        .get()
                        .simulate(simulation, estimand().form().attrition().withDropout()));
        ModelChecks.addUsage(plan.models, plan.imputation.models(parts), checks);
        if (result.draw() % plan.specification.sampling().drawsIn(result.chain()) == 0 && checksResiduals()) {
            ModelChecks.addConfounderResiduals(simulation, checks);
        }
        plan.imputation.check(parts, checks);
        estimand().paths().check(simulation, estimand().form(), checks, result.series());
    }

    private void checkOutcomes(Simulation simulation, List<DrawResult> results) {
        List<Effects> again = own(simulation, pseudoPeople(), Purpose.REPLICATE);
        List<List<Series>> otherStrata =
                plan.estimands.otherStrata(simulation, plan.specification.sensitivity(), pseudoPeople());
        for (int k = 0; k < results.size(); k++) {
            DrawResult result = results.get(k);
            Comparison comparison = plan.estimands.all().get(k).comparison();
            Simulation own = simulation.of(comparison.outcome());
            double gap = result.tau() - again.get(k).tau();
            result.checks().put(Checks.NOISE, new double[] {gap * gap / 2});
            if (!own.outcome().binary() && checksResiduals()) {
                comparison
                        .waves()
                        .forEach(wave ->
                                ModelChecks.addResiduals(own, plan.specification.model(), wave, result.checks()));
            }
            result.series().addAll(otherStrata.get(k));
        }
    }

    /** Empirical errors are the residuals themselves, so there is no assumed distribution to check. */
    private boolean checksResiduals() {
        return plan.specification.model().errors() != ModelOptions.Errors.EMPIRICAL;
    }

    private Simulation simulation(int chain, int draw, List<ModelDraw> parts) {
        Key key = Key.of(plan.specification.sampling().seed())
                .and("simulation")
                .and(chain)
                .and(draw);
        Key ofWeights = key.and(Purpose.BASELINE_WEIGHTS);
        List<ModelDraw> fitted = plan.imputation.models(parts);
        Population start = plan.imputation.population(plan.population.get(), parts);
        Simulation plain = simulation(() -> plan.models.law(fitted), start, start.drawWeights(ofWeights, true), key);
        return switch (plan.specification.model().correction()) {
            case NONE -> plain;
            case DOUBLY_ROBUST -> corrected(plain, start.personWeights(ofWeights));
        };
    }

    Simulation corrected(Simulation plain, double[] personWeights) {
        return estimand()
                .corrected(
                        plain,
                        new WeightedPeople(
                                plan.cohort,
                                plan.blanks.riskSets(),
                                plan.observed.get(),
                                plan.subgroups.groups(),
                                personWeights));
    }

    /** A draw's setting for any law, which lets a test put the true one in the place of fitted models. */
    Simulation simulation(Supplier<Law> law, double[] baselineWeights, Key key) {
        return simulation(law, plan.population.get(), baselineWeights, key);
    }

    private Simulation simulation(Supplier<Law> law, Population start, double[] baselineWeights, Key key) {
        return new Simulation(
                plan.simulator,
                plan.layout.of(Step.OUTCOME).get(estimand().comparison().outcome()),
                start,
                plan.observed.get(),
                plan.subgroups.groups(),
                law.get(),
                law,
                baselineWeights,
                key,
                Shifts.NONE);
    }

    Estimand estimand() {
        return plan.estimands.main();
    }

    BlockLayout layout() {
        return plan.layout;
    }

    /** What a reader of the results needs to know of the analysis. It holds nothing about one person. */
    public Outline outline() {

        return plan.outline();
    }

    /** Whether its draws can have any {@link Series}. */
    @Internal
    public boolean hasSeries() {
        return estimand().hasSeries();
    }

    /** What the analyst should know before trusting the result. */
    public List<String> warnings() {
        return plan.warnings();
    }
}

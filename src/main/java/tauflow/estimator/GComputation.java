package tauflow.estimator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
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
import tauflow.estimand.checks.ModelChecks;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.estimand.sums.Shifts;
import tauflow.estimand.sums.Simulation;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Lazy;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;
import tauflow.planning.Planner;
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

    /** Under the analysis's own beliefs. */
    private Effects own(Simulation simulation, int size, int purpose) {
        return plan.estimand
                .simulate(simulation, List.of(plan.specification.sensitivity()), size, purpose)
                .get(0);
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
        List<Effects> effects =
                plan.estimand.simulate(simulation, plan.scenarios.full(), pseudoPeople(), Purpose.PSEUDO_PEOPLE);
        Effects main = effects.get(0);
        if (!Double.isFinite(main.tau())) {
            throw new DataException(plan.estimand.whyUndefined());
        }
        Map<String, double[]> checks = new TreeMap<>();
        List<Series> series = new ArrayList<>(main.series());

        if (withChecks && ModelChecks.due(plan.specification.sampling(), chain, draw)) {
            check(simulation, plan.imputation.models(parts), main.tau(), checks);
            if (draw % plan.specification.sampling().drawsIn(chain) == 0 && checksResiduals()) {
                ModelChecks.addConfounderResiduals(simulation, checks);
            }
            plan.imputation.check(parts, checks);
            plan.estimand.check(simulation, plan.specification.sensitivity(), pseudoPeople(), checks, series);
        }
        return new DrawResult(
                chain,
                draw,
                main.tau(),
                main.meanExposed(),
                main.meanUnexposed(),
                main.waves(),
                main.subgroups(),
                plan.scenarios.taus(plan.estimand, simulation, effects, pseudoPeople()),
                checks,
                series);
    }

    private void check(Simulation simulation, List<ModelDraw> parts, double tau, Map<String, double[]> checks) {
        double again = own(simulation, pseudoPeople(), Purpose.REPLICATE).tau();
        if (plan.specification.sampling().finds(Sampling.Amount.PSEUDO_PEOPLE)) {
            checks.put(Checks.PSEUDO_PEOPLE, new double[] {pseudoPeople()});
        }
        checks.put(Checks.NOISE, new double[] {(tau - again) * (tau - again) / 2});
        checks.put(
                Checks.NATURAL_COURSE,
                plan.naturalCourse
                        .get()
                        .simulate(simulation, plan.estimand.form().attrition().withDropout()));
        ModelChecks.addUsage(plan.models, parts, checks);
        for (Outline.Contrast contrast :
                !simulation.outcome().binary() && checksResiduals() ? plan.contrasts : List.<Outline.Contrast>of()) {
            ModelChecks.addResiduals(simulation, plan.specification.model(), contrast.wave(), checks);
        }
    }

    /** Empirical errors are the residuals themselves, so there is no assumed shape to hold those against. */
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
        return plan.estimand.corrected(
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
        return plan.estimand;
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
        return plan.estimand.hasSeries();
    }

    /** What the analyst should know before trusting the result. */
    public List<String> warnings() {
        return plan.warnings();
    }
}

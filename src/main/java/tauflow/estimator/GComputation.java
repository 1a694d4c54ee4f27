package tauflow.estimator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.Checks;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Preset;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.ExactTimes;
import tauflow.error.DataException;
import tauflow.estimand.Effects;
import tauflow.estimand.Estimand;
import tauflow.estimand.Scenarios;
import tauflow.estimand.checks.ConfounderBenchmarks;
import tauflow.estimand.checks.ModelChecks;
import tauflow.estimand.checks.NaturalCourse;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.estimand.sums.Shifts;
import tauflow.estimand.sums.Simulation;
import tauflow.law.Blanks;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Lazy;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.law.fit.Fit;
import tauflow.law.fit.ModelTable;
import tauflow.law.fit.Modifiers;
import tauflow.law.fit.Scope;
import tauflow.law.impute.Imputation;
import tauflow.model.Link;
import tauflow.model.ModelDraw;
import tauflow.question.Comparison;
import tauflow.question.Subgroups;
import tauflow.random.Key;
import tauflow.simulator.Purpose;
import tauflow.simulator.Simulator;

/**
 * An analysis, ready to run on a cohort: the models to fit, and how a posterior draw of them becomes τ. Thread-safe.
 *
 * <p>{@link #draws()} runs it all in the calling thread, with the pipeline's numbers, bit for bit.
 */
public final class GComputation {
    private final Cohort cohort;
    private final Specification specification;
    private final Preset.Applied preset;
    private final Estimand estimand;
    private final Comparison comparison;
    private final Variable outcome;
    private final Subgroups subgroups;
    private final Scope scope;
    private final ModelTable models;
    private final Blanks blanks;
    private final Imputation imputation;
    private final Simulator simulator;
    private final Scenarios scenarios;
    private final boolean dirichlet;
    private final List<Outline.Contrast> contrasts;
    private final Outline.@Nullable Regimes regimes;
    private final Lazy<Population> population;
    private final Lazy<ObservedPeople> observed;

    private final Lazy<Integer> pseudoPeople;
    private final Lazy<NaturalCourse> naturalCourse;
    private final Lazy<List<Outline.Benchmark>> benchmarks;

    /**
     * @param cohort in canonical order, as one made from a file is, so that no order of rows can change a result
     * @throws UsageException if a setting cannot work with these data
     * @throws DataException if the data hold no contrast
     */
    public GComputation(Cohort cohort, Specification asked) {
        this.cohort = cohort;
        boolean binaryOutcome = Screening.binaryOutcome(cohort, asked.model());
        Screening.refuseImpossible(cohort, asked, binaryOutcome);
        estimand = Estimand.of(cohort, asked, binaryOutcome);
        comparison = estimand.comparison();
        contrasts = estimand.people().contrasts();
        regimes = estimand.people().regimes();
        boolean pooled = Pooling.pools(cohort, asked.model(), comparison);
        BlockLayout layout = new BlockLayout(cohort, comparison.lastWave(), any -> binaryOutcome, pooled);
        outcome = layout.sole(Step.OUTCOME);
        // The published method knows death only to the wave.
        boolean timed = asked.model().preset().name() != Preset.Name.PAPER;
        blanks = new Blanks(cohort, layout, new RiskSets(cohort, timed ? cohort.times() : ExactTimes.NONE));
        Presets presets = new Presets(cohort, asked, estimand, blanks);
        specification = presets.settled();
        preset = presets.applied();
        ModelOptions options = specification.model();
        Screening.refuseCorrection(options, Screening.correctionObstacle(estimand, blanks));
        subgroups = Subgroups.of(cohort, layout, specification, estimand.people());
        BlankScreening.refuseImpossible(cohort, options, blanks, subgroups);
        dirichlet = Population.dirichlet(cohort, options.baseline());
        Modifiers modifiers = options.outcome().builtForTheEffect()
                ? Modifiers.of(cohort, layout, subgroups.large(), !dirichlet)
                : Modifiers.NONE;
        Predicate<Step> inRows = step -> !dirichlet && (comparison.from() > 0 || layout.precedes(step, Step.EXPOSURE));
        scope = new Scope(
                layout.steps(0).stream().filter(inRows.negate()).toList(),
                pooled ? Pooling.history(options) : 0,
                estimand.people()::arms);
        models = new ModelTable(cohort, layout, blanks, specification, modifiers, scope);
        Link link = options.family() == ModelOptions.Family.BART ? Link.PROBIT : Link.LOGIT;
        simulator = new Simulator(layout, link, List.of(comparison.vocabulary()), comparison.from(), scope.waveZero());
        scenarios = new Scenarios(specification, simulator.typicalSd(outcome), estimand);
        List<Field> given = Stream.of(
                        layout.baseline().stream(),
                        layout.steps(0).stream()
                                .filter(inRows)
                                .flatMap(step -> layout.at(0, step).stream())
                                .filter(layout::measured),
                        modifiers.derived().stream().filter(field -> !dirichlet))
                .flatMap(Function.identity())
                .toList();
        imputation = new Imputation(blanks, models, layout, given, specification.sampling());
        population = new Lazy<>(() -> new Population(cohort, given, subgroups.large(), dirichlet));
        observed = new Lazy<>(() ->
                new ObservedPeople(cohort, layout, modifiers.appendTo(models.propensities()), blanks::completeThrough));

        pseudoPeople = new Lazy<>(this::findPseudoPeople);
        naturalCourse = new Lazy<>(() -> new NaturalCourse(cohort, layout, blanks.riskSets()));
        benchmarks = new Lazy<>(() -> findBenchmarks(binaryOutcome ? link : null));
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
        return specification;
    }

    @Internal
    public Preset.Applied preset() {
        return preset;
    }

    /** N*. Where that is automatic, the first call runs a pilot chain. */
    public int pseudoPeople() {
        return pseudoPeople.get();
    }

    private int findPseudoPeople() {
        Sampling sampling = specification.sampling();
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
        return estimand.simulate(simulation, List.of(specification.sensitivity()), size, purpose)
                .get(0);
    }

    /** What must be sampled. A posterior draw is the parts of one draw of each, in this order. */
    @Internal
    public List<Fit> fits() {
        return imputation.fits();
    }

    /** The G-computation for one posterior draw, with the model checks if it is one of the draws that get them. */
    @Internal
    public DrawResult simulate(int chain, int draw, List<ModelDraw> parts) {
        return simulate(chain, draw, parts, true);
    }

    DrawResult simulate(int chain, int draw, List<ModelDraw> parts, boolean withChecks) {
        Simulation simulation = simulation(chain, draw, parts);
        List<Effects> effects = estimand.simulate(simulation, scenarios.full(), pseudoPeople(), Purpose.PSEUDO_PEOPLE);
        Effects main = effects.get(0);
        if (!Double.isFinite(main.tau())) {
            throw new DataException(estimand.whyUndefined());
        }
        Map<String, double[]> checks = new TreeMap<>();
        List<Series> series = new ArrayList<>(main.series());

        if (withChecks && ModelChecks.due(specification.sampling(), chain, draw)) {
            check(simulation, imputation.models(parts), main.tau(), checks);
            if (draw % specification.sampling().drawsIn(chain) == 0 && checksResiduals()) {
                ModelChecks.addConfounderResiduals(simulation, checks);
            }
            imputation.check(parts, checks);
            estimand.check(simulation, specification.sensitivity(), pseudoPeople(), checks, series);
        }
        return new DrawResult(
                chain,
                draw,
                main.tau(),
                main.meanExposed(),
                main.meanUnexposed(),
                main.waves(),
                main.subgroups(),
                scenarios.taus(estimand, simulation, effects, pseudoPeople()),
                checks,
                series);
    }

    private void check(Simulation simulation, List<ModelDraw> parts, double tau, Map<String, double[]> checks) {
        double again = own(simulation, pseudoPeople(), Purpose.REPLICATE).tau();
        if (specification.sampling().finds(Sampling.Amount.PSEUDO_PEOPLE)) {
            checks.put(Checks.PSEUDO_PEOPLE, new double[] {pseudoPeople()});
        }
        checks.put(Checks.NOISE, new double[] {(tau - again) * (tau - again) / 2});
        checks.put(
                Checks.NATURAL_COURSE,
                naturalCourse
                        .get()
                        .simulate(simulation, estimand.form().attrition().withDropout()));
        ModelChecks.addUsage(models, parts, checks);
        for (Outline.Contrast contrast :
                !outcome.binary() && checksResiduals() ? contrasts : List.<Outline.Contrast>of()) {
            ModelChecks.addResiduals(simulation, specification.model(), contrast.wave(), checks);
        }
    }

    /** Empirical errors are the residuals themselves, so there is no assumed shape to hold those against. */
    private boolean checksResiduals() {
        return specification.model().errors() != ModelOptions.Errors.EMPIRICAL;
    }

    private Simulation simulation(int chain, int draw, List<ModelDraw> parts) {
        Key key = Key.of(specification.sampling().seed())
                .and("simulation")
                .and(chain)
                .and(draw);
        Key ofWeights = key.and(Purpose.BASELINE_WEIGHTS);
        List<ModelDraw> fitted = imputation.models(parts);
        Population start = imputation.population(population.get(), parts);
        Simulation plain = simulation(() -> models.law(fitted), start, start.drawWeights(ofWeights, true), key);
        return switch (specification.model().correction()) {
            case NONE -> plain;
            case DOUBLY_ROBUST -> corrected(plain, start.personWeights(ofWeights));
        };
    }

    Simulation corrected(Simulation plain, double[] personWeights) {
        return estimand.corrected(
                plain,
                new WeightedPeople(cohort, blanks.riskSets(), observed.get(), subgroups.groups(), personWeights));
    }

    /** A draw's setting for any law, which lets a test put the true one in the place of fitted models. */
    Simulation simulation(Supplier<Law> law, double[] baselineWeights, Key key) {
        return simulation(law, population.get(), baselineWeights, key);
    }

    private Simulation simulation(Supplier<Law> law, Population start, double[] baselineWeights, Key key) {
        return new Simulation(
                simulator,
                start,
                observed.get(),
                subgroups.groups(),
                law.get(),
                law,
                baselineWeights,
                key,
                Shifts.NONE);
    }

    Estimand estimand() {
        return estimand;
    }

    BlockLayout layout() {
        return simulator.layout();
    }

    /** What a reader of the results needs to know of the analysis. It holds nothing about one person. */
    public Outline outline() {

        return new Outline(
                cohort.wave(0).exposure().name(),
                outcome.name(),
                outcome.binary() && !outcome.name().isEmpty(),
                dirichlet ? "dirichlet" : "bootstrap",
                Population.weighted(cohort.weights()),
                contrasts,
                subgroups.groups().stream()
                        .map(band -> new Outline.Subgroup(band.name(), band.label(), band.people()))
                        .toList(),
                scenarios.labels(),
                models.outline(),
                naturalCourse.get().observed(),
                scope.pooledHistory() == ModelOptions.WHOLE_HISTORY ? comparison.lastWave() : scope.pooledHistory(),
                regimes,
                hasSeries(),
                benchmarks.get(),
                imputation.outline(),
                plan());
    }

    private AnalysisPlan plan() {
        ModelOptions options = specification.model();
        int history = scope.pooledHistory() > 0
                ? scope.pooledHistory()
                : options.history().orElse(0);
        return new AnalysisPlan(
                PlannedComparison.of(
                        regimes, contrasts, specification.question(), specification.onset(), specification.overlap()),
                models.planned(),
                options.trees(),
                AnalysisPlan.PredictorPrior.valueOf(options.splitPrior().name()),
                options.degreesOfFreedom(),
                history == ModelOptions.WHOLE_HISTORY ? 0 : history,
                models.planned().stream().anyMatch(model -> model.pooled() && model.fitted())
                        ? Pooling.reason(options, comparison.lastWave())
                        : null,
                !models.propensities().isEmpty(),
                blanks.riskSets().timed(),
                options.correction() == ModelOptions.Correction.DOUBLY_ROBUST,
                models.modifiers());
    }

    /** Whether its draws can have any {@link Series}. */
    @Internal
    public boolean hasSeries() {
        return estimand.hasSeries();
    }

    private List<Outline.Benchmark> findBenchmarks(@Nullable Link link) {
        if (!specification.sensitivityAnalysis()
                || !estimand.review().allows(Sensitivity.Parameter.UNMEASURED_CONFOUNDING)) {
            return List.of();
        }

        List<Integer> waves = comparison.averagesWaves() ? comparison.partings() : comparison.setWaves();
        return ConfounderBenchmarks.of(
                cohort, waves.stream().mapToInt(wave -> wave).toArray(), comparison.averagesWaves(), link);
    }

    /** What the analyst should know before trusting the result. */
    public List<String> warnings() {
        return Stream.of(
                        estimand.review().warnings(estimand.people()),
                        Screening.ofModels(cohort, specification.model(), models, estimand, outcome),
                        Pooling.warnings(specification.model(), scope.pooledHistory() > 0, comparison.lastWave()),
                        subgroups.notes(),
                        DropoutScreening.warnings(cohort, specification),
                        comparison.averagesWaves()
                                ? List.<String>of()
                                : DropoutScreening.ofCoarseWaves(cohort, blanks.riskSets(), comparison.lastWave()),
                        Screening.ofShrinkage(cohort, specification.model(), subgroups, estimand))
                .flatMap(List::stream)
                .toList();
    }
}

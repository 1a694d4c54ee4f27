package tauflow.causal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import tauflow.cohort.Cohort;
import tauflow.error.DataException;
import tauflow.model.Likelihood;
import tauflow.model.Link;
import tauflow.model.ModelDraw;
import tauflow.random.Key;
import tauflow.random.Pool;

/** An analysis, ready to run on a cohort: the models to fit, and how to turn a draw of them into τ. Thread-safe. */
public final class Plan {
    private final Cohort cohort;
    private final Specification specification;
    private final Contrasts contrasts;
    private final boolean binaryOutcome;
    private final Layout layout;
    private final Subgroups subgroups;
    private final Models models;
    private final OutcomeScale scale;
    private final Estimand estimand;
    private final double[] outcomeSd;
    private final Scenarios scenarios;
    private final Lazy<Population> population;
    private final Lazy<ObservedPeople> observed;
    private final Lazy<NaturalCourse> naturalCourse;
    private final Map<Prior, Pool> pools = new ConcurrentHashMap<>();

    /**
     * @param cohort in canonical order, for results that do not depend on the order of a file's rows
     * @throws UsageException if a setting cannot work with these data
     * @throws DataException if the data hold no contrast
     */
    public Plan(Cohort cohort, Specification specification) {
        this.cohort = cohort;
        this.specification = specification;
        ModelOptions options = specification.model();
        contrasts = Contrasts.of(cohort, specification.onset());
        binaryOutcome = Review.binaryOutcome(cohort, options);
        Review.refuseImpossible(cohort, specification, binaryOutcome);
        layout = new Layout(cohort, contrasts.last(), binaryOutcome);
        subgroups = Subgroups.of(cohort, layout, specification, contrasts);
        boolean dirichlet = Population.dirichlet(cohort, options.baseline());
        Modifiers modifiers = options.outcome() == ModelOptions.Outcome.EFFECT_FOREST
                ? Modifiers.of(cohort, layout, subgroups, !dirichlet)
                : Modifiers.NONE;
        models =
                new Models(cohort, layout, specification, modifiers, outcomeLikelihood(), dirichlet ? 0 : 1, contrasts);
        scale = binaryOutcome
                ? new OutcomeScale.Binary(options.family() == ModelOptions.Family.BART ? Link.PROBIT : Link.LOGIT)
                : new OutcomeScale.Continuous();
        estimand = specification.onset().isPresent()
                ? new Estimand.Lasting(specification.onset().getAsInt(), contrasts)
                : new Estimand.FirstExposure(contrasts);
        outcomeSd = IntStream.rangeClosed(0, contrasts.last())
                .mapToDouble(wave -> binaryOutcome
                        ? 1
                        : Moments.of(cohort.wave(wave).outcome().values()).sd())
                .toArray();
        scenarios = new Scenarios(
                specification,
                twoFigures(Arrays.stream(outcomeSd).skip(1).average().orElseThrow()),
                !Review.dropoutUnknown(cohort));
        population = new Lazy<>(() -> new Population(cohort, layout, subgroups, modifiers, dirichlet));
        observed = new Lazy<>(() -> new ObservedPeople(cohort, layout, modifiers, contrasts.last()));
        naturalCourse = new Lazy<>(() -> new NaturalCourse(cohort, layout, contrasts.last()));
    }

    private static double twoFigures(double value) {
        return new BigDecimal(value).round(new MathContext(2)).doubleValue();
    }

    /** The models to fit. A posterior draw is one draw of each, in this order. */
    public List<Regression> regressions() {
        return Collections.unmodifiableList(models.regressions());
    }

    public Specification specification() {
        return specification;
    }

    /** The G-computation for one posterior draw, with the model checks if it is one of the draws that get them. */
    public DrawResult simulate(int chain, int draw, List<ModelDraw> models) {
        return simulate(chain, draw, models, Checks.due(specification.sampling(), chain, draw));
    }

    DrawResult simulate(int chain, int draw, List<ModelDraw> draws, boolean checked) {
        Key key = Key.of(specification.sampling().seed())
                .and("simulation")
                .and(chain)
                .and(draw);
        double[] weights = population().drawWeights(key.and(Purpose.BASELINE_WEIGHTS), true);
        Simulation simulation = new Simulation(this, () -> laws(draws), weights, key);
        List<Simulation.Outcome> outcomes =
                simulation.run(scenarios.full(), specification.sampling().pseudoPeople(), Purpose.PSEUDO_PEOPLE);
        Simulation.Outcome main = outcomes.get(0);
        List<WaveResult> waves = main.waves();
        double tau = Tally.pool(waves, WaveResult::effect);
        if (!Double.isFinite(tau)) {
            throw new DataException(
                    specification.overlap() == Specification.Overlap.RESTRICT
                            ? "overlap: restrict left no pseudo-person at any wave, as the propensities of the exposed and the unexposed do not overlap; narrow the study population, or set overlap: all"
                            : "τ is not a number: no pseudo-person survives, or a variable is too large to compute with");
        }
        return new DrawResult(
                chain,
                draw,
                tau,
                Tally.pool(waves, WaveResult::meanExposed),
                Tally.pool(waves, WaveResult::meanUnexposed),
                waves,
                IntStream.range(0, subgroups.groups().size())
                        .mapToDouble(main::tau)
                        .toArray(),
                scenarios.taus(simulation, outcomes),
                checked ? Checks.of(this, simulation, draws, tau, key) : Map.of());
    }

    private Function<Regime, Law> laws(List<ModelDraw> draws) {
        Map<Regime, Law> laws = new HashMap<>();
        return regime -> laws.computeIfAbsent(regime, r -> new FittedLaw(this, draws, r));
    }

    /** What a reader of the results needs to know of the plan. It holds nothing about one person. */
    public Outline outline() {
        return new Outline(
                cohort.wave(0).exposure().name(),
                cohort.wave(0).outcome().name(),
                binaryOutcome,
                Population.dirichlet(cohort, specification.model().baseline()) ? "dirichlet" : "bootstrap",
                Population.weighted(cohort.weights()),
                contrasts.waves().stream()
                        .map(j -> new Outline.Contrast(
                                j,
                                Contrasts.exposed(cohort, specification.onset().orElse(j), j),
                                Contrasts.unexposed(cohort, j),
                                cohort.where(cohort.wave(j)::seen).length))
                        .toList(),
                subgroups.groups().stream()
                        .map(g -> new Outline.Subgroup(g.name(), g.band().label(), g.people()))
                        .toList(),
                scenarios.labels(),
                models.regressions().stream()
                        .map(Regression::question)
                        .map(q -> new Outline.Fit(
                                q.label(),
                                q.wave(),
                                q.people().length,
                                q.predictors().stream().map(Field::label).toList()))
                        .toList(),
                naturalCourse().observed());
    }

    /** What the analyst should know before trusting the result. */
    public List<String> warnings() {
        return Review.warnings(this);
    }

    private Likelihood outcomeLikelihood() {
        ModelOptions options = specification.model();
        if (binaryOutcome) {
            return Likelihood.BINARY;
        }
        return options.errors() == ModelOptions.Errors.T
                ? Likelihood.student(options.degreesOfFreedom())
                : Likelihood.NORMAL;
    }

    /** The waves at which exposure begins in one regime and not the other. */
    List<Integer> partingWaves() {
        return specification.onset().isPresent() ? List.of(specification.onset().getAsInt()) : contrasts.waves();
    }

    Cohort cohort() {
        return cohort;
    }

    Contrasts contrasts() {
        return contrasts;
    }

    /** The last wave that is simulated: later ones have no contrast. */
    int lastWave() {
        return contrasts.last();
    }

    boolean binaryOutcome() {
        return binaryOutcome;
    }

    Layout layout() {
        return layout;
    }

    Subgroups subgroups() {
        return subgroups;
    }

    Models models() {
        return models;
    }

    OutcomeScale scale() {
        return scale;
    }

    Estimand estimand() {
        return estimand;
    }

    double outcomeSd(int wave) {
        return outcomeSd[wave];
    }

    Population population() {
        return population.get();
    }

    ObservedPeople observed() {
        return observed.get();
    }

    NaturalCourse naturalCourse() {
        return naturalCourse.get();
    }

    Pool pool(Prior prior) {
        return pools.computeIfAbsent(prior, p -> Pool.of(p::quantile));
    }
}

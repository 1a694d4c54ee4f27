package tauflow.planning;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Preset;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.ExactTimes;
import tauflow.estimand.Estimand;
import tauflow.estimand.Scenarios;
import tauflow.estimand.checks.ConfounderBenchmarks;
import tauflow.estimand.checks.NaturalCourse;
import tauflow.law.Blanks;
import tauflow.law.Population;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Lazy;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.law.fit.ModelTable;
import tauflow.law.fit.Modifiers;
import tauflow.law.fit.Scope;
import tauflow.law.impute.Imputation;
import tauflow.model.Link;
import tauflow.question.Comparison;
import tauflow.question.Subgroups;
import tauflow.simulator.Simulator;

/** Makes every decision about one analysis of a cohort, once and before anything is fitted. Thread-safe. */
@Internal
public final class Planner {
    public final Cohort cohort;
    /** With the settings that its preset gave. */
    public final Specification specification;

    public final Preset.Applied preset;
    public final Estimand estimand;
    public final Subgroups subgroups;
    public final BlockLayout layout;
    public final Blanks blanks;
    public final ModelTable models;
    public final Imputation imputation;
    public final Simulator simulator;
    public final Scenarios scenarios;
    public final List<Outline.Contrast> contrasts;
    public final Lazy<Population> population;
    public final Lazy<ObservedPeople> observed;
    public final Lazy<NaturalCourse> naturalCourse;

    private final Comparison comparison;
    private final Variable outcome;
    private final Scope scope;
    private final boolean dirichlet;
    private final Outline.@Nullable Regimes regimes;
    private final Lazy<List<Outline.Benchmark>> benchmarks;

    public Planner(Cohort cohort, Specification asked) {
        this.cohort = cohort;
        boolean binaryOutcome = Screening.binaryOutcome(cohort, asked.model());
        Screening.refuseImpossible(cohort, asked, binaryOutcome);
        estimand = Estimand.of(cohort, asked, binaryOutcome);
        comparison = estimand.comparison();
        contrasts = estimand.people().contrasts();
        regimes = estimand.people().regimes();
        boolean pooled = Pooling.pools(cohort, asked.model(), comparison);
        layout = new BlockLayout(cohort, comparison.lastWave(), any -> binaryOutcome, pooled);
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
        naturalCourse = new Lazy<>(() -> new NaturalCourse(cohort, layout, blanks.riskSets()));
        benchmarks = new Lazy<>(() -> findBenchmarks(binaryOutcome ? link : null));
    }

    /** The decisions as they are stored. */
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
                estimand.hasSeries(),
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

    private List<Outline.Benchmark> findBenchmarks(@Nullable Link link) {
        if (!specification.sensitivityAnalysis()
                || !estimand.review().allows(Sensitivity.Parameter.UNMEASURED_CONFOUNDING)) {
            return List.of();
        }

        List<Integer> waves = comparison.averagesWaves() ? comparison.partings() : comparison.setWaves();
        return ConfounderBenchmarks.of(
                cohort, waves.stream().mapToInt(wave -> wave).toArray(), comparison.averagesWaves(), link);
    }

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

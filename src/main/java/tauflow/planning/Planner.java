package tauflow.planning;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.AnalysisPlan;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.PlannedComparison;
import tauflow.causal.Preset;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.ExactTimes;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.estimand.Estimand;
import tauflow.estimand.Estimands;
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
import tauflow.question.RegimeVocabulary;
import tauflow.question.Settable;
import tauflow.question.Subgroups;
import tauflow.simulator.Simulator;

/** Makes every decision about one analysis of a cohort, once and before anything is fitted. Thread-safe. */
@Internal
public final class Planner {
    public final Cohort cohort;
    /** With the settings that its preset gave. */
    public final Specification specification;

    public final Preset.Applied preset;
    public final Estimands estimands;
    public final Subgroups subgroups;
    public final BlockLayout layout;
    public final Blanks blanks;
    public final ModelTable models;
    public final Imputation imputation;
    public final Simulator simulator;
    /** In the order of the estimands. */
    public final List<Scenarios> scenarios;

    public final Lazy<Population> population;
    public final Lazy<ObservedPeople> observed;
    public final Lazy<NaturalCourse> naturalCourse;

    private final Comparison comparison;

    private final Scope scope;
    private final boolean dirichlet;
    private final Link link;
    private final Lazy<Outline> outline = new Lazy<>(this::makeOutline);

    public Planner(Cohort cohort, Specification asked) {
        this.cohort = cohort;
        List<Boolean> binary = IntStream.range(0, cohort.wave(0).outcomes().size())
                .mapToObj(place -> Screening.binaryOutcome(cohort, place, asked.model()))
                .toList();
        Screening.refuseImpossible(cohort, asked, !binary.contains(false));
        estimands = new Estimands(outcomes(cohort, asked.question())
                .mapToObj(place -> Estimand.of(cohort, asked, place, binary::get))
                .toList());
        Estimand estimand = estimands.longest();
        comparison = estimand.comparison();
        boolean pooled = Pooling.pools(cohort, asked.model(), comparison);
        layout = new BlockLayout(cohort, comparison.lastWave(), binary::get, pooled);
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
        Predicate<Step> history = step -> comparison.precedesRegimes(step, cohort.protocol());
        Predicate<Step> inRows = history.and(step -> !dirichlet);
        scope = new Scope(
                layout.steps(0).stream().filter(inRows.negate()).toList(),
                pooled ? Pooling.history(options) : 0,
                estimand.people()::arms);
        models = new ModelTable(cohort, layout, blanks, specification, modifiers, scope);
        link = options.family() == ModelOptions.Family.BART ? Link.PROBIT : Link.LOGIT;
        simulator = new Simulator(
                layout,
                link,
                comparison.settable().stream()
                        .map(Settable::vocabulary)
                        .collect(Collectors.toMap(RegimeVocabulary::column, words -> words)),
                comparison.from(),
                scope.waveZero(),
                scope.waveZero().stream().filter(history).toList());
        scenarios = estimands.all().stream()
                .map(one -> new Scenarios(cohort, specification, simulator.typicalSd(outcome(one)), one))
                .toList();
        List<Field> given = Stream.of(
                        layout.baseline().stream(),
                        layout.steps(0).stream()
                                .filter(inRows)
                                .flatMap(step -> layout.at(0, step).stream())
                                .filter(layout::measured),
                        modifiers.derived().stream().filter(field -> !dirichlet),
                        layout.carried().stream())
                .flatMap(Function.identity())
                .toList();
        imputation = new Imputation(blanks, models, layout, given, specification.sampling());
        population = new Lazy<>(() -> new Population(cohort, given, subgroups.large(), dirichlet));
        observed = new Lazy<>(() -> new ObservedPeople(
                cohort,
                layout,
                Stream.concat(modifiers.appendTo(models.propensities()).stream(), layout.carried().stream())
                        .toList(),
                blanks::completeThrough));
        naturalCourse = new Lazy<>(() -> new NaturalCourse(cohort, layout, blanks.riskSets()));
    }

    /** The outcomes' indices, starting with the one that τ describes. */
    private static IntStream outcomes(Cohort cohort, Question question) {
        List<Column> outcomes = cohort.wave(0).outcomes();
        String named = question.outcome();
        int main = named == null
                ? outcomes.size() - 1
                : IntStream.range(0, outcomes.size())
                        .filter(place ->
                                Template.names(named, outcomes.get(place).name()))
                        .findFirst()
                        .orElseThrow(() -> new UsageException(
                                "estimand.outcome: " + Text.quote(named) + " is not one of the outcomes"));
        return IntStream.concat(
                IntStream.of(main), IntStream.range(0, outcomes.size()).filter(place -> place != main));
    }

    private Variable outcome(Estimand estimand) {
        return layout.of(Step.OUTCOME).get(estimand.comparison().outcome());
    }

    /** The decisions as they are stored. */
    public Outline outline() {
        return outline.get();
    }

    private Outline makeOutline() {
        Estimand main = estimands.main();
        Variable outcome = outcome(main);
        return new Outline(
                comparison.vocabulary().column(),
                outcome.name(),
                outcome.binary() && !outcome.name().isEmpty(),
                dirichlet ? "dirichlet" : "bootstrap",
                Population.weighted(cohort.weights()),
                main.people().contrasts(),
                subgroups.groups().stream()
                        .map(band -> new Outline.Subgroup(band.name(), band.label(), band.people()))
                        .toList(),
                scenarios.get(0).labels(),
                models.outline(),
                naturalCourse.get().observed(),
                scope.pooledHistory() == ModelOptions.WHOLE_HISTORY ? comparison.lastWave() : scope.pooledHistory(),
                main.people().regimes(),
                main.hasSeries(),
                benchmarks(main),
                imputation.outline(),
                plan(),
                IntStream.range(1, scenarios.size())
                        .mapToObj(this::otherOutcome)
                        .toList());
    }

    private Outline.OtherOutcome otherOutcome(int index) {
        Estimand other = estimands.all().get(index);
        return new Outline.OtherOutcome(
                outcome(other).name(),
                outcome(other).binary(),
                other.people().contrasts(),
                scenarios.get(index).labels(),
                requireNonNull(other.people().regimes()),
                benchmarks(other),
                planned(other));
    }

    private PlannedComparison planned(Estimand estimand) {
        return PlannedComparison.of(
                estimand.people().regimes(),
                estimand.people().contrasts(),
                specification.question(),
                specification.onset(),
                specification.overlap());
    }

    private AnalysisPlan plan() {
        ModelOptions options = specification.model();
        int history = scope.pooledHistory() > 0
                ? scope.pooledHistory()
                : options.history().orElse(0);
        return new AnalysisPlan(
                planned(estimands.main()),
                models.planned(),
                options.trees(),
                AnalysisPlan.PredictorPrior.valueOf(options.splitPrior().name()),
                options.degreesOfFreedom(),
                history == ModelOptions.WHOLE_HISTORY ? 0 : history,
                models.planned().stream().anyMatch(model -> model.pooled() && model.fitted())
                        ? Pooling.reason(cohort, options, comparison.lastWave())
                        : null,
                !models.propensities().isEmpty(),
                blanks.riskSets().timed(),
                options.correction() == ModelOptions.Correction.DOUBLY_ROBUST,
                models.modifiers(),
                cohort.clustered() ? cohort.clustersWith(person -> true) : 0,
                cohort.lateEntry());
    }

    private List<Outline.Benchmark> benchmarks(Estimand estimand) {
        Comparison comparison = estimand.comparison();
        if (!specification.sensitivityAnalysis()
                || !estimand.review().allows(Sensitivity.Parameter.UNMEASURED_CONFOUNDING)) {
            return List.of();
        }

        List<Integer> waves = comparison.averagesWaves() ? comparison.partings() : comparison.setWaves();
        return ConfounderBenchmarks.of(
                cohort,
                comparison.outcome(),
                waves.stream().mapToInt(wave -> wave).toArray(),
                comparison.averagesWaves(),
                outcome(estimand).binary() ? link : null);
    }

    /** The outcomes' warnings. One that applies to only some outcomes names them. */
    private List<String> ofOutcomes() {
        List<List<String>> each = estimands.all().stream()
                .map(one -> Stream.concat(
                                one.review().warnings(one.people()).stream(),
                                Screening.ofModels(cohort, specification.model(), models, one, outcome(one)).stream())
                        .toList())
                .toList();
        return IntStream.range(0, each.size())
                .boxed()
                .flatMap(k -> each.get(k).stream()
                        .map(warning -> each.stream().allMatch(own -> own.contains(warning))
                                ? warning
                                : "for "
                                        + Text.brief(Template.readable(
                                                outcome(estimands.all().get(k)).name())) + ", " + warning))
                .distinct()
                .toList();
    }

    public List<String> warnings() {
        Estimand estimand = estimands.main();
        return Stream.of(
                        ofOutcomes(),
                        ClusterScreening.warnings(cohort, estimand, scope.pooledHistory() > 0),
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

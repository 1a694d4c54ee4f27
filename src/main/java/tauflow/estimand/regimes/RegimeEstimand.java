package tauflow.estimand.regimes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Outline;
import tauflow.causal.Preset;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Status;
import tauflow.estimand.Effects;
import tauflow.estimand.Estimand;
import tauflow.estimand.Simulation;
import tauflow.estimand.correction.Shifts;
import tauflow.estimand.correction.WeightedPeople;
import tauflow.estimand.survivors.Strata;
import tauflow.law.Population;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Step;
import tauflow.law.fit.Scope;
import tauflow.simulator.Attrition;
import tauflow.simulator.Purpose;
import tauflow.simulator.Vocabulary;

/** Any number of regimes against a reference: on survival, on an event's risk, or on always-survivors' outcomes. */
@Internal
public final class RegimeEstimand implements Estimand {
    private final Cohort cohort;
    private final Specification specification;
    private final Comparison comparison;
    private final RegimeReview review;
    private final List<String> ruleWarnings;
    private final Followers followers;
    private final Form form;
    private final boolean binaryOutcome;

    public RegimeEstimand(Cohort cohort, Specification specification, boolean binaryOutcome) {
        this(cohort, specification, binaryOutcome, Strata.PATHS);
    }

    /** @param paths from each history, where always-survivors are found within each; even */
    public RegimeEstimand(Cohort cohort, Specification specification, boolean binaryOutcome, int paths) {
        this.cohort = cohort;
        this.specification = specification;
        this.binaryOutcome = binaryOutcome;
        Question question = specification.question();
        comparison = Comparison.of(cohort, question);
        review = new RegimeReview(cohort, specification, comparison);
        review.refuseImpossible();
        // Laid out as if pooled, so that a column is a category only if it is one at every wave.
        BlockLayout layout = new BlockLayout(cohort, comparison.lastWave(), binaryOutcome, true);
        ruleWarnings =
                new RuleReview(cohort, layout, comparison, binaryOutcome, empirical(specification.model())).warnings();
        followers = new Followers(cohort, layout, comparison);
        boolean bounded = comparison.target() == Measure.ALWAYS_SURVIVORS && cohort.anyone(Status.DEAD);
        form = new Form(
                question,
                bounded && question.strata() != Question.Strata.OVERALL ? paths : 1,
                bounded,
                specification.model().survivalAfterDropout() == ModelOptions.SurvivalAfterDropout.OBSERVED);
    }

    /** The recommended preset gives empirical errors to every comparison of regimes. */
    private static boolean empirical(ModelOptions model) {
        return model.errors() == ModelOptions.Errors.EMPIRICAL
                || model.preset().open().contains(Preset.Part.ERRORS);
    }

    @Override
    public int lastWave() {
        return comparison.lastWave();
    }

    @Override
    public int from() {
        return comparison.from();
    }

    @Override
    public Vocabulary vocabulary() {
        return comparison.vocabulary();
    }

    @Override
    public Attrition attrition() {
        return Attrition.GIVEN_HISTORY;
    }

    @Override
    public boolean poolsByDefault() {
        return true;
    }

    @Override
    public Optional<Scope.Arms> arms(int wave) {
        IntPredicate measured = new RiskSets(cohort).at(wave, Step.OUTCOME);
        boolean both = review.binaryAssignment()
                && Arrays.stream(cohort.where(measured))
                                .mapToObj(cohort.wave(0)::exposed)
                                .distinct()
                                .count()
                        == 2;
        return both ? Optional.of(new Scope.Arms(0, person -> true, true, "")) : Optional.empty();
    }

    @Override
    public Optional<String> effectForestObstacle() {
        return review.effectForestObstacle();
    }

    @Override
    public Optional<String> correctionObstacle() {
        return review.correctionObstacle();
    }

    @Override
    public boolean actsOnlyOnTheOutcome() {
        return false;
    }

    @Override
    public Shifts correction(Simulation simulation, WeightedPeople people) {
        return new RegimeCorrection(simulation, comparison, form).of(people);
    }

    @Override
    public IntPredicate inArm(boolean first) {
        int regime = first ? comparison.compared()[0] : comparison.reference();
        return comparison.vocabulary().kind() == Outline.ExposureKind.AMOUNT
                ? person -> true
                : followers.through(regime, comparison.setWaves().get(0));
    }

    @Override
    public List<Outline.Contrast> contrasts() {
        return followers.contrasts();
    }

    @Override
    public Outline.Regimes regimes() {
        RegimeWords words = new RegimeWords(comparison);
        return new Outline.Regimes(
                IntStream.range(0, comparison.names().size())
                        .mapToObj(k -> new Outline.Arm(
                                comparison.names().get(k),
                                words.of(comparison.regimes().get(k)),
                                followers.counts(k)))
                        .toList(),
                comparison.names().get(comparison.reference()),
                comparison.target(),
                comparison.from(),
                cohort.protocol().order(),
                cohort.protocol().singleAssignment(),
                comparison.vocabulary().kind(),
                comparison.target() == Measure.ALWAYS_SURVIVORS
                        && specification.question().strata() != Question.Strata.OVERALL);
    }

    @Override
    public Set<Parameter> parameters() {
        return Arrays.stream(Parameter.values())
                .filter(parameter -> review.obstacle(parameter).isEmpty())
                .collect(Collectors.toSet());
    }

    @Override
    public boolean survivalDiffers() {
        return cohort.anyone(Status.DEAD);
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(ruleWarnings.stream(), review.warnings(followers, binaryOutcome).stream())
                .toList();
    }

    @Override
    public List<Effects> simulate(Simulation simulation, List<Sensitivity> scenarios, int pseudoPeople, int purpose) {
        return simulate(form, simulation, scenarios, pseudoPeople, purpose);
    }

    private List<Effects> simulate(
            Form how, Simulation simulation, List<Sensitivity> scenarios, int pseudoPeople, int purpose) {
        List<Sensitivity> distinct = scenarios.stream().distinct().toList();
        Population.Sample sample = how.stratified()
                ? simulation.histories(pseudoPeople, purpose)
                : simulation.sample(pseudoPeople, purpose);
        List<ScenarioSums> sums = simulation.sum(
                sample,
                (law, blocks) -> {
                    List<ScenarioSums> own = new ArrayList<>();
                    Map<Sensitivity.Belief, List<ScenarioSums>> byShift = new LinkedHashMap<>();
                    for (Sensitivity scenario : distinct) {
                        own.add(new ScenarioSums(
                                simulation,
                                comparison,
                                how,
                                simulation.departures(scenario, law),
                                own.isEmpty(),
                                pseudoPeople));
                        byShift.computeIfAbsent(scenario.belief(Parameter.DROPOUT_SHIFT), shift -> new ArrayList<>())
                                .add(own.get(own.size() - 1));
                    }
                    for (List<ScenarioSums> sharing : byShift.values()) {
                        RegimePaths paths = new RegimePaths(simulation.simulator(), law, comparison, how, sharing);
                        Arrays.stream(blocks)
                                .forEach(block -> paths.follow(
                                        sample, block, simulation.key().and(purpose)));
                    }
                    return own;
                },
                (first, next) -> {
                    IntStream.range(0, first.size()).forEach(k -> first.get(k).add(next.get(k)));
                    return first;
                });
        sums.forEach(part -> part.correct(simulation.shifts()));
        return IntStream.range(0, scenarios.size())
                .mapToObj(k -> {
                    RegimeEffects effects = new RegimeEffects(
                            simulation.simulator(), comparison, how, sums.get(distinct.indexOf(scenarios.get(k))));
                    return k == 0 ? effects.whole() : effects.brief();
                })
                .toList();
    }

    @Override
    public void check(Simulation simulation, int pseudoPeople, Map<String, double[]> checks, List<Series> series) {
        IntStream.range(0, comparison.regimes().size())
                .forEach(regime -> series.addAll(Support.of(simulation, comparison, form, regime)));
        if (form.bounded()) {
            Form other = new Form(form.question(), form.stratified() ? 1 : Strata.PATHS, false, form.dropoutsDiffer());
            List<Effects> effects = simulate(
                    other, simulation, List.of(specification.sensitivity()), pseudoPeople, Purpose.PSEUDO_PEOPLE);
            series.add(Series.besideTau(Measure.OTHER_STRATA, effects.get(0).tau()));
        }
    }
}

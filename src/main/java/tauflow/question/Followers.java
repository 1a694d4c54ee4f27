package tauflow.question;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.api.Internal;
import tauflow.causal.Checks;
import tauflow.causal.Interventions;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Question;
import tauflow.cohort.Cohort;
import tauflow.cohort.Text;
import tauflow.law.Blanks;
import tauflow.law.RiskSets;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.ObservedPeople;
import tauflow.law.block.Step;
import tauflow.law.fit.Scope;
import tauflow.regime.Regime;

/** The real people whose exposures were those that a regime would have given them. */
@Internal
public final class Followers implements ComparedPeople {
    private final Cohort cohort;
    private final Comparison comparison;
    private final Question question;
    private final RiskSets riskSets;
    private final boolean binaryOutcome;
    private final BlockLayout layout;
    private final List<Adherence> adherence;

    public Followers(Cohort cohort, BlockLayout layout, Comparison comparison, Question question) {
        this.question = question;
        this.cohort = cohort;
        this.layout = layout;
        this.comparison = comparison;
        binaryOutcome = layout.of(Step.OUTCOME).get(comparison.outcome()).binary();
        riskSets = new RiskSets(cohort);
        Blanks blanks = new Blanks(cohort, layout);
        ObservedPeople observed = new ObservedPeople(cohort, layout, layout.carried(), blanks::completeThrough);
        adherence = comparison.settable().stream()
                .map(variable -> new Adherence(cohort, layout, blanks, observed, comparison, variable))
                .toList();
    }

    /** Those seen at a wave that regimes set, who had followed one up to and including it. */
    IntPredicate through(int regime, int wave) {
        return through(regime, wave, adherence);
    }

    private IntPredicate through(int regime, int wave, List<Adherence> rules) {
        return rules.stream()
                .<IntPredicate>map(rule -> p -> rule.through(regime, wave, p))
                .reduce(
                        riskSets.at(wave, comparison.setWaves().contains(wave) ? Step.EXPOSURE : Step.CONFOUNDERS),
                        IntPredicate::and);
    }

    /** The waves at which the regimes set anything. */
    private List<Integer> setWaves() {
        return comparison.settable().stream()
                .flatMap(variable -> variable.waves().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** Of several variables that a regime sets, the one whose rule the fewest followed to the end. */
    private Optional<Settable> scarce(int regime) {
        List<Adherence> set = adherence.stream()
                .filter(rule -> rule.variable().setBy(comparison.regimes().get(regime)))
                .toList();
        int last = setWaves().get(setWaves().size() - 1);
        return set.stream()
                .filter(any -> set.size() > 1)
                .min(Comparator.comparingInt(rule -> cohort.where(through(regime, last, List.of(rule))).length))
                .map(Adherence::variable);
    }

    /** By wave, as {@link Outline.Arm} has them. */
    private List<Integer> counts(int regime, ToIntFunction<IntPredicate> count) {
        List<Integer> set = setWaves();
        return IntStream.rangeClosed(0, comparison.lastWave())
                .mapToObj(j -> set.contains(j) ? count.applyAsInt(through(regime, j)) : -1)
                .toList();
    }

    private int people(IntPredicate test) {
        return cohort.where(test).length;
    }

    @Override
    public IntPredicate inArm(boolean first) {
        return comparison.exposureIsAmount()
                ? person -> true
                : through(
                        first ? comparison.compared()[0] : comparison.reference(),
                        comparison.setWaves().get(0));
    }

    @Override
    public Optional<Scope.Arms> arms(int wave) {
        boolean both = cohort.protocol().singleAssignment()
                && comparison.binaryExposure()
                && Arrays.stream(cohort.where(riskSets.at(wave, Step.OUTCOME)))
                                .mapToObj(cohort.wave(0)::exposed)
                                .distinct()
                                .count()
                        == 2;
        return both ? Optional.of(new Scope.Arms(0, person -> true, true, "")) : Optional.empty();
    }

    @Override
    public Outline.Regimes regimes() {
        boolean byCluster =
                comparison.exposures().stream().anyMatch(exposure -> cohort.constantInClusters(exposure::at));
        List<Settable> confounders = comparison.settable().stream()
                .filter(variable -> !variable.isExposure())
                .toList();
        Regime first = comparison.regimes().get(comparison.compared()[0]);
        Regime reference = comparison.regimes().get(comparison.reference());
        Function<Stream<Settable>, List<String>> names = variables ->
                variables.map(variable -> variable.vocabulary().column()).toList();
        Interventions interventions = new Interventions(
                names.apply(comparison.exposures().stream()
                        .filter(any -> comparison.exposures().size() > 1)),
                names.apply(confounders.stream()
                        .filter(variable ->
                                variable.setBy(first) && variable.ruleIn(first).equals(variable.ruleIn(reference)))),
                names.apply(confounders.stream()),
                cohort.protocol().beforeBaseline(),
                question.families());
        return new Outline.Regimes(
                IntStream.range(0, comparison.names().size())
                        .mapToObj(k -> new Outline.Arm(
                                comparison.names().get(k),
                                RegimeWords.of(comparison, comparison.regimes().get(k)),
                                counts(k, this::people),
                                byCluster ? counts(k, cohort::clustersWith) : List.of(),
                                scarce(k)
                                        .map(variable -> variable.vocabulary().column())
                                        .orElse(null)))
                        .toList(),
                comparison.names().get(comparison.reference()),
                comparison.target(),
                comparison.from(),
                cohort.protocol().order(),
                cohort.protocol().singleAssignment(),
                comparison.exposureIsAmount()
                        ? Outline.ExposureKind.AMOUNT
                        : comparison.vocabulary().kind(),
                comparison.target() == Measure.ALWAYS_SURVIVORS && question.strata() != Question.Strata.OVERALL,
                interventions);
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (comparison.lastWave() < cohort.lastWave()) {
            warnings.add("nobody's " + (comparison.target() == Measure.ALIVE ? "vital status" : "outcome")
                    + " is known after wave " + comparison.lastWave() + ", so the regimes are followed only that far");
        }
        IntStream.range(0, comparison.regimes().size())
                .filter(this::canBeFollowed)
                .forEach(k -> fewFollowers(k).ifPresent(warnings::add));
        new EventCounts(cohort, comparison, this).warning(binaryOutcome).ifPresent(warnings::add);
        return warnings;
    }

    /**
     * Followers are not counted for a continuous exposure, since hardly anyone takes exactly a given amount. A limit on
     * one of several can be kept.
     */
    private boolean canBeFollowed(int regime) {
        return comparison.settable().stream()
                .filter(Settable::isAmount)
                .allMatch(amount -> comparison.settable().size() > 1
                        && amount.ruleIn(comparison.regimes().get(regime))
                                .parts()
                                .noneMatch(part -> part instanceof Regime.Fixed
                                        || (part instanceof Regime.Shift shift && shift.moves())));
    }

    private Optional<String> fewFollowers(int regime) {
        List<Integer> counts = counts(regime, this::people);
        // With no regimes in the file, a name is a value of the data, and a rare one could point to a person.
        String name = !question.listsRegimes() && !comparison.binaryExposure() && counts.get(0) < Checks.FEWEST_PEOPLE
                ? "of a rare value"
                : Text.brief(comparison.names().get(regime));
        return setWaves().stream()
                .filter(j -> counts.get(j) < FEW)
                .findFirst()
                .map(
                        j -> "few followers: " + (counts.get(j) == 0 ? "nobody" : "only " + Text.people(counts.get(j)))
                                + " followed the regime " + name + " through wave " + j
                                + scarce(regime)
                                        .map(variable -> " (its rule for "
                                                + variable.vocabulary().name() + " is the one that fewest followed)")
                                        .orElse("")
                                + ", so from there its course rests on the models and not on anyone who lived it; a regime nearer to what people did, or fewer waves, is better supported");
    }

    @Override
    public List<Outline.Contrast> contrasts() {
        return comparison.waves().stream()
                .map(j -> new Outline.Contrast(
                        j,
                        observedAt(comparison.compared()[0], j),
                        observedAt(comparison.reference(), j),
                        cohort.where(p -> cohort.wave(j).seen(p)
                                        && (comparison.target() == Measure.ALIVE
                                                || !Double.isNaN(cohort.wave(j)
                                                        .outcomes()
                                                        .get(comparison.outcome())
                                                        .values()[p])))
                                .length))
                .toList();
    }

    /** How many of those in whom τ's measure is observed at a wave had followed a regime until then. */
    private int observedAt(int regime, int wave) {
        boolean survival = comparison.target() == Measure.ALIVE;
        double[] outcome =
                cohort.wave(wave).outcomes().get(comparison.outcome()).values();
        IntPredicate observed = riskSets.at(wave, survival ? Step.SURVIVAL : Step.OUTCOME)
                .and(p -> comparison.target() != Measure.ALWAYS_SURVIVORS || !Double.isNaN(outcome[p]));
        for (Adherence rule : adherence) {
            int acting = !survival && layout.precedes(rule.variable().step(), Step.OUTCOME) ? wave : wave - 1;
            observed = observed.and(p -> rule.through(regime, acting, p));
        }
        return people(observed);
    }
}

package tauflow.question.review;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Outline;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cell;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Filter;
import tauflow.cohort.Numbers;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Lazy;
import tauflow.law.block.Step;
import tauflow.law.block.Variable;
import tauflow.model.EmpiricalScatter;
import tauflow.question.ComparedPeople;
import tauflow.question.Comparison;
import tauflow.question.RegimeVocabulary;
import tauflow.question.Settable;
import tauflow.regime.Decision;
import tauflow.regime.Regime;

/** Checks each regime's rule for one variable against the cohort's columns and values. */
final class RuleReview {
    /** A threshold gets a warning if this share of values equals it, since the variable is simulated as continuous. */
    private static final double HEAP = 0.1;

    private final Cohort cohort;
    private final Lazy<BlockLayout> layout;
    private final Comparison comparison;
    private final Settable variable;
    private final RegimeVocabulary vocabulary;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final DoubleSummaryStatistics range;

    /** Whether a number with few values is simulated as taking only those. */
    private final boolean keepsSteps;

    /** @throws UsageException if a rule cannot be followed in these data */
    RuleReview(Cohort cohort, Lazy<BlockLayout> layout, Comparison comparison, Settable variable, boolean keepsSteps) {
        this.variable = variable;
        this.keepsSteps = keepsSteps;

        this.cohort = cohort;
        this.layout = layout;
        this.comparison = comparison;
        vocabulary = variable.vocabulary();
        if (variable.waves().isEmpty()) {
            throw new UsageException(
                    "regimes set " + vocabulary.name() + ", but it was not measured from wave " + comparison.from()
                            + " on and before the last outcome; lower estimand.from, or take it out of the regimes");
        }
        if (comparison.exposures().size() > 1 && variable.isExposure() && comparison.from() > 0 && neverChanges()) {
            throw new UsageException(
                    "regimes set " + vocabulary.name() + " from wave " + comparison.from()
                            + " on, but nobody's ever changes, so no data show what that does. Set it from the start, with estimand.from: 0");
        }
        range = variable.waves().stream()
                .flatMapToDouble(j -> Arrays.stream(variable.at(cohort.wave(j)).values()))
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        if (range.getMin() == range.getMax()) {
            throw new DataException("there is no effect to estimate, as " + vocabulary.name() + " is "
                    + Text.brief(vocabulary.shown(range.getMin()))
                    + " for everyone at every wave that the regimes set; check codes.exposed and estimand.from");
        }
        int steps = variable.waves().get(variable.waves().size() - 1) - comparison.from() + 1;
        for (int k = 0; k < comparison.regimes().size(); k++) {
            String setting = "regimes." + Text.brief(comparison.names().get(k));
            Regime regime = variable.ruleIn(comparison.regimes().get(k));
            variable.waves()
                    .forEach(wave -> review(setting, regime, wave, new double[] {range.getMin(), range.getMax()}));
            if (regime.parts()
                    .anyMatch(part -> part instanceof Regime.Sequence sequence
                            && sequence.steps().size() > steps)) {
                warnings.add(
                        setting + " lists more entries than the " + steps + " from wave " + comparison.from()
                                + " on that can act in these data, and the rest are not used; see estimand.from and estimand.exposure_acts");
            }
            IntStream.range(comparison.from(), comparison.from() + steps)
                    .filter(wave -> !variable.waves().contains(wave)
                            && regime.parts()
                                    .anyMatch(part -> part instanceof Regime.Sequence sequence
                                            && !(sequence.at(wave - comparison.from()) instanceof Regime.Natural)))
                    .findFirst()
                    .ifPresent(wave -> warnings.add(setting + ": its entry for wave " + wave + " is not used, as "
                            + vocabulary.name() + " was not measured then. A list has an entry for every wave from "
                            + comparison.from() + " on, measured or not"));
        }
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    private boolean neverChanges() {
        double[] first = variable.at(cohort.wave(0)).values();
        return cohort.waves().stream()
                .map(wave -> variable.at(wave).values())
                .allMatch(values -> cohort.where(p -> Math.abs(values[p] - first[p]) > 0).length == 0);
    }

    /** @param natural the least and the most that those whom it acts on would have taken */
    private void review(String setting, Regime regime, int wave, double[] natural) {
        regime.conditions().forEach(condition -> review(setting, condition, wave));
        if (!variable.isExposure()) {
            reviewConfounder(setting, regime, wave);
        }
        Outline.ExposureKind kind = vocabulary.kind();
        if (regime instanceof Regime.Sequence sequence) {
            review(setting, sequence.at(wave - comparison.from()), wave, natural);
        } else if (regime instanceof Regime.When when) {

            review(setting, when.then(), wave, when.stay() ? natural : narrowed(natural, when));
            review(setting, when.otherwise(), wave, natural);
        } else if (regime instanceof Regime.Grace grace) {
            if (kind == Outline.ExposureKind.AMOUNT || (grace.uniform() && kind != Outline.ExposureKind.BINARY)) {
                throw new UsageException(setting + ": a grace period needs an exposure that is 0 or 1"
                        + (grace.uniform() ? "" : ", or a category") + ", and " + vocabulary.name()
                        + " is not; say which values count as exposed with codes.exposed");
            }
            review(setting, grace.otherwise(), wave, natural);
        } else if (regime instanceof Regime.Odds && kind != Outline.ExposureKind.BINARY) {
            throw new UsageException(setting + ": odds needs an exposure that is 0 or 1, and " + vocabulary.name()
                    + " is not; say which values count as exposed with codes.exposed");
        } else if (regime instanceof Regime.Shift shift) {
            if (kind != Outline.ExposureKind.AMOUNT) {
                throw new UsageException(setting + ": shift, min and max need an exposure that is an amount, and "
                        + vocabulary.name() + " is not; give one of its values, or odds");
            }
            DoubleStream.of(natural).forEach(end -> reviewAmount(setting, shift.of(end)));
        } else if (regime instanceof Regime.Fixed fixed && kind == Outline.ExposureKind.AMOUNT) {
            reviewAmount(setting, vocabulary.value(fixed.value()));
        }
    }

    private double[] narrowed(double[] natural, Regime.When when) {
        double[] met = natural.clone();
        when.conditions().stream().filter(this::onNaturalValue).forEach(condition -> {
            met[0] = Math.max(met[0], Objects.requireNonNullElse(condition.min(), met[0]));
            met[1] = Math.min(met[1], Objects.requireNonNullElse(condition.max(), met[1]));
        });
        return met;
    }

    private boolean onNaturalValue(Filter condition) {
        return condition.column().equals(Decision.NATURAL) && !layout.get().has(Decision.NATURAL);
    }

    /** A confounder's few values at a wave are levels to the models, which know no other. */
    private void reviewConfounder(String setting, Regime regime, int wave) {
        double[] levels = Canonical.levels(cohort, wave, variable.at(cohort.wave(wave)));
        if (regime instanceof Regime.Odds
                || regime instanceof Regime.Grace
                || (regime instanceof Regime.Shift && levels.length > 0)) {
            throw new UsageException(setting + ": that rule is for an exposure, and " + vocabulary.name()
                    + " is a confounder; give one of its values, or list it in columns.exposures");
        }
        if (regime instanceof Regime.Fixed fixed
                && levels.length > 0
                && Arrays.stream(levels).noneMatch(level -> level == vocabulary.value(fixed.value()))) {
            throw new UsageException(setting + " sets " + vocabulary.name() + " to " + Text.quote(fixed.value())
                    + ", which nobody has at wave " + wave
                    + "; choose a value that people have, or leave that wave natural with a list");
        }
    }

    private void reviewAmount(String setting, double amount) {
        if (amount < range.getMin() || amount > range.getMax()) {
            warnings.add(setting + " can set " + vocabulary.name()
                    + (amount < range.getMin() ? " below the least" : " above the most")
                    + " that anyone took. No data show what that does, and trees take it to do no more than the nearest amount; limit it with "
                    + (amount < range.getMin() ? "min" : "max"));
        }
    }

    private void review(String setting, Filter condition, int wave) {
        String start = setting + ": the condition on " + Text.quote(condition.column());
        Variable own = layout.get().of(variable.step()).get(variable.place());
        boolean natural = onNaturalValue(condition);
        Field field = (natural ? Optional.of(own.at(wave)) : layout.get().knownBefore(own, wave, condition.column()))
                .orElseThrow(() -> new UsageException(start + " cannot be judged at wave " + wave
                        + ". A rule may test a baseline column, or a confounder or outcome that was measured before that wave's exposure; name one of those, or begin the rule later"
                        + (Template.names(condition.column(), vocabulary.column())
                                ? ". Its own name tests the wave before; to test what it would have been at this wave, write natural, as in {when: {natural: {min: 2}}, then: {shift: -1}}"
                                : "")));
        Column column = field.column();
        List<String> codes =
                Stream.concat(condition.in().stream(), condition.not().stream()).toList();
        if (column.categorical()
                && (condition.min() != null || condition.max() != null)
                && !column.labels().stream().allMatch(label -> Cell.parse(label).numeric())) {
            throw new UsageException(start + " has min or max, but it is a category; list its values with in or not");
        }
        Optional<Variable> tested = Stream.of(Step.EXPOSURE, Step.OUTCOME)
                .flatMap(step -> layout.get().of(step).stream())
                .filter(other -> other.name().equals(column.name()))
                .findFirst();
        boolean exposure = tested.filter(other -> other.step() == Step.EXPOSURE).isPresent();
        boolean atBaseline = layout.get().baseline().contains(field)
                || layout.get().carried().contains(field);
        if (column.name().equals(comparison.vocabulary().column())
                && comparison.vocabulary().recoded()) {
            throw new UsageException(
                    start
                            + " tests the exposure, of which only exposed or unexposed is kept, and not the file's values; to keep an exposure once begun, use stay: true");
        }
        boolean exact = field.discrete()
                || tested.filter(Variable::binary).isPresent()
                || (atBaseline && Arrays.stream(column.values()).noneMatch(Double::isNaN));
        String orCategory = tested.isPresent() ? "" : ", or list it in columns.categorical";
        if (!codes.isEmpty() && !exact) {
            throw new UsageException(
                    start + " lists values, but it is simulated as a number that equals none exactly; use min and max"
                            + orCategory);
        }
        if (!exact
                && (natural
                        || !(exposure || atBaseline || layout.get().variables(0).contains(field)))
                && !(keepsSteps
                        && EmpiricalScatter.stepped(Arrays.stream(column.values())
                                .filter(value -> !Double.isNaN(value))
                                .toArray()))) {
            Stream.concat(Stream.ofNullable(condition.min()), Stream.ofNullable(condition.max()))
                    .filter(bound -> heapedAt(column, bound))
                    .forEach(bound -> warnings.add(start + " has its bound at " + Numbers.plain(bound)
                            + ", which many people have exactly. It is simulated as a smooth number, so only about half of those meet the condition; put the bound half way to the next value"
                            + orCategory));
        }
        List<String> held =
                column.categorical() ? column.labels() : codes.isEmpty() ? List.of() : valuesOf(column.name());
        for (String code : codes) {
            if (RegimeVocabulary.named(code, held).isEmpty()) {
                throw new UsageException(
                        start + " lists " + Text.quote(code) + ", which nobody has; write " + Text.list(held, "or"));
            }
        }
    }

    private static boolean heapedAt(Column column, double bound) {
        long there =
                Arrays.stream(column.values()).filter(value -> value == bound).count();
        return there >= ComparedPeople.FEW
                && there
                        >= HEAP
                                * Arrays.stream(column.values())
                                        .filter(value -> !Double.isNaN(value))
                                        .count();
    }

    private List<String> valuesOf(String name) {
        return Stream.concat(
                        Stream.concat(cohort.baseline().stream(), cohort.tested().stream()),
                        IntStream.rangeClosed(0, layout.get().lastWave())
                                .boxed()
                                .flatMap(j -> layout.get().variables(j).stream())
                                .map(Field::column))
                .filter(column -> column.name().equals(name))
                .flatMapToDouble(column -> Arrays.stream(column.values()))
                .filter(value -> !Double.isNaN(value))
                .distinct()
                .sorted()
                .mapToObj(Numbers::plain)
                .toList();
    }
}

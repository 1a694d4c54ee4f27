package tauflow.question.review;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.Outline;
import tauflow.cohort.Cell;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Filter;
import tauflow.cohort.Numbers;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.law.block.BlockLayout;
import tauflow.law.block.Field;
import tauflow.law.block.Lazy;
import tauflow.law.block.Step;
import tauflow.model.EmpiricalScatter;
import tauflow.question.ComparedPeople;
import tauflow.question.Comparison;
import tauflow.question.RegimeVocabulary;
import tauflow.regime.Regime;

/** Holds each regime's rules against the cohort's columns and exposures. */
final class RuleReview {
    /** The share of a number's values that, standing at a bound, makes it matter that the number is simulated as smooth. */
    private static final double HEAP = 0.1;

    private final Cohort cohort;
    private final Lazy<BlockLayout> layout;
    private final Comparison comparison;
    private final RegimeVocabulary vocabulary;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final DoubleSummaryStatistics range;

    /** Whether a number with few values is simulated as taking only those. */
    private final boolean keepsSteps;

    /** @throws UsageException if a rule cannot be followed in these data */
    RuleReview(Cohort cohort, Lazy<BlockLayout> layout, Comparison comparison, boolean keepsSteps) {
        this.keepsSteps = keepsSteps;

        this.cohort = cohort;
        this.layout = layout;
        this.comparison = comparison;
        vocabulary = comparison.vocabulary();
        range = comparison.setWaves().stream()
                .flatMapToDouble(j -> Arrays.stream(cohort.wave(j).exposure().values()))
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        if (range.getMin() == range.getMax()) {
            throw new DataException("there is no effect to estimate, as " + vocabulary.name() + " is "
                    + Text.brief(vocabulary.shown(range.getMin()))
                    + " for everyone at every wave that the regimes set; check codes.exposed and estimand.from");
        }
        int steps = comparison.setWaves().get(comparison.setWaves().size() - 1) - comparison.from() + 1;
        for (int k = 0; k < comparison.regimes().size(); k++) {
            String setting = "regimes." + Text.brief(comparison.names().get(k));
            Regime regime = comparison.regimes().get(k);
            comparison.setWaves().forEach(wave -> review(setting, regime, wave));
            if (regime.parts()
                    .anyMatch(part -> part instanceof Regime.Sequence sequence
                            && sequence.steps().size() > steps)) {
                warnings.add(
                        setting + " lists more entries than the " + steps + " from wave " + comparison.from()
                                + " on that can act in these data, and the rest are not used; see estimand.from and estimand.exposure_acts");
            }
            IntStream.range(comparison.from(), comparison.from() + steps)
                    .filter(wave -> !comparison.setWaves().contains(wave)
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

    private void review(String setting, Regime regime, int wave) {
        Outline.ExposureKind kind = vocabulary.kind();
        if (regime instanceof Regime.Sequence sequence) {
            review(setting, sequence.at(wave - comparison.from()), wave);
        } else if (regime instanceof Regime.When when) {
            when.conditions().forEach(condition -> review(setting, condition, wave));
            review(setting, when.then(), wave);
            review(setting, when.otherwise(), wave);
        } else if (regime instanceof Regime.Odds && kind != Outline.ExposureKind.BINARY) {
            throw new UsageException(setting + ": odds needs an exposure that is 0 or 1, and " + vocabulary.name()
                    + " is not; say which values count as exposed with codes.exposed");
        } else if (regime instanceof Regime.Shift shift) {
            if (kind != Outline.ExposureKind.AMOUNT) {
                throw new UsageException(setting + ": shift, min and max need an exposure that is an amount, and "
                        + vocabulary.name() + " is not; give one of its values, or odds");
            }
            DoubleStream.of(range.getMin(), range.getMax()).forEach(end -> reviewAmount(setting, shift.of(end)));
        } else if (regime instanceof Regime.Fixed fixed && kind == Outline.ExposureKind.AMOUNT) {
            reviewAmount(setting, vocabulary.value(fixed.value()));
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
        Field field = layout.get()
                .knownBeforeExposure(wave, condition.column())
                .orElseThrow(
                        () -> new UsageException(
                                start + " cannot be judged at wave " + wave
                                        + ". A rule may test a baseline column, or a confounder or outcome that was measured before that wave's exposure; name one of those, or begin the rule later"));
        Column column = field.column();
        List<String> codes =
                Stream.concat(condition.in().stream(), condition.not().stream()).toList();
        if (column.categorical()
                && (condition.min() != null || condition.max() != null)
                && !column.labels().stream().allMatch(label -> Cell.parse(label).numeric())) {
            throw new UsageException(start + " has min or max, but it is a category; list its values with in or not");
        }
        boolean exposure = column.name().equals(cohort.wave(0).exposure().name());
        boolean outcome = column.name().equals(cohort.wave(0).outcome().name());
        if (exposure && vocabulary.recoded()) {
            throw new UsageException(
                    start
                            + " tests the exposure, of which only exposed or unexposed is kept, and not the file's values; to keep an exposure once begun, use stay: true");
        }
        boolean exact = field.discrete()
                || (exposure && comparison.binaryExposure())
                || (outcome && layout.get().sole(Step.OUTCOME).binary())
                || (layout.get().baseline().contains(field)
                        && Arrays.stream(column.values()).noneMatch(Double::isNaN));
        String orCategory = exposure || outcome ? "" : ", or list it in columns.categorical";
        if (!codes.isEmpty() && !exact) {
            throw new UsageException(
                    start + " lists values, but it is simulated as a number that equals none exactly; use min and max"
                            + orCategory);
        }
        if (!exact
                && !exposure
                && !layout.get().baseline().contains(field)
                && !layout.get().variables(0).contains(field)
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
                        cohort.baseline().stream(),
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

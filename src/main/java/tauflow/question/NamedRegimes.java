package tauflow.question;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;
import tauflow.cohort.Wave;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.law.RiskSets;
import tauflow.law.block.Step;
import tauflow.regime.Regime;

/** Declares a comparison of the regimes that an analysis names, or of the values of a single assignment. */
@Internal
public final class NamedRegimes {
    private static final Set<String> CONTROLS =
            Set.of("placebo", "control", "none", "no", "never", "usual care", "untreated", "unexposed");

    private NamedRegimes() {}

    /** Declares the comparison for one outcome, given by its place among the cohort's. */
    public static Comparison comparison(
            Cohort cohort, Specification specification, int outcome, boolean binaryOutcome) {
        Question question = specification.question();
        Map<String, Regime> regimes =
                new LinkedHashMap<>(question.listsRegimes() ? question.regimes() : eachValue(cohort));
        regimes.replaceAll((name, regime) -> plain(regime, cohort.wave(0)));
        List<String> names = List.copyOf(regimes.keySet());
        if (names.size() < 2) {
            throw !question.listsRegimes()
                    ? new DataException(
                            "there is no effect to estimate, as everyone has the same exposure; check columns.exposure and codes.exposed")
                    : new UsageException(
                            "regimes names only one, and an effect compares two; add another, such as usual: natural");
        }
        Protocol protocol = cohort.protocol();
        Measure target = protocol.event()
                ? Measure.RISK
                : cohort.wave(0).outcomes().get(outcome).name().isEmpty() ? Measure.ALIVE : Measure.ALWAYS_SURVIVORS;
        boolean sameWave = protocol.order() == Protocol.Order.SAME_WAVE;
        int from = question.from().orElse(sameWave ? 1 : 0);
        RiskSets riskSets = new RiskSets(cohort);
        IntFunction<IntPredicate> known = j -> target == Measure.ALIVE
                ? riskSets.at(j, Step.SURVIVAL)
                : target == Measure.RISK
                        ? riskSets.at(j, Step.OUTCOME)
                        : riskSets.at(j, Step.OUTCOME)
                                .and(p -> !Double.isNaN(
                                        cohort.wave(j).outcomes().get(outcome).values()[p]));
        List<Integer> waves = IntStream.rangeClosed(
                        protocol.beforeBaseline() && target == Measure.ALWAYS_SURVIVORS ? 0 : 1, cohort.lastWave())
                .filter(j -> cohort.where(known.apply(j)).length > 0)
                .boxed()
                .toList();
        if (waves.stream().noneMatch(j -> j > 0)) {
            throw new DataException("there is no effect to estimate, as nobody's "
                    + (target == Measure.ALIVE
                            ? "vital status"
                            : cohort.wave(0).outcomes().size() == 1
                                    ? "outcome"
                                    : Text.brief(cohort.wave(0)
                                            .outcomes()
                                            .get(outcome)
                                            .name()))
                    + " is known after wave 0; check the columns, and which waves are used");
        }
        int last = waves.get(waves.size() - 1);
        List<Settable> settable = new ArrayList<>();
        for (Step step : List.of(Step.EXPOSURE, Step.CONFOUNDERS)) {
            int until = step == Step.CONFOUNDERS
                    ? (protocol.order() == Protocol.Order.INTERVAL || target == Measure.ALIVE ? last - 1 : last)
                    : protocol.singleAssignment() ? 0 : sameWave ? last : last - 1;
            for (int k = 0; k < step.of(cohort.wave(0)).size(); k++) {
                int place = k;
                List<Regime> rules = regimes.values().stream()
                        .map(regime -> regime.ruleFor(
                                step.of(cohort.wave(0)).get(place).name(), step == Step.EXPOSURE))
                        .toList();
                if (step == Step.EXPOSURE || !rules.stream().allMatch(Regime.Natural.class::isInstance)) {
                    settable.add(new Settable(
                            step,
                            place,
                            new RegimeVocabulary(cohort, step, place, rules, specification.sensitivity()),
                            IntStream.rangeClosed(from, until)
                                    .filter(j ->
                                            step.of(cohort.wave(j)).get(place).measured())
                                    .boxed()
                                    .toList()));
                }
            }
        }
        if (settable.stream()
                        .filter(Settable::isExposure)
                        .allMatch(exposure -> exposure.waves().isEmpty())
                || (sameWave && target == Measure.ALIVE && from == last)) {
            throw new UsageException(
                    "the regimes begin at wave " + from + ", and no exposure from then on comes before the last "
                            + (target == Measure.ALIVE ? "vital status" : "outcome") + ", at wave " + last
                            + "; lower estimand.from, or check estimand.exposure_acts");
        }
        return new Comparison(
                names,
                List.copyOf(regimes.values()),
                reference(names, question.reference()),
                settable,
                outcome,
                Measures.of(target, question, binaryOutcome),
                from,
                OptionalInt.of(from),
                waves,
                Comparison.Weights.LAST_WAVE);
    }

    /** A set of rules that names only a sole exposure is that exposure's rule. */
    private static Regime plain(Regime regime, Wave first) {
        boolean onlyExposure = first.exposures().size() == 1
                && first.confounders().stream()
                        .allMatch(confounder -> regime.ruleFor(confounder.name(), false) instanceof Regime.Natural);
        if (first.exposures().size() > 1 && !(regime instanceof Regime.Joint || regime instanceof Regime.Natural)) {
            throw new UsageException(
                    "with several exposures, each regime must say which it sets, as in {set: {smokes: 0}}");
        }
        return onlyExposure ? regime.ruleFor(first.exposure().name(), true) : regime;
    }

    /** A single assignment's values, with the one that stands for no treatment last; else the first, as in R and Stata. */
    private static Map<String, Regime> eachValue(Cohort cohort) {
        if (cohort.exposureIsAmount()) {
            throw new UsageException(
                    "the exposure is an amount, so it needs regimes, as in regimes: {less: {shift: -1}, usual: natural}");
        }
        Column exposure = cohort.wave(0).exposure();
        RegimeVocabulary words = new RegimeVocabulary(cohort, Step.EXPOSURE, 0, List.of(), Sensitivity.NONE);
        List<Double> held = Arrays.stream(exposure.values())
                .filter(value -> !Double.isNaN(value))
                .distinct()
                .sorted()
                .boxed()
                .toList();
        Optional<Double> reference = held.stream()
                .filter(value -> exposure.categorical() && CONTROLS.contains(ValueLabels.words(exposure.label(value))))
                .findFirst()
                .or(() -> held.stream().findFirst());
        Map<String, Regime> regimes = new LinkedHashMap<>();
        held.stream()
                .sorted(Comparator.comparing(value -> reference.equals(Optional.of(value))))
                .forEach(value -> regimes.put(words.shown(value), new Regime.Fixed(words.word(value))));
        return regimes;
    }

    private static int reference(List<String> names, @Nullable String wanted) {
        if (wanted == null) {
            return names.size() - 1;
        }
        return RegimeVocabulary.named(wanted, names)
                .map(names::indexOf)
                .orElseThrow(() -> new UsageException("estimand.reference: " + Text.quote(wanted)
                        + " is not one of the regimes; write " + Text.list(names, "or")));
    }
}

package tauflow.question;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Question;
import tauflow.causal.Series;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Protocol;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;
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

    public static Comparison comparison(Cohort cohort, Question question, boolean binaryOutcome) {
        Map<String, Regime> regimes = question.listsRegimes() ? question.regimes() : eachValue(cohort);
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
                : cohort.wave(0).outcome().name().isEmpty() ? Measure.ALIVE : Measure.ALWAYS_SURVIVORS;
        boolean sameWave = protocol.order() == Protocol.Order.SAME_WAVE;
        int from = question.from().orElse(sameWave ? 1 : 0);
        RiskSets riskSets = new RiskSets(cohort);
        List<Integer> waves = IntStream.rangeClosed(1, cohort.lastWave())
                .filter(j ->
                        cohort.where(riskSets.at(j, target == Measure.ALIVE ? Step.SURVIVAL : Step.OUTCOME)).length > 0)
                .boxed()
                .toList();
        if (waves.isEmpty()) {
            throw new DataException("there is no effect to estimate, as nobody's "
                    + (target == Measure.ALIVE ? "vital status" : "outcome")
                    + " is known after wave 0; check the columns, and which waves are used");
        }
        int last = waves.get(waves.size() - 1);
        List<Integer> setWaves = IntStream.rangeClosed(
                        from, protocol.singleAssignment() ? 0 : sameWave ? last : last - 1)
                .filter(j -> cohort.wave(j).exposure().measured())
                .boxed()
                .toList();
        if (setWaves.isEmpty() || (sameWave && target == Measure.ALIVE && from == last)) {
            throw new UsageException(
                    "the regimes begin at wave " + from + ", and no exposure from then on comes before the last "
                            + (target == Measure.ALIVE ? "vital status" : "outcome") + ", at wave " + last
                            + "; lower estimand.from, or check estimand.exposure_acts");
        }
        return new Comparison(
                names,
                List.copyOf(regimes.values()),
                reference(names, question.reference()),
                new RegimeVocabulary(cohort, regimes.values()),
                Measures.of(target, question, binaryOutcome),
                from,
                OptionalInt.of(from),
                setWaves,
                waves,
                Comparison.Weights.LAST_WAVE);
    }

    /** A single assignment's values, with the one that stands for no treatment last; else the first, as in R and Stata. */
    private static Map<String, Regime> eachValue(Cohort cohort) {
        if (cohort.exposureIsAmount()) {
            throw new UsageException(
                    "the exposure is an amount, so it needs regimes, as in regimes: {less: {shift: -1}, usual: natural}");
        }
        Column exposure = cohort.wave(0).exposure();
        RegimeVocabulary words = new RegimeVocabulary(cohort, List.of());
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
                .forEach(value -> regimes.put(
                        words.shown(value),
                        new Regime.Fixed(
                                exposure.categorical()
                                        ? exposure.label(value)
                                        : value == 1 ? Series.EXPOSED : Series.UNEXPOSED)));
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

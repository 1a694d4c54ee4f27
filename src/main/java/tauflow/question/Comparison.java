package tauflow.question;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.cohort.Protocol;
import tauflow.law.block.Step;
import tauflow.regime.Regime;

/**
 * A question as a declaration, with every default worked out for one cohort: the regimes that are compared, the waves
 * at which they are, and what is measured there.
 *
 * @param reference its place among the regimes
 * @param settable the exposures, and then any confounders that a regime sets
 * @param outcome its place among the panel's outcomes
 * @param from the first wave that the regimes set
 * @param parting the wave until which every regime is the reference; empty where each wave's contrast parts at that wave
 *
 * @param waves those at which τ's measure exists
 */
@Internal
public record Comparison(
        List<String> names,
        List<Regime> regimes,
        int reference,
        List<Settable> settable,
        int outcome,
        Measures measures,
        int from,
        OptionalInt parting,
        List<Integer> waves,
        Weights weights) {

    /** How the waves' contrasts make τ. */
    public enum Weights {
        LAST_WAVE,
        /** Each wave by the chance of being an always-survivor there, as for the effect of first exposure. */
        ALWAYS_SURVIVORS
    }

    public int lastWave() {
        return waves.get(waves.size() - 1);
    }

    /** Of the first exposure. */
    public RegimeVocabulary vocabulary() {
        return settable.get(0).vocabulary();
    }

    public List<Settable> exposures() {
        return settable.stream().filter(Settable::isExposure).toList();
    }

    /** The waves at which the regimes set any exposure. */
    public List<Integer> setWaves() {
        return exposures().stream()
                .flatMap(exposure -> exposure.waves().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** Whether a step of wave 0 comes before all that the regimes set, and so is history. */
    public boolean precedesRegimes(Step step, Protocol protocol) {
        List<Step> order = Step.inOrder(protocol);
        return from > 0
                || settable.stream()
                        .allMatch(variable -> order.indexOf(step) < order.indexOf(variable.step())
                                || !(variable.isExposure()
                                        || regimes.stream()
                                                .map(variable::ruleIn)
                                                .anyMatch(Comparison::actsAtOnce)));
    }

    private static boolean actsAtOnce(Regime rule) {
        return !((rule instanceof Regime.Sequence sequence ? sequence.at(0) : rule) instanceof Regime.Natural);
    }

    /** The value that a regime gives a sole exposure from wave 0 on; NaN if it gives no one value. */
    public double heldAt(int regime) {
        Settable exposure = settable.get(0);
        double[] values = exposure.waves().stream()
                .mapToDouble(wave -> exposure.ruleIn(regimes.get(regime))
                        .fixedAt(wave)
                        .map(vocabulary()::value)
                        .orElse(Double.NaN))
                .distinct()
                .toArray();
        return from == 0 && exposures().size() == 1 && values.length == 1 ? values[0] : Double.NaN;
    }

    /** What τ measures. */
    public Measure target() {
        return measures.target();
    }

    public boolean averagesWaves() {
        return weights == Weights.ALWAYS_SURVIVORS;
    }

    /** The regimes that are compared with the reference. The first gives τ. */
    public int[] compared() {
        return IntStream.range(0, regimes.size()).filter(k -> k != reference).toArray();
    }

    /** The waves at which the regimes diverge. */
    public List<Integer> partings() {
        return parting.isPresent() ? List.of(parting.getAsInt()) : waves;
    }

    /** The one of those that a wave's contrast starts from. */
    public int partingFor(int wave) {
        return Math.min(wave, parting.orElse(wave));
    }

    /** The contrasts that start from one of them. */
    public List<Integer> wavesFrom(int start) {
        return parting.isPresent() ? waves : List.of(start);
    }

    /** A regime as it is followed by people who keep to the reference until a wave. */
    public Regime startingAt(int regime, int start) {
        return start == from
                ? regimes.get(regime)
                : new Regime.Sequence(IntStream.rangeClosed(from, lastWave())
                        .mapToObj(wave -> regimes.get(wave < start ? reference : regime))
                        .toList());
    }

    /** Whether the exposure's effect passes through the outcome model alone, and through no model of survival or a confounder. */
    public boolean actsOnlyOnTheOutcome() {
        return averagesWaves() && partingFor(lastWave()) == lastWave();
    }

    /** Whether the regimes have only these kinds of rule. */
    public boolean madeOf(Class<?>... kinds) {
        return regimes.stream()
                .flatMap(Regime::parts)
                .allMatch(part -> List.of(kinds).contains(part.getClass()));
    }

    public boolean binaryExposure() {
        return exposures().size() == 1 && vocabulary().kind() == Outline.ExposureKind.BINARY;
    }

    public boolean exposureIsAmount() {
        return exposures().stream().anyMatch(Settable::isAmount);
    }
}

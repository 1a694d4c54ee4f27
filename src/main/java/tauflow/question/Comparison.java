package tauflow.question;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.regime.Regime;

/**
 * A question as a declaration, with every default worked out for one cohort: the regimes that are compared, the waves
 * at which they are, and what is measured there.
 *
 * @param reference its place among the regimes
 * @param from the first wave that the regimes set
 * @param parting the wave until which every regime is the reference; empty where each wave's contrast parts at that wave
 * @param setWaves those whose exposure the regimes set
 * @param waves those at which τ's measure exists
 */
@Internal
public record Comparison(
        List<String> names,
        List<Regime> regimes,
        int reference,
        RegimeVocabulary vocabulary,
        Measures measures,
        int from,
        OptionalInt parting,
        List<Integer> setWaves,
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

    /** The waves at which the regimes part. */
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
        return vocabulary.kind() == Outline.ExposureKind.BINARY;
    }

    public boolean exposureIsAmount() {
        return vocabulary.kind() == Outline.ExposureKind.AMOUNT;
    }
}

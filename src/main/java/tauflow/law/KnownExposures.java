package tauflow.law;

import java.util.List;
import java.util.stream.IntStream;
import tauflow.api.Internal;

/**
 * The exposures that everyone in a block is known to have. A model resolves them once, and not for each person.
 *
 * @param byWave from wave 0; NaN, or past its end, where people may differ
 */
@Internal
public record KnownExposures(List<Double> byWave) {
    public static final KnownExposures NONE = new KnownExposures(List.of());

    public double at(int wave) {
        return wave >= 0 && wave < byWave.size() ? byWave.get(wave) : Double.NaN;
    }

    public KnownExposures with(int wave, double exposure) {
        return new KnownExposures(IntStream.range(0, Math.max(byWave.size(), wave + 1))
                .mapToObj(j -> j == wave ? exposure : at(j))
                .toList());
    }
}

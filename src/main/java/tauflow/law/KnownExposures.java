package tauflow.law;

import java.util.HashMap;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.law.block.Variable;

/**
 * The exposures that everyone in a block is known to have. A model resolves them once, and not for each person.
 *
 * @param byFeature by the first feature of an exposure's field at a wave; absent where people may differ
 */
@Internal
public record KnownExposures(Map<Integer, Double> byFeature) {
    public static final KnownExposures NONE = new KnownExposures(Map.of());

    /** NaN where people may differ. */
    public double at(Variable exposure, int wave) {
        return wave < 0 ? Double.NaN : byFeature.getOrDefault(exposure.at(wave).feature(), Double.NaN);
    }

    public KnownExposures with(Variable exposure, int wave, double value) {
        Map<Integer, Double> more = new HashMap<>(byFeature);
        more.put(exposure.at(wave).feature(), value);
        return new KnownExposures(more);
    }
}

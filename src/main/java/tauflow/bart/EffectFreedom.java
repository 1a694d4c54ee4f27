package tauflow.bart;

import tauflow.api.Internal;

/**
 * How freely the effect forest's e may vary. Scales are multiples of the noise, as in {@link EffectPrior}.
 *
 * @param base with {@code power}, the trees' shape
 * @param propensitySlope the scale of e's slope on p; 0 for none
 */
@Internal
public record EffectFreedom(double base, double power, double propensitySlope) {
    /** The tree shape is Hahn et al.'s. */
    public static final EffectFreedom LITTLE = new EffectFreedom(0.25, 3, 0);

    /**
     * The data weigh people by how often they are exposed, and τ weighs all alike. So it is the effect's trend along p, and no
     * other, whose shrinking biases τ.
     */
    public static final EffectFreedom ALONG_PROPENSITY = new EffectFreedom(0.95, 2, 0.3);

    boolean followsPropensity() {
        return propensitySlope > 0;
    }
}

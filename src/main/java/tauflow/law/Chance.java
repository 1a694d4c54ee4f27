package tauflow.law;

import tauflow.api.Internal;
import tauflow.model.Link;
import tauflow.model.Surface;

/** The probability of an event for each person of a block. */
@FunctionalInterface
@Internal
public interface Chance {
    void evaluate(float[][] features, float[] out);

    static Chance of(Surface latent, Link link) {
        return (features, out) -> {
            latent.evaluate(features, out);
            Links.probabilities(link, out, out);
        };
    }
}

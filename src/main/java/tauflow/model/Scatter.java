package tauflow.model;

import tauflow.api.Internal;
import tauflow.random.Key;

/** Draws a block's values of a number, about their means. */
@FunctionalInterface
@Internal
public interface Scatter {
    /** {@code noise} is overwritten. */
    void draw(float[] means, Key key, float[] noise, float[] out);
}

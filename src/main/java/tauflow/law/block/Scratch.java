package tauflow.law.block;

import tauflow.api.Internal;
import tauflow.model.Surface;

/** Two columns for values that do not outlive a step. */
@Internal
public record Scratch(float[] first, float[] second) {
    public Scratch() {
        this(column(), column());
    }

    public static float[] column() {
        return new float[Surface.BLOCK];
    }
}

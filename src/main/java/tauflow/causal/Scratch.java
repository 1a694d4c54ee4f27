package tauflow.causal;

import tauflow.model.Surface;

/** Two columns for values that do not outlive a step. */
record Scratch(float[] first, float[] second) {
    Scratch() {
        this(column(), column());
    }

    static float[] column() {
        return new float[Surface.BLOCK];
    }
}

package tauflow.simulator;

import tauflow.api.Internal;
import tauflow.kernel.BlockKernels;
import tauflow.law.block.Columns;

/** How death and dropout act on pseudo-people. Death removes nobody: a weight carries it. */
@Internal
public enum Attrition {
    /** The paper's: to stay present is to have lived, and only the unseen may have died. */
    GIVEN_RESPONSE {
        @Override
        void stay(float[] survival, float[] response, float[] present, float[] uniform, float[] alive) {
            float[] staying = response;
            Columns.multiply(survival, response, staying);
            Columns.multiply(staying, present, staying);
            // A = (1 - ρ) π_S / (1 - ρ π_S). The loops are apart and short so that the compiler vectorises each.
            for (int i = 0; i < alive.length; i++) {
                alive[i] = (survival[i] - staying[i]) / (1 - staying[i] + Columns.TINY);
            }
            BlockKernels.BEST.exceeds(staying, uniform, present);
            for (int i = 0; i < alive.length; i++) {
                alive[i] = present[i] + (1 - present[i]) * alive[i];
            }
        }
    },
    /** Everyone lives with chance π_S, and someone present stays so with chance π_R. */
    GIVEN_HISTORY,
    /** The same where it cannot matter who drops out, so that π_R is never worked out. */
    IGNORING_DROPOUT;

    /** This kind of attrition, changed if necessary so that dropout is simulated. */
    public Attrition withDropout() {
        return this == IGNORING_DROPOUT ? GIVEN_HISTORY : this;
    }

    /**
     * Decides who stays present. It may overwrite {@code response}.
     *
     * @param alive holds π_S, and receives the chance of having lived through the wave
     */
    void stay(float[] survival, float[] response, float[] present, float[] uniform, float[] alive) {
        Columns.multiply(response, present, response);
        BlockKernels.BEST.exceeds(response, uniform, present);
    }
}

package tauflow.bart;

import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.RowSet;
import tauflow.kernel.TailKernels;

/** Draws the residuals of a probit's latent normals (Albert and Chib 1993), all rows at once. */
final class LatentNormals {
    /** Beyond this bound a tail is too small for single precision, and its row is drawn on its own. */
    private static final float FAR = 2;

    private static final float FURTHEST = (float) TailKernels.MOST_CARRIED / StepScale.STEPS_IN_PROBIT;
    private static final float STEP = 1f / StepScale.STEPS_IN_PROBIT;

    private final UniformRandomProvider random;
    private final TruncatedNormal truncated;
    /** +1 where the response is 1, -1 where it is 0, and 0 in the padding. */
    private final float[] signs;

    private final int offset;
    /** How far each fit lies on its response's side of zero. */
    private final float[] margins;

    private final float[] draws;

    LatentNormals(BartModel.Setup setup, UniformRandomProvider random) {
        this.random = random;
        truncated = new TruncatedNormal(random);
        signs = new float[RowSet.padded(setup.target().length)];
        for (int row = 0; row < setup.target().length; row++) {
            signs[row] = setup.target()[row] > 0 ? 1 : -1;
        }
        offset = (int) Math.round(setup.scale().centre() * StepScale.STEPS_IN_PROBIT);
        margins = new float[signs.length];
        draws = new float[margins.length];
    }

    /** Both are in steps, and padded. */
    void draw(int[] fits, int[] residuals) {
        TailKernels.BEST.toUnits(fits, offset, signs, STEP, margins);
        BlockKernels.BEST.normalCdf(margins, draws);
        TailKernels.BEST.upperTails(draws, random.nextLong());
        for (int row = nextFar(0); row < margins.length; row = nextFar(row + 1)) {
            draws[row] = (float) Math.min(FURTHEST, truncated.above(-margins[row]));
        }
        TailKernels.BEST.toSteps(draws, signs, StepScale.STEPS_IN_PROBIT, residuals);
    }

    /** A loop with no call in it, which the compiler can unroll. */
    private int nextFar(int from) {
        for (int row = from; row < margins.length; row++) {
            if (margins[row] < -FAR) {
                return row;
            }
        }
        return margins.length;
    }
}

package tauflow.bart;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.RowSet;
import tauflow.kernel.TailKernels;

/** Draws the residuals of a probit's latent normals (Albert and Chib 1993), all rows at once. */
final class LatentNormals {
    /** Beyond this bound a tail is too small for single precision, and its row is drawn on its own. */
    private static final float FAR = 2;

    private static final float STEP = 1f / StepScale.STEPS_IN_PROBIT;

    private final UniformRandomProvider random;
    private final TruncatedNormal truncated;
    /** +1 where the response is 1, and -1 where it is 0. */
    private final int[] signs;

    private final int offset;
    /** How far each fit lies on its response's side of zero. */
    private final float[] margins;

    private final float[] draws;

    LatentNormals(BartModel.Setup setup, UniformRandomProvider random) {
        this.random = random;
        truncated = new TruncatedNormal(random);
        signs = Arrays.stream(setup.target()).mapToInt(y -> y > 0 ? 1 : -1).toArray();
        offset = (int) Math.round(setup.scale().centre() * StepScale.STEPS_IN_PROBIT);
        margins = new float[RowSet.padded(signs.length)];
        draws = new float[margins.length];
    }

    /** Both are in steps. */
    void draw(int[] fits, int[] residuals) {
        for (int row = 0; row < signs.length; row++) {
            margins[row] = (float) (signs[row] * (offset + fits[row])) * STEP;
        }
        BlockKernels.BEST.normalCdf(margins, draws);
        TailKernels.BEST.upperTails(draws, random.nextLong());
        for (int row = 0; row < signs.length; row++) {
            float draw = margins[row] < -FAR ? (float) truncated.above(-margins[row]) : draws[row];
            // Adding 1.5 × 2^23 leaves the nearest whole number in the low bits, faster than a cast does.
            residuals[row] =
                    signs[row] * (Float.floatToRawIntBits(draw * StepScale.STEPS_IN_PROBIT + 0x1.8p23f) - 0x4b400000);
        }
    }
}

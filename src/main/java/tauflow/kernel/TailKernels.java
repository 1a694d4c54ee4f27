package tauflow.kernel;

import tauflow.api.Internal;

/** Truncated normals, many rows at a time. Every implementation gives the same bits. */
@Internal
public interface TailKernels {
    TailKernels BEST = Kernels.BEST instanceof PlainKernels ? new PlainTailKernels() : new VectorTailKernels();

    /** A whole number that is added to this sits in its low bits, which converts faster than a cast does. */
    float CARRIER = 0x1.8p23f;

    int CARRIER_BITS = Float.floatToRawIntBits(CARRIER);
    int MOST_CARRIED = (1 << 22) - 1;

    /**
     * Draws standard normals from upper tails, by inversion, to within 2e-5 but for the outermost millionth.
     *
     * @param tails each tail's probability, at least 0.01; receives the draws. Its length is a multiple of 16.
     * @param key names the random numbers
     */
    void upperTails(float[] tails, long key);

    /** Writes sign × (value + offset) × unit. The sum is first held within ±2^22, where single precision is exact. */
    void toUnits(int[] values, int offset, float[] signs, float unit, float[] out);

    /** Writes the whole number nearest to sign × value × steps, which must be within ±2^22. */
    void toSteps(float[] values, float[] signs, float steps, int[] out);
}

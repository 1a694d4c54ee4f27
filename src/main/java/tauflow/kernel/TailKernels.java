package tauflow.kernel;

import tauflow.api.Internal;

/** Truncated normals, many rows at a time. Every implementation gives the same bits. */
@Internal
public interface TailKernels {
    TailKernels BEST = Kernels.BEST instanceof PlainKernels ? new PlainTailKernels() : new VectorTailKernels();

    /**
     * Draws standard normals from upper tails, by inversion, to within 2e-5 but for the outermost millionth.
     *
     * @param tails each tail's probability, at least 0.01; receives the draws. Its length is a multiple of 16.
     * @param key names the random numbers
     */
    void upperTails(float[] tails, long key);
}

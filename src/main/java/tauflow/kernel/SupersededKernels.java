package tauflow.kernel;

/** Keeps working what release 0.2 offered for blocks. The product itself uses {@link BlockKernels}. */
abstract class SupersededKernels implements Kernels {
    private static final BlockKernels PLAIN = new PlainBlockKernels();

    @Deprecated(since = "0.3")
    @Override
    public void addWhere(float[] x, float cut, float step, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += x[i] > cut ? step : 0;
        }
    }

    @Deprecated(since = "0.3")
    @Override
    public void addFourSingles(Conditions x, float[] steps, float[] out) {
        for (int term = 0; term < 4; term++) {
            addWhere(x.columns()[term], x.cuts()[term], steps[term], out);
        }
    }

    @Deprecated(since = "0.3")
    @Override
    public void addTwoPairs(Conditions x, Conditions y, float[] steps, float[] out) {
        for (int term = 0; term < 2; term++) {
            for (int i = 0; i < out.length; i++) {
                out[i] += x.columns()[term][i] > x.cuts()[term] && y.columns()[term][i] > y.cuts()[term]
                        ? steps[term]
                        : 0;
            }
        }
    }

    @Deprecated(since = "0.3")
    @Override
    public void exceeds(float[] first, float[] second, float[] out) {
        PLAIN.exceeds(first, second, out);
    }

    @Deprecated(since = "0.3")
    @Override
    public void normalCdf(float[] x, float[] out) {
        PLAIN.normalCdf(x, out);
    }

    @Deprecated(since = "0.3")
    @Override
    public double dot(float[] first, float[] second) {
        return PLAIN.dot(first, second);
    }
}

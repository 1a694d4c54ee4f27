package tauflow.kernel;

/** The constants with which {@link TailKernels#upperTails} turns a row's number into a uniform, and that into a normal. */
final class Inversion {
    /** Odd multipliers that mix well, from MurmurHash3 and the golden ratio. */
    static final int MIX1 = 0x85ebca6b, MIX2 = 0xc2b2ae35, MIX3 = 0x9e3779b1;

    /** A float's exponent field when it lies from 1 to 2, and when from 2^23 to 2^24. */
    static final int ONE = 0x3f800000, WHOLE = 0x4b000000;

    static final int FRACTION = 0x007fffff;
    static final float BELOW_ONE = 1 - 0x1p-24f;
    static final float BIAS = 0x1p23f + 127;
    static final float LN2 = 0.6931472f;

    /** ln(1 + x) from 0 to 1, by a minimax fit. */
    static final float L7 = 0.010764009f,
            L6 = -0.055142444f,
            L5 = 0.13466929f,
            L4 = -0.2258934f,
            L3 = 0.32824022f,
            L2 = -0.4994714f,
            L1 = 0.9999811f;

    /**
     * The upper p-quantile over 1 - 2p, in powers of √(3 - ln 4p(1 - p)) - 3. The form is Giles's (2011); the fit is
     * minimax, for p down to 5e-11.
     */
    static final float Q11 = -0.00016134648f,
            Q10 = 0.000911601f,
            Q9 = -0.0008239462f,
            Q8 = -0.004519982f,
            Q7 = 0.011064045f,
            Q6 = 0.00015207639f,
            Q5 = -0.033279788f,
            Q4 = 0.057070863f,
            Q3 = -0.035005327f,
            Q2 = -0.056185026f,
            Q1 = 1.6947894f,
            Q0 = 3.2334993f;

    private Inversion() {}
}

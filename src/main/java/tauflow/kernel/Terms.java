package tauflow.kernel;

import tauflow.api.Internal;

/** A list of conditions on a block's columns, each with a step, laid out for the kernels to take four at a time. */
@Internal
public final class Terms {
    /** As a condition's side: the column is above the cut. */
    public static final int ABOVE = 0;
    /** The column is at the cut or below it. */
    public static final int BELOW = -1;

    /** How many conditions one pass over a block takes. */
    public static final int PASS = 4;

    static final int FEATURE = 0;
    static final int CUT = 1;
    static final int SIDE = 2;
    static final int STEP = 3;
    static final int FIELDS = 4;

    final int[] fields;
    int size;

    public Terms(int capacity) {
        fields = new int[(capacity + PASS) * FIELDS];
    }

    public void clear() {
        size = 0;
    }

    public void add(int feature, float cut, int side, int step) {
        addIf(-1, feature, cut, side, step);
    }

    /**
     * Adds it or not without a branch, which would often be mispredicted.
     *
     * @param wanted -1 or 0
     */
    public void addIf(int wanted, int feature, float cut, int side, int step) {
        int[] to = fields;
        int at = size;
        to[at + STEP] = step;
        to[at + SIDE] = side;
        to[at + CUT] = Float.floatToRawIntBits(cut);
        to[at + FEATURE] = feature;
        size = at + (FIELDS & wanted);
    }

    /** Fills the last pass with conditions that have no step. */
    void pad() {
        while (size % (PASS * FIELDS) != 0) {
            add(fields[size - FIELDS + FEATURE], 0, ABOVE, 0);
        }
    }

    /**
     * Gives -1 where a value is above a cut, and 0 elsewhere. The kernels use the sign of a difference, as JDK 17
     * compiles wide vector masks poorly.
     *
     * @param cut not -0
     */
    public static int above(float value, float cut) {
        return Float.floatToRawIntBits(cut - value) >> 31;
    }
}

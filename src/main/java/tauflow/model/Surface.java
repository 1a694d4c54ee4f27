package tauflow.model;

/** A fitted function, ready to run over a block of people. One thread at a time may use it. */
@FunctionalInterface
public interface Surface {
    /** The number of people in a block. It keeps a block's columns in cache. */
    int BLOCK = 512;

    /**
     * Overwrites {@code out} with the function's value for each person.
     *
     * @param features a column a feature, each of {@link #BLOCK} people
     */
    void evaluate(float[][] features, float[] out);
}

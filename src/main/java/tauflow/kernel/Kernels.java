package tauflow.kernel;

import java.util.Optional;
import tauflow.api.Internal;

/**
 * The inner loops of fitting. Every implementation gives the same bits at any vector width: integer
 * sums are exact, and floating-point sums run in sixteen lanes in a fixed order.
 */
public interface Kernels {
    /** The fastest implementation that this JVM can run. */
    Kernels BEST = KernelChoice.fastest();

    /** Sums leave their lanes after this many rows, so a value may reach 2^21 without overflow. */
    int ROWS_A_FLUSH = 1024;

    /** Beyond this, Φ is taken as constant; it never reaches 0. */
    float CDF_LIMIT = 8;

    /** Abramowitz and Stegun 26.2.19, highest power first. Its error is below 1.5e-7 before rounding. */
    float D6 = 0.000005383f, D5 = 0.0000488906f, D4 = 0.0000380036f;

    float D3 = 0.0032776264f, D2 = 0.021141006f, D1 = 0.049867347f;

    /**
     * Writes the rows of {@code parent} whose bin is above {@code cut} to {@code out}.
     *
     * @param planes a {@link RowSet} for each bit of the bins, lowest first
     */
    void above(int[][] planes, int cut, int[] parent, int[] out);

    /** Writes {@code first} and {@code second}, or with {@code flip} = -1 {@code first} without {@code second}. */
    void intersect(int[] first, int[] second, int flip, int[] out);

    long sum(int[] rows, int[] values);

    double sum(int[] rows, float[] values);

    void add(int[] rows, int[] values, int step);

    /** Adds {@code step} times each row's weight. */
    void add(int[] rows, float[] values, float[] weights, float step);

    /**
     * Adds {@code step} where x > cut.
     *
     * @deprecated the simulator has kernels of its own, and this is a plain loop
     */
    @Deprecated(since = "0.3")
    void addWhere(float[] x, float cut, float step, float[] out);

    /**
     * Adds, in order, four terms: each one's step where its x > cut.
     *
     * @deprecated the simulator has kernels of its own, and this is a plain loop
     */
    @Deprecated(since = "0.3")
    void addFourSingles(Conditions x, float[] steps, float[] out);

    /**
     * Adds, in order, two terms: each one's step where both its conditions hold.
     *
     * @deprecated the simulator has kernels of its own, and this is a plain loop
     */
    @Deprecated(since = "0.3")
    void addTwoPairs(Conditions x, Conditions y, float[] steps, float[] out);

    /**
     * Writes 1 where first > second, and 0 elsewhere.
     *
     * @deprecated the simulator has kernels of its own, and this is a plain loop
     */
    @Deprecated(since = "0.3")
    void exceeds(float[] first, float[] second, float[] out);

    /**
     * Φ.
     *
     * @deprecated the simulator has kernels of its own, and this is a plain loop
     */
    @Deprecated(since = "0.3")
    void normalCdf(float[] x, float[] out);

    /**
     * The sum of products, over a length that is a multiple of 8.
     *
     * @deprecated the simulator has kernels of its own, and this is a plain loop
     */
    @Deprecated(since = "0.3")
    double dot(float[] first, float[] second);

    /** For provenance. */
    String name();

    /** Why these stand in for the vector kernels; empty if those loaded, even if the processor is too narrow for them. */
    @Internal
    default Optional<String> loadFailure() {
        return Optional.empty();
    }

    /** For each term, the condition that a column is above a cut. */
    record Conditions(float[][] columns, float[] cuts) {
        public Conditions(int capacity) {
            this(new float[capacity][], new float[capacity]);
        }

        public void set(int term, float[] column, float cut) {
            columns[term] = column;
            cuts[term] = cut;
        }
    }
}

package tauflow.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;
import static tauflow.kernel.RowSet.LANES;
import static tauflow.kernel.RowSet.TILE;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, from 128 to 512 bits wide, as the processor allows. Every kernel in the process
 * must have this one width: given two, JDK 17 allocates every vector.
 *
 * <p>No helper here takes or returns a vector. Inside a large caller the compiler stops inlining such helpers, and
 * then allocates every vector that passes through them.
 */
final class VectorKernels extends SupersededKernels {
    static final VectorSpecies<Float> FLOATS = VectorSpecies.of(
            float.class,
            VectorShape.forBitSize(Float.SIZE * Math.max(4, Math.min(LANES, FloatVector.SPECIES_PREFERRED.length()))));
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    private static final int WIDTH = INTS.length();

    static boolean supported() {
        return FloatVector.SPECIES_PREFERRED.length() >= WIDTH;
    }

    @Override
    public void above(int[][] planes, int cut, int[] parent, int[] out) {
        if (planes.length == 0) {
            Arrays.fill(out, 0);
        }
        int[] within = parent == out ? parent.clone() : parent;
        for (int bit = 0; bit < planes.length; bit += 4) {
            above(planes, bit, cut, within, out);
        }
    }

    /** Four planes in a pass. Where they run out the last is taken again, which changes nothing. */
    private static void above(int[][] planes, int first, int cut, int[] parent, int[] out) {
        int second = Math.min(first + 1, planes.length - 1);
        int third = Math.min(first + 2, planes.length - 1);
        int fourth = Math.min(first + 3, planes.length - 1);
        int[] plane0 = planes[first];
        int[] plane1 = planes[second];
        int[] plane2 = planes[third];
        int[] plane3 = planes[fourth];
        IntVector carried = IntVector.broadcast(INTS, first == 0 ? 0 : -1);
        IntVector clear0 = IntVector.broadcast(INTS, (cut >> first & 1) - 1);
        IntVector clear1 = IntVector.broadcast(INTS, (cut >> second & 1) - 1);
        IntVector clear2 = IntVector.broadcast(INTS, (cut >> third & 1) - 1);
        IntVector clear3 = IntVector.broadcast(INTS, (cut >> fourth & 1) - 1);
        for (int word = 0; word < out.length; word += WIDTH) {
            // Each higher bit overrules the lower ones where it differs from the cut's.
            IntVector above = IntVector.fromArray(INTS, out, word).and(carried);
            IntVector plane = IntVector.fromArray(INTS, plane0, word);
            above = plane.and(above).or(plane.or(above).and(clear0));
            plane = IntVector.fromArray(INTS, plane1, word);
            above = plane.and(above).or(plane.or(above).and(clear1));
            plane = IntVector.fromArray(INTS, plane2, word);
            above = plane.and(above).or(plane.or(above).and(clear2));
            plane = IntVector.fromArray(INTS, plane3, word);
            above = plane.and(above).or(plane.or(above).and(clear3));
            above.and(IntVector.fromArray(INTS, parent, word)).intoArray(out, word);
        }
    }

    @Override
    public void intersect(int[] first, int[] second, int flip, int[] out) {
        for (int word = 0; word < out.length; word += WIDTH) {
            IntVector.fromArray(INTS, second, word)
                    .lanewise(XOR, flip)
                    .and(IntVector.fromArray(INTS, first, word))
                    .intoArray(out, word);
        }
    }

    @Override
    public long sum(int[] rows, int[] values) {
        long sum = 0;
        for (int from = 0; from < rows.length; from += ROWS_A_FLUSH / Integer.SIZE) {
            int to = Math.min(rows.length, from + ROWS_A_FLUSH / Integer.SIZE);
            IntVector part = IntVector.zero(INTS);
            for (int word = from; word < to; word += WIDTH) {
                IntVector bits = IntVector.fromArray(INTS, rows, word);
                int first = RowSet.firstRow(word);
                // Two rows a step, as each step waits for the one before.
                for (int row = 0; row < TILE; row += 2 * LANES) {
                    part = part.add(IntVector.fromArray(INTS, values, first + row)
                            .and(bits.lanewise(ASHR, 31))
                            .add(IntVector.fromArray(INTS, values, first + row + LANES)
                                    .and(bits.add(bits).lanewise(ASHR, 31))));
                    bits = bits.lanewise(LSHL, 2);
                }
            }
            sum += part.reduceLanes(ADD);
        }
        return sum;
    }

    @Override
    public double sum(int[] rows, float[] values) {
        double sum = 0;
        float[] lanes = new float[WIDTH];
        for (int from = 0; from < rows.length; from += ROWS_A_FLUSH / Integer.SIZE) {
            int to = Math.min(rows.length, from + ROWS_A_FLUSH / Integer.SIZE);
            for (int lane = 0; lane < LANES; lane += WIDTH) {
                sumByLane(rows, from + lane, to, values, lanes);
                sum = addInOrder(sum, lanes);
            }
        }
        return sum;
    }

    /** One flat loop: a float vector carried through nested loops is boxed on every pass by JDK 17. */
    private static void sumByLane(int[] rows, int from, int to, float[] values, float[] lanes) {
        FloatVector part = FloatVector.zero(FLOATS);
        int first = RowSet.firstRow(from);
        int passes = (to - from + LANES - 1) / LANES * Integer.SIZE;
        for (int pass = 0; pass < passes; pass++) {
            IntVector member = IntVector.fromArray(INTS, rows, from + (pass >> 5) * LANES)
                    .lanewise(LSHL, pass & 31)
                    .lanewise(ASHR, 31);
            part = part.add(FloatVector.fromArray(FLOATS, values, first + pass * LANES)
                    .reinterpretAsInts()
                    .and(member)
                    .reinterpretAsFloats());
        }
        part.intoArray(lanes, 0);
    }

    @Override
    public void add(int[] rows, int[] values, int step) {
        IntVector steps = IntVector.broadcast(INTS, step);
        for (int word = 0; word < rows.length; word += WIDTH) {
            IntVector bits = IntVector.fromArray(INTS, rows, word);
            int first = RowSet.firstRow(word);
            for (int row = 0; row < TILE; row += 2 * LANES) {
                IntVector.fromArray(INTS, values, first + row)
                        .add(steps.and(bits.lanewise(ASHR, 31)))
                        .intoArray(values, first + row);
                IntVector.fromArray(INTS, values, first + row + LANES)
                        .add(steps.and(bits.add(bits).lanewise(ASHR, 31)))
                        .intoArray(values, first + row + LANES);
                bits = bits.lanewise(LSHL, 2);
            }
        }
    }

    @Override
    public void add(int[] rows, float[] values, float[] weights, float step) {
        IntVector steps = IntVector.broadcast(INTS, Float.floatToRawIntBits(step));
        for (int word = 0; word < rows.length; word += WIDTH) {
            IntVector bits = IntVector.fromArray(INTS, rows, word);
            int first = RowSet.firstRow(word);
            for (int row = 0; row < TILE; row += LANES) {
                FloatVector.fromArray(FLOATS, weights, first + row)
                        .mul(steps.and(bits.lanewise(ASHR, 31)).reinterpretAsFloats())
                        .add(FloatVector.fromArray(FLOATS, values, first + row))
                        .intoArray(values, first + row);
                bits = bits.add(bits);
            }
        }
    }

    @Override
    public String name() {
        return "vector, " + INTS.vectorBitSize() + " bits";
    }

    /** The API's own reduction leaves the order of a floating-point sum open. */
    private static double addInOrder(double start, float[] lanes) {
        double sum = start;
        for (float lane : lanes) {
            sum += lane;
        }
        return sum;
    }
}

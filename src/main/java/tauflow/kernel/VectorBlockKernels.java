package tauflow.kernel;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.XOR;
import static tauflow.kernel.Terms.CUT;
import static tauflow.kernel.Terms.FEATURE;
import static tauflow.kernel.Terms.FIELDS;
import static tauflow.kernel.Terms.SIDE;
import static tauflow.kernel.Terms.STEP;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The block kernels on the Vector API, at the one width that all kernels have.
 *
 * <p>A term's step takes its sign from the conditions' sign bits. No helper takes or returns a vector, and each method
 * has one flat loop over vectors, as JDK 17 would otherwise box them.
 */
final class VectorBlockKernels implements BlockKernels {
    private static final VectorSpecies<Float> FLOATS = VectorKernels.FLOATS;
    private static final VectorSpecies<Integer> INTS = VectorKernels.INTS;
    private static final int WIDTH = FLOATS.length();

    @Override
    public void addSingles(Terms terms, float[][] columns, float[] sums) {
        terms.pad();
        for (int at = 0; at < terms.size; at += Terms.PASS * FIELDS) {
            addSingles(terms.fields, at, columns, sums);
        }
    }

    private static void addSingles(int[] terms, int at, float[][] columns, float[] sums) {
        float[] x0 = columns[terms[at + FEATURE]];
        float[] x1 = columns[terms[at + FIELDS + FEATURE]];
        float[] x2 = columns[terms[at + 2 * FIELDS + FEATURE]];
        float[] x3 = columns[terms[at + 3 * FIELDS + FEATURE]];
        FloatVector cut0 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + CUT]));
        FloatVector cut1 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + FIELDS + CUT]));
        FloatVector cut2 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + 2 * FIELDS + CUT]));
        FloatVector cut3 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + 3 * FIELDS + CUT]));
        IntVector step0 = IntVector.broadcast(INTS, Float.floatToRawIntBits((float) -terms[at + STEP]));
        IntVector step1 = IntVector.broadcast(INTS, Float.floatToRawIntBits((float) -terms[at + FIELDS + STEP]));
        IntVector step2 = IntVector.broadcast(INTS, Float.floatToRawIntBits((float) -terms[at + 2 * FIELDS + STEP]));
        IntVector step3 = IntVector.broadcast(INTS, Float.floatToRawIntBits((float) -terms[at + 3 * FIELDS + STEP]));
        IntVector sign = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        for (int i = 0; i < sums.length; i += WIDTH) {
            IntVector met0 = cut0.sub(FloatVector.fromArray(FLOATS, x0, i)).reinterpretAsInts();
            IntVector met1 = cut1.sub(FloatVector.fromArray(FLOATS, x1, i)).reinterpretAsInts();
            IntVector met2 = cut2.sub(FloatVector.fromArray(FLOATS, x2, i)).reinterpretAsInts();
            IntVector met3 = cut3.sub(FloatVector.fromArray(FLOATS, x3, i)).reinterpretAsInts();
            FloatVector.fromArray(FLOATS, sums, i)
                    .add(met0.and(sign).lanewise(XOR, step0).reinterpretAsFloats())
                    .add(met1.and(sign).lanewise(XOR, step1).reinterpretAsFloats())
                    .add(met2.and(sign).lanewise(XOR, step2).reinterpretAsFloats())
                    .add(met3.and(sign).lanewise(XOR, step3).reinterpretAsFloats())
                    .intoArray(sums, i);
        }
    }

    @Override
    public void addPairs(Terms terms, float[][] columns, float[] sums) {
        terms.pad();
        for (int at = 0; at < terms.size; at += Terms.PASS * FIELDS) {
            addPairs(terms.fields, at, columns, sums);
        }
    }

    private static void addPairs(int[] terms, int at, float[][] columns, float[] sums) {
        float[] x0 = columns[terms[at + FEATURE]];
        float[] x1 = columns[terms[at + FIELDS + FEATURE]];
        float[] x2 = columns[terms[at + 2 * FIELDS + FEATURE]];
        float[] x3 = columns[terms[at + 3 * FIELDS + FEATURE]];
        FloatVector cut0 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + CUT]));
        FloatVector cut1 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + FIELDS + CUT]));
        FloatVector cut2 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + 2 * FIELDS + CUT]));
        FloatVector cut3 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + 3 * FIELDS + CUT]));
        IntVector side0 = IntVector.broadcast(INTS, terms[at + SIDE]);
        IntVector side2 = IntVector.broadcast(INTS, terms[at + 2 * FIELDS + SIDE]);
        IntVector step1 = IntVector.broadcast(INTS, Float.floatToRawIntBits((float) -terms[at + FIELDS + STEP]));
        IntVector step3 = IntVector.broadcast(INTS, Float.floatToRawIntBits((float) -terms[at + 3 * FIELDS + STEP]));
        IntVector sign = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        for (int i = 0; i < sums.length; i += WIDTH) {
            IntVector met1 = cut0.sub(FloatVector.fromArray(FLOATS, x0, i))
                    .reinterpretAsInts()
                    .lanewise(XOR, side0)
                    .and(cut1.sub(FloatVector.fromArray(FLOATS, x1, i)).reinterpretAsInts());
            IntVector met3 = cut2.sub(FloatVector.fromArray(FLOATS, x2, i))
                    .reinterpretAsInts()
                    .lanewise(XOR, side2)
                    .and(cut3.sub(FloatVector.fromArray(FLOATS, x3, i)).reinterpretAsInts());
            FloatVector.fromArray(FLOATS, sums, i)
                    .add(met1.and(sign).lanewise(XOR, step1).reinterpretAsFloats())
                    .add(met3.and(sign).lanewise(XOR, step3).reinterpretAsFloats())
                    .intoArray(sums, i);
        }
    }

    @Override
    public void addFours(Terms terms, float[][] columns, float[] sums) {
        terms.pad();
        for (int at = 0; at < terms.size; at += Terms.PASS * FIELDS) {
            addFours(terms.fields, at, columns, sums);
        }
    }

    private static void addFours(int[] terms, int at, float[][] columns, float[] sums) {
        float[] x0 = columns[terms[at + FEATURE]];
        float[] x1 = columns[terms[at + FIELDS + FEATURE]];
        float[] x2 = columns[terms[at + 2 * FIELDS + FEATURE]];
        float[] x3 = columns[terms[at + 3 * FIELDS + FEATURE]];
        FloatVector cut0 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + CUT]));
        FloatVector cut1 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + FIELDS + CUT]));
        FloatVector cut2 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + 2 * FIELDS + CUT]));
        FloatVector cut3 = FloatVector.broadcast(FLOATS, Float.intBitsToFloat(terms[at + 3 * FIELDS + CUT]));
        IntVector side0 = IntVector.broadcast(INTS, terms[at + SIDE]);
        IntVector side1 = IntVector.broadcast(INTS, terms[at + FIELDS + SIDE]);
        IntVector side2 = IntVector.broadcast(INTS, terms[at + 2 * FIELDS + SIDE]);
        IntVector side3 = IntVector.broadcast(INTS, terms[at + 3 * FIELDS + SIDE]);
        IntVector step3 = IntVector.broadcast(INTS, Float.floatToRawIntBits((float) -terms[at + 3 * FIELDS + STEP]));
        IntVector sign = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        for (int i = 0; i < sums.length; i += WIDTH) {
            IntVector half = cut0.sub(FloatVector.fromArray(FLOATS, x0, i))
                    .reinterpretAsInts()
                    .lanewise(XOR, side0)
                    .and(cut1.sub(FloatVector.fromArray(FLOATS, x1, i))
                            .reinterpretAsInts()
                            .lanewise(XOR, side1));
            IntVector met = half.and(cut2.sub(FloatVector.fromArray(FLOATS, x2, i))
                            .reinterpretAsInts()
                            .lanewise(XOR, side2))
                    .and(cut3.sub(FloatVector.fromArray(FLOATS, x3, i))
                            .reinterpretAsInts()
                            .lanewise(XOR, side3));
            FloatVector.fromArray(FLOATS, sums, i)
                    .add(met.and(sign).lanewise(XOR, step3).reinterpretAsFloats())
                    .intoArray(sums, i);
        }
    }

    @Override
    public void scale(float[] x, float factor, float offset, float[] out) {
        FloatVector factors = FloatVector.broadcast(FLOATS, factor);
        FloatVector offsets = FloatVector.broadcast(FLOATS, offset);
        for (int i = 0; i < out.length; i += WIDTH) {
            FloatVector.fromArray(FLOATS, x, i).mul(factors).add(offsets).intoArray(out, i);
        }
    }

    @Override
    public void multiply(float[] first, float[] second, float[] out) {
        for (int i = 0; i < out.length; i += WIDTH) {
            FloatVector.fromArray(FLOATS, first, i)
                    .mul(FloatVector.fromArray(FLOATS, second, i))
                    .intoArray(out, i);
        }
    }

    @Override
    public void addScaled(float[] x, float factor, float[] base, float[] out) {
        FloatVector factors = FloatVector.broadcast(FLOATS, factor);
        for (int i = 0; i < out.length; i += WIDTH) {
            FloatVector.fromArray(FLOATS, x, i)
                    .mul(factors)
                    .add(FloatVector.fromArray(FLOATS, base, i))
                    .intoArray(out, i);
        }
    }

    @Override
    public void addLine(float[] x, float lowest, float highest, float slope, float[] to) {
        FloatVector low = FloatVector.broadcast(FLOATS, lowest);
        FloatVector high = FloatVector.broadcast(FLOATS, highest);
        FloatVector slopes = FloatVector.broadcast(FLOATS, slope);
        for (int i = 0; i < to.length; i += WIDTH) {
            FloatVector value = FloatVector.fromArray(FLOATS, x, i);
            value.blend(high, value.compare(GT, high))
                    .blend(low, low.compare(GT, value))
                    .mul(slopes)
                    .add(FloatVector.fromArray(FLOATS, to, i))
                    .intoArray(to, i);
        }
    }

    @Override
    public void exceeds(float[] first, float[] second, float[] out) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        for (int i = 0; i < out.length; i += WIDTH) {
            zero.blend(
                            one,
                            FloatVector.fromArray(FLOATS, first, i)
                                    .compare(GT, FloatVector.fromArray(FLOATS, second, i)))
                    .intoArray(out, i);
        }
    }

    @Override
    public void normalCdf(float[] x, float[] out) {
        FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector limit = FloatVector.broadcast(FLOATS, Kernels.CDF_LIMIT);
        for (int i = 0; i < out.length; i += WIDTH) {
            FloatVector value = FloatVector.fromArray(FLOATS, x, i);
            FloatVector a = value.abs();
            a = a.blend(limit, a.compare(GT, limit));
            FloatVector t = a.mul(Kernels.D6)
                    .add(Kernels.D5)
                    .mul(a)
                    .add(Kernels.D4)
                    .mul(a)
                    .add(Kernels.D3);
            t = t.mul(a).add(Kernels.D2).mul(a).add(Kernels.D1).mul(a).add(one);
            t = t.mul(t);
            t = t.mul(t);
            t = t.mul(t);
            FloatVector tail = half.div(t.mul(t));
            tail.blend(one.sub(tail), value.compare(GT, FloatVector.zero(FLOATS)))
                    .intoArray(out, i);
        }
    }

    @Override
    public double dot(float[] first, float[] second) {
        float[] lanes = new float[LANES];
        if (WIDTH == LANES) {
            dotByLane(first, second, lanes);
        } else {
            for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
                dotByTwoVectors(first, second, lane, lanes);
            }
        }
        double sum = 0;
        for (float lane : lanes) {
            sum += lane;
        }
        return sum;
    }

    private static void dotByLane(float[] first, float[] second, float[] lanes) {
        FloatVector part = FloatVector.zero(FLOATS);
        for (int i = 0; i < first.length; i += LANES) {
            // The carried vector is the argument: as the receiver, its class would have to come from a profile.
            part = FloatVector.fromArray(FLOATS, first, i)
                    .mul(FloatVector.fromArray(FLOATS, second, i))
                    .add(part);
        }
        part.intoArray(lanes, 0);
    }

    /** Each addition waits for the one before it, so two sums take no longer than one. */
    private static void dotByTwoVectors(float[] first, float[] second, int lane, float[] lanes) {
        FloatVector low = FloatVector.zero(FLOATS);
        FloatVector high = FloatVector.zero(FLOATS);
        for (int i = lane; i < first.length; i += LANES) {
            low = FloatVector.fromArray(FLOATS, first, i)
                    .mul(FloatVector.fromArray(FLOATS, second, i))
                    .add(low);
            high = FloatVector.fromArray(FLOATS, first, i + WIDTH)
                    .mul(FloatVector.fromArray(FLOATS, second, i + WIDTH))
                    .add(high);
        }
        low.intoArray(lanes, lane);
        high.intoArray(lanes, lane + WIDTH);
    }
}

package tauflow.kernel;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static tauflow.kernel.Inversion.BELOW_ONE;
import static tauflow.kernel.Inversion.BIAS;
import static tauflow.kernel.Inversion.FRACTION;
import static tauflow.kernel.Inversion.L1;
import static tauflow.kernel.Inversion.L2;
import static tauflow.kernel.Inversion.L3;
import static tauflow.kernel.Inversion.L4;
import static tauflow.kernel.Inversion.L5;
import static tauflow.kernel.Inversion.L6;
import static tauflow.kernel.Inversion.L7;
import static tauflow.kernel.Inversion.LN2;
import static tauflow.kernel.Inversion.MIX1;
import static tauflow.kernel.Inversion.MIX2;
import static tauflow.kernel.Inversion.MIX3;
import static tauflow.kernel.Inversion.ONE;
import static tauflow.kernel.Inversion.Q0;
import static tauflow.kernel.Inversion.Q1;
import static tauflow.kernel.Inversion.Q10;
import static tauflow.kernel.Inversion.Q11;
import static tauflow.kernel.Inversion.Q2;
import static tauflow.kernel.Inversion.Q3;
import static tauflow.kernel.Inversion.Q4;
import static tauflow.kernel.Inversion.Q5;
import static tauflow.kernel.Inversion.Q6;
import static tauflow.kernel.Inversion.Q7;
import static tauflow.kernel.Inversion.Q8;
import static tauflow.kernel.Inversion.Q9;
import static tauflow.kernel.Inversion.WHOLE;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** On the Vector API, at the width of {@link VectorKernels}. */
final class VectorTailKernels implements TailKernels {
    private static final VectorSpecies<Integer> INTS = VectorKernels.INTS;
    private static final VectorSpecies<Float> FLOATS = VectorKernels.FLOATS;
    private static final int WIDTH = INTS.length();
    private static final int[] LANE = IntStream.range(0, WIDTH).toArray();
    private static final int BUFFER = 128;

    @Override
    public void toUnits(int[] values, int offset, float[] signs, float unit, float[] out) {
        for (int row = 0; row < out.length; row += WIDTH) {
            IntVector.fromArray(INTS, values, row)
                    .add(offset)
                    .min(MOST_CARRIED)
                    .max(-MOST_CARRIED)
                    .add(CARRIER_BITS)
                    .reinterpretAsFloats()
                    .sub(CARRIER)
                    .mul(FloatVector.fromArray(FLOATS, signs, row))
                    .mul(unit)
                    .intoArray(out, row);
        }
    }

    @Override
    public void toSteps(float[] values, float[] signs, float steps, int[] out) {
        for (int row = 0; row < out.length; row += WIDTH) {
            FloatVector.fromArray(FLOATS, values, row)
                    .mul(FloatVector.fromArray(FLOATS, signs, row))
                    .mul(steps)
                    .add(CARRIER)
                    .reinterpretAsInts()
                    .sub(CARRIER_BITS)
                    .intoArray(out, row);
        }
    }

    @Override
    public void upperTails(float[] tails, long key) {
        uniforms(tails, (int) key, (int) (key >> 32));
        quantiles(tails);
    }

    private static void uniforms(float[] tails, int first, int second) {
        IntVector lanes = IntVector.fromArray(INTS, LANE, 0);
        for (int row = 0; row < tails.length; row += WIDTH) {
            IntVector hash = lanes.add(row + first).mul(MIX1);
            hash = hash.lanewise(XOR, hash.lanewise(LSHR, 15))
                    .lanewise(XOR, second)
                    .mul(MIX2);
            hash = hash.lanewise(XOR, hash.lanewise(LSHR, 13)).mul(MIX3);
            hash.lanewise(LSHR, 9)
                    .or(ONE)
                    .reinterpretAsFloats()
                    .sub(BELOW_ONE)
                    .mul(FloatVector.fromArray(FLOATS, tails, row))
                    .intoArray(tails, row);
        }
    }

    /** In short loops over a small buffer, as the compiler boxes the vectors of a long one. */
    private static void quantiles(float[] tails) {
        float[] roots = new float[Math.min(tails.length, BUFFER)];
        for (int from = 0; from < tails.length; from += BUFFER) {
            int count = Math.min(BUFFER, tails.length - from);
            roots(tails, from, count, roots);
            polynomial(roots, from, count, tails);
        }
    }

    private static void roots(float[] tails, int from, int count, float[] roots) {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector three = FloatVector.broadcast(FLOATS, 3f);
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector p = FloatVector.fromArray(FLOATS, tails, from + i);
            IntVector bits = p.mul(one.sub(p)).mul(4f).reinterpretAsInts();
            FloatVector x = bits.and(FRACTION).or(ONE).reinterpretAsFloats().sub(one);
            FloatVector log = x.mul(L7)
                    .add(L6)
                    .mul(x)
                    .add(L5)
                    .mul(x)
                    .add(L4)
                    .mul(x)
                    .add(L3)
                    .mul(x)
                    .add(L2)
                    .mul(x)
                    .add(L1)
                    .mul(x)
                    .add(bits.lanewise(LSHR, 23)
                            .or(WHOLE)
                            .reinterpretAsFloats()
                            .sub(BIAS)
                            .mul(LN2));
            three.sub(log).sqrt().sub(three).intoArray(roots, i);
        }
    }

    private static void polynomial(float[] roots, int from, int count, float[] tails) {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        for (int i = 0; i < count; i += WIDTH) {
            FloatVector t = FloatVector.fromArray(FLOATS, roots, i);
            FloatVector z = t.mul(Q11)
                    .add(Q10)
                    .mul(t)
                    .add(Q9)
                    .mul(t)
                    .add(Q8)
                    .mul(t)
                    .add(Q7)
                    .mul(t)
                    .add(Q6);
            z = z.mul(t)
                    .add(Q5)
                    .mul(t)
                    .add(Q4)
                    .mul(t)
                    .add(Q3)
                    .mul(t)
                    .add(Q2)
                    .mul(t)
                    .add(Q1)
                    .mul(t)
                    .add(Q0);
            FloatVector p = FloatVector.fromArray(FLOATS, tails, from + i);
            z.mul(one.sub(p.add(p))).intoArray(tails, from + i);
        }
    }
}

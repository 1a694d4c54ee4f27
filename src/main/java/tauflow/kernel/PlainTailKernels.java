package tauflow.kernel;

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

/** One value at a time: the definition, and the fallback. */
final class PlainTailKernels implements TailKernels {
    @Override
    public void toUnits(int[] values, int offset, float[] signs, float unit, float[] out) {
        for (int row = 0; row < out.length; row++) {
            out[row] =
                    (float) Math.max(-MOST_CARRIED, Math.min(MOST_CARRIED, values[row] + offset)) * signs[row] * unit;
        }
    }

    @Override
    public void toSteps(float[] values, float[] signs, float steps, int[] out) {
        for (int row = 0; row < out.length; row++) {
            out[row] = Float.floatToRawIntBits(values[row] * signs[row] * steps + CARRIER) - CARRIER_BITS;
        }
    }

    @Override
    public void upperTails(float[] tails, long key) {
        for (int row = 0; row < tails.length; row++) {
            int hash = (row + (int) key) * MIX1;
            hash = (hash ^ hash >>> 15 ^ (int) (key >> 32)) * MIX2;
            hash = (hash ^ hash >>> 13) * MIX3;
            float p = (Float.intBitsToFloat(hash >>> 9 | ONE) - BELOW_ONE) * tails[row];
            int bits = Float.floatToRawIntBits(p * (1 - p) * 4);
            float x = Float.intBitsToFloat((bits & FRACTION) | ONE) - 1;
            float log = ((((((x * L7 + L6) * x + L5) * x + L4) * x + L3) * x + L2) * x + L1) * x
                    + (Float.intBitsToFloat(bits >>> 23 | WHOLE) - BIAS) * LN2;
            float t = (float) Math.sqrt(3 - log) - 3;
            float z = ((((t * Q11 + Q10) * t + Q9) * t + Q8) * t + Q7) * t + Q6;
            z = (((((z * t + Q5) * t + Q4) * t + Q3) * t + Q2) * t + Q1) * t + Q0;
            tails[row] = z * (1 - (p + p));
        }
    }
}

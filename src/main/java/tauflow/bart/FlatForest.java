package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tauflow.kernel.Kernels;
import tauflow.model.Surface;

/** A forest as a list of terms. Those with one condition come first, grouped by column. */
final class FlatForest implements Surface {
    /** Scratch for terms with more than two conditions. */
    private static final ThreadLocal<float[]> MET = ThreadLocal.withInitial(() -> new float[BLOCK]);

    private final float constant;
    private final int[] features;
    private final float[] cuts;
    private final int[] otherFeatures;
    private final float[] otherCuts;
    private final float[] steps;
    private final List<Deep> deep = new ArrayList<>();
    private int singles;
    private int count;

    FlatForest(int capacity, float constant) {
        this.constant = constant;
        features = new int[capacity];
        cuts = new float[capacity];
        otherFeatures = new int[capacity];
        otherCuts = new float[capacity];
        steps = new float[capacity];
    }

    void add(int feature, float cut, float step) {
        add(feature, cut, 0, 0, step);
        singles++;
    }

    void add(int feature, float cut, int otherFeature, float otherCut, float step) {
        features[count] = feature;
        cuts[count] = cut;
        otherFeatures[count] = otherFeature;
        otherCuts[count] = otherCut;
        steps[count++] = step;
    }

    void add(Deep term) {
        deep.add(term);
    }

    @Override
    public void evaluate(float[][] columns, float[] out) {
        Arrays.fill(out, constant);
        int term = 0;
        while (term < singles) {
            if (term + 3 < singles && features[term + 3] == features[term]) {
                Kernels.BEST.addWhereFour(columns[features[term]], cuts, steps, term, out);
                term += 4;
            } else {
                Kernels.BEST.addWhere(columns[features[term]], cuts[term], steps[term], out);
                term++;
            }
        }
        for (; term < count; term++) {
            Kernels.BEST.addWhereBoth(
                    columns[features[term]],
                    cuts[term],
                    columns[otherFeatures[term]],
                    otherCuts[term],
                    steps[term],
                    out);
        }
        for (int i = 0; i < deep.size(); i++) {
            deep.get(i).addTo(columns, out);
        }
    }

    /** A term with three conditions or more. The last is always "above". */
    record Deep(int[] features, float[] cuts, boolean[] above, float step) {
        Deep scaled(double factor) {
            return new Deep(features, cuts, above, (float) (step * factor));
        }

        void addTo(float[][] columns, float[] out) {
            // Counts down the conditions failed, so it ends at 0 where all of them hold.
            float[] met = MET.get();
            int last = features.length - 1;
            int start = 0;
            for (int level = 0; level < last; level++) {
                start -= above[level] ? 1 : 0;
            }
            Arrays.fill(met, (float) start);
            for (int level = 0; level < last; level++) {
                Kernels.BEST.addWhere(columns[features[level]], cuts[level], above[level] ? 1 : -1, met);
            }
            Kernels.BEST.addWhereBoth(met, -0.5f, columns[features[last]], cuts[last], step, out);
        }
    }
}

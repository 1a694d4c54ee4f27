package tauflow.bart;

import java.util.ArrayList;
import java.util.List;
import tauflow.model.Surface;

/**
 * A forest as a list of terms. Pseudo-people come sorted by their baseline, so a block often shares a column's value;
 * a condition on such a column is decided once. Steps are whole numbers, so their sum is the same in any order.
 */
final class FlatForest implements Surface {
    private static final int NONE = -1;

    private final float stepSize;
    private final float offset;
    private final int[] features;
    private final float[] cuts;
    private final int[] otherFeatures;
    private final float[] otherCuts;
    private final float[] steps;
    private final List<Deep> deep = new ArrayList<>();
    private int count;

    FlatForest(int capacity, float stepSize, float offset) {
        this.stepSize = stepSize;
        this.offset = offset;
        features = new int[capacity];
        cuts = new float[capacity];
        otherFeatures = new int[capacity];
        otherCuts = new float[capacity];
        steps = new float[capacity];
    }

    void add(int feature, float cut, float step) {
        add(feature, cut, NONE, 0, step);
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
        TermSum sum = TermSum.start(columns, out);
        for (int term = 0; term < count; term++) {
            if (otherFeatures[term] == NONE) {
                sum.add(features[term], cuts[term], steps[term]);
            } else {
                sum.add(features[term], cuts[term], otherFeatures[term], otherCuts[term], steps[term]);
            }
        }
        for (int term = 0; term < deep.size(); term++) {
            sum.add(deep.get(term));
        }
        sum.finish(stepSize, offset);
    }

    /** A term with three conditions or more. The last is always "above". */
    record Deep(int[] features, float[] cuts, boolean[] above, float step) {}
}

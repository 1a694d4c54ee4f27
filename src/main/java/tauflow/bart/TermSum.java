package tauflow.bart;

import java.util.Arrays;
import tauflow.kernel.Kernels;
import tauflow.model.Surface;

/** Adds terms over one block, several to a pass. Each thread has one, and uses it for one forest at a time. */
final class TermSum {
    private static final ThreadLocal<TermSum> OWN = ThreadLocal.withInitial(TermSum::new);
    private static final byte UNSEEN = 0;
    private static final byte SHARED = 1;
    private static final byte VARIES = 2;

    private final Kernels.Conditions singles = new Kernels.Conditions(4);
    private final float[] singleSteps = new float[4];
    private final Kernels.Conditions firsts = new Kernels.Conditions(2);
    private final Kernels.Conditions seconds = new Kernels.Conditions(2);
    private final float[] pairSteps = new float[2];
    /** For each waiting pair that stands for a deep term: how many of its other conditions each person meets. */
    private final float[][] met = new float[2][Surface.BLOCK];

    private byte[] kinds = new byte[0];
    private float[][] columns = new float[0][];
    private float[] out = new float[0];
    private int singleCount;
    private int pairCount;
    private float everyone;

    static TermSum start(float[][] columns, float[] out) {
        TermSum sum = OWN.get();
        if (sum.kinds.length < columns.length) {
            sum.kinds = new byte[columns.length];
        }
        Arrays.fill(sum.kinds, 0, columns.length, UNSEEN);
        Arrays.fill(out, 0);
        sum.columns = columns;
        sum.out = out;
        sum.everyone = 0;
        sum.singleCount = 0;
        sum.pairCount = 0;
        return sum;
    }

    void add(int feature, float cut, float step) {
        if (shared(feature)) {
            everyone += columns[feature][0] > cut ? step : 0;
            return;
        }
        singles.set(singleCount, columns[feature], cut);
        singleSteps[singleCount++] = step;
        if (singleCount == singleSteps.length) {
            Kernels.BEST.addFourSingles(singles, singleSteps, out);
            singleCount = 0;
        }
    }

    void add(int feature, float cut, int other, float otherCut, float step) {
        if (shared(feature)) {
            if (columns[feature][0] > cut) {
                add(other, otherCut, step);
            }
        } else if (shared(other)) {
            if (columns[other][0] > otherCut) {
                add(feature, cut, step);
            }
        } else {
            addPair(columns[feature], cut, columns[other], otherCut, step);
        }
    }

    void add(FlatForest.Deep term) {
        int[] features = term.features();
        int last = features.length - 1;
        int open = 0;
        int openLevel = 0;
        for (int level = 0; level <= last; level++) {
            if (shared(features[level])) {
                if (columns[features[level]][0] > term.cuts()[level] != term.above()[level]) {
                    return;
                }
            } else if (level < last) {
                open++;
                openLevel = level;
            }
        }
        if (open > 1) {
            addByCounting(term);
            return;
        }
        boolean above = open == 1 && term.above()[openLevel];
        if (!above) {
            add(features[last], term.cuts()[last], term.step());
        }
        if (open == 1) {
            add(
                    features[openLevel],
                    term.cuts()[openLevel],
                    features[last],
                    term.cuts()[last],
                    above ? term.step() : -term.step());
        }
    }

    /** Scores +1 for each "above" met and -1 for each "below" failed, so only those who meet all reach the top. */
    private void addByCounting(FlatForest.Deep term) {
        float[] score = met[pairCount];
        Arrays.fill(score, 0);
        int last = term.features().length - 1;
        int top = 0;
        for (int level = 0; level < last; level++) {
            if (!shared(term.features()[level])) {
                Kernels.BEST.addWhere(
                        columns[term.features()[level]], term.cuts()[level], term.above()[level] ? 1 : -1, score);
                top += term.above()[level] ? 1 : 0;
            }
        }
        addPair(score, top - 0.5f, columns[term.features()[last]], term.cuts()[last], term.step());
    }

    private void addPair(float[] x, float xCut, float[] y, float yCut, float step) {
        firsts.set(pairCount, x, xCut);
        seconds.set(pairCount, y, yCut);
        pairSteps[pairCount++] = step;
        if (pairCount == pairSteps.length) {
            Kernels.BEST.addTwoPairs(firsts, seconds, pairSteps, out);
            pairCount = 0;
        }
    }

    /** Adds what is still waiting, and turns steps into the response's units. */
    void finish(float stepSize, float offset) {
        if (pairCount == 1) {
            addPair(met[1], 0, met[1], 0, 0);
        }
        for (int term = 0; term < singleCount; term++) {
            Kernels.BEST.addWhere(singles.columns()[term], singles.cuts()[term], singleSteps[term], out);
        }
        rescale(out, everyone, stepSize, offset);
    }

    private static void rescale(float[] sums, float shared, float stepSize, float offset) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] = (sums[i] + shared) * stepSize + offset;
        }
    }

    private boolean shared(int feature) {
        if (kinds[feature] == UNSEEN) {
            float[] column = columns[feature];
            int last = column.length - 1;
            kinds[feature] =
                    column[0] == column[last] && Arrays.equals(column, 0, last, column, 1, last + 1) ? SHARED : VARIES;
        }
        return kinds[feature] == SHARED;
    }
}

package tauflow.bart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.Terms;
import tauflow.model.Surface;

/**
 * Adds a forest's terms over blocks. Pseudo-people come sorted by their baseline, so a block often shares a column's
 * value. Conditions on such columns are decided once, and what is left open is listed for the kernels. The lists serve
 * until a block shares something else.
 */
final class TermSum implements Surface {
    /** A condition's state is one of these bits, or neither where it fails for everyone. */
    private static final int OPEN = Integer.MIN_VALUE;

    private static final int HOLDS = 1;

    /** Stands for a column that is not shared. These are the bits of a NaN, which equals nothing. */
    private static final int VARIES = -1;

    private final FlatForest forest;
    private final int[] read;
    /** By feature, the bits of the value that the lists take everyone to have. */
    private final int[] shared;
    /** By condition, as are the steps of the terms that have come down to it alone. */
    private final int[] states;

    private final int[] steps;
    private final int[] open;
    private final Terms singles;
    private final Terms pairs;
    private final Terms fours;
    private final List<LongTerm> longer = new ArrayList<>();
    /** The kernels add or subtract each step, so with this added their sums count half steps. */
    private int common;

    private boolean listed;

    TermSum(FlatForest forest) {
        this.forest = forest;
        read = distinct(forest.features());
        shared = new int[read.length == 0 ? 0 : read[read.length - 1] + 1];
        states = new int[2 * forest.features().length];
        steps = new int[states.length];
        open = new int[forest.deeper().length];
        singles = new Terms(forest.features().length);
        pairs = new Terms((2 * forest.pairs().length + 2 * forest.deeper().length) / 3);
        fours = new Terms(forest.deeper().length);
    }

    private static int[] distinct(int[] features) {
        BitSet seen = new BitSet();
        for (int feature : features) {
            seen.set(feature);
        }
        int[] distinct = new int[seen.cardinality()];
        for (int k = 0; k < distinct.length; k++) {
            distinct[k] = seen.nextSetBit(k == 0 ? 0 : distinct[k - 1] + 1);
        }
        return distinct;
    }

    @Override
    public void evaluate(float[][] columns, float[] out) {
        for (int feature : read) {
            float[] column = columns[feature];
            int value = BlockKernels.constant(column) ? Float.floatToRawIntBits(column[0]) : VARIES;
            listed &= value == shared[feature];
            shared[feature] = value;
        }
        if (!listed) {
            list();
        }
        Arrays.fill(out, (float) common);
        BlockKernels.BEST.addSingles(singles, columns, out);
        BlockKernels.BEST.addPairs(pairs, columns, out);
        BlockKernels.BEST.addFours(fours, columns, out);
        for (int term = 0; term < longer.size(); term++) {
            longer.get(term).add(columns, out);
        }
        BlockKernels.BEST.scale(out, forest.stepSize() / 2, forest.offset(), out);
    }

    private void list() {
        common = 0;
        decide(forest.features(), forest.cuts(), forest.steps());
        listPairs(forest.features(), forest.cuts(), forest.pairs());
        listDeeper(forest.deeper());
        listSingles(forest.features(), forest.cuts());
        listed = true;
    }

    private void decide(int[] features, float[] cuts, int[] own) {
        for (int rule = 0; rule < features.length; rule++) {
            int value = shared[features[rule]];
            int kind = value == VARIES ? OPEN : HOLDS;
            int above = Terms.above(Float.intBitsToFloat(value), cuts[rule]);
            states[2 * rule] = kind & (above | OPEN);
            states[2 * rule + 1] = kind & (~above | OPEN);
            steps[2 * rule] = own[rule];
            steps[2 * rule + 1] = 0;
        }
    }

    private void listPairs(int[] features, float[] cuts, int[] terms) {
        pairs.clear();
        for (int term = 0; term < terms.length; term += 3) {
            int first = terms[term];
            int second = terms[term + 1];
            int step = terms[term + 2];
            int firstOpen = states[first] >> 31;
            int bothOpen = firstOpen & states[second] >> 31;
            steps[second] += step & -(states[first] & HOLDS);
            steps[first] += step & firstOpen & -(states[second] & HOLDS);
            pairs.addIf(bothOpen, features[first >> 1], cuts[first >> 1], side(first), 0);
            pairs.addIf(bothOpen, features[second >> 1], cuts[second >> 1], Terms.ABOVE, step);
            common += step & bothOpen;
        }
    }

    private void listDeeper(int[] terms) {
        fours.clear();
        longer.clear();
        for (int term = 0; term < terms.length; term += terms[term] + 2) {
            int step = terms[term + terms[term] + 1];
            int count = 0;
            for (int k = 1; k <= terms[term]; k++) {
                int state = states[terms[term + k]];
                step &= (state | -state) >> 31;
                open[count] = terms[term + k];
                count -= state >> 31;
            }
            if (step == 0 || count == 0) {
                common += 2 * step;
            } else if (count == 1) {
                steps[open[0]] += step;
            } else {
                listOpen(count, step);
                common += step;
            }
        }
    }

    private void listOpen(int count, int step) {
        boolean pair = count == 2 && side(open[1]) == Terms.ABOVE;
        Terms list = pair ? pairs : count <= Terms.PASS ? fours : new Terms(count);
        for (int k = 0; k < (pair ? 2 : Math.max(count, Terms.PASS)); k++) {
            int condition = open[Math.min(k, count - 1)];
            int feature = forest.features()[condition >> 1];
            float cut = forest.cuts()[condition >> 1];
            if (count <= Terms.PASS) {
                list.add(feature, cut, side(condition), step);
            } else {
                list.add(feature, cut, Terms.ABOVE, side(condition) | 1);
            }
        }
        if (count > Terms.PASS) {
            Terms top = new Terms(1);
            top.add(0, (float) (count - 1), Terms.ABOVE, step);
            longer.add(new LongTerm(list, top, new float[1][BLOCK]));
        }
    }

    private void listSingles(int[] features, float[] cuts) {
        singles.clear();
        int added = 0;
        for (int rule = 0; rule < features.length; rule++) {
            int state = states[2 * rule];
            int step = steps[2 * rule] - steps[2 * rule + 1];
            added += 2 * (steps[2 * rule + 1] + (step & -(state & HOLDS))) + (step & state >> 31);
            singles.addIf((state & (step | -step)) >> 31, features[rule], cuts[rule], Terms.ABOVE, step);
        }
        common += added;
    }

    private static int side(int condition) {
        return -(condition & 1);
    }

    /** A term with more conditions than a pass takes. Each scores +1 or -1, and only those who meet all reach the top. */
    private record LongTerm(Terms conditions, Terms top, float[][] score) {
        void add(float[][] columns, float[] sums) {
            Arrays.fill(score[0], 0);
            BlockKernels.BEST.addSingles(conditions, columns, score[0]);
            BlockKernels.BEST.addSingles(top, score, sums);
        }
    }
}

package tauflow.bart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.bart.FlatForest.Condition;
import tauflow.bart.FlatForest.Term;
import tauflow.kernel.BlockKernels;

/**
 * The sum of some terms at every combination of a few columns' bins.
 *
 * @param wide the axes with many cuts, at most two, whose bins are found once for all tables
 * @param ofNarrow gives the other axes' part of each person's cell, above {@link Axis#WHOLE}
 */
record TermTable(List<Axis> wide, FlatForest ofNarrow, float[] values) {
    /** With more bins than this, looking a value up is quicker than comparing it with each cut. */
    private static final int MOST_NARROW_BINS = 16;

    static boolean wide(Axis axis) {
        return axis.bins() > MOST_NARROW_BINS;
    }

    /** @param axes those of all the terms' columns */
    static TermTable of(List<Axis> axes, List<Term> terms, float stepSize) {
        List<Axis> wide = axes.stream().filter(TermTable::wide).toList();
        List<Axis> ordered = new ArrayList<>(wide);
        axes.stream().filter(axis -> !wide(axis)).forEach(ordered::add);
        int[] strides = new int[ordered.size() + 1];
        strides[0] = 1;
        List<Term> counting = new ArrayList<>();
        for (int k = 0; k < ordered.size(); k++) {
            Axis axis = ordered.get(k);
            strides[k + 1] = strides[k] * axis.bins();
            for (int cut = 0; !wide(axis) && cut < axis.bins() - 1; cut++) {
                counting.add(new Term(List.of(new Condition(axis.feature, axis.cut(cut), true)), strides[k]));
            }
        }
        int[] sums = new int[strides[ordered.size()]];
        terms.forEach(term -> markCorners(term.conditions(), ordered, strides, 0, 0, term.step(), sums));
        IntStream.range(0, ordered.size()).forEach(k -> accumulate(strides[k], strides[k + 1], sums));
        float[] values = new float[sums.length];
        for (int cell = 0; cell < sums.length; cell++) {
            values[cell] = (float) sums[cell] * stepSize;
        }
        return new TermTable(wide, FlatForest.of(counting, 1, Axis.WHOLE), values);
    }

    /** A term holds in a box. Steps at its corners fill just that box once they are accumulated along each axis. */
    private static void markCorners(
            List<Condition> conditions, List<Axis> axes, int[] strides, int k, int cell, int step, int[] sums) {
        if (k == axes.size()) {
            sums[cell] += step;
            return;
        }
        Axis axis = axes.get(k);
        int from = 0;
        int to = axis.bins();
        for (Condition condition : conditions) {
            if (condition.feature() == axis.feature && condition.above()) {
                from = Math.max(from, axis.binAbove(condition.cut()));
            } else if (condition.feature() == axis.feature) {
                to = Math.min(to, axis.binAbove(condition.cut()));
            }
        }
        if (from < to) {
            markCorners(conditions, axes, strides, k + 1, cell + from * strides[k], step, sums);
        }
        if (from < to && to < axis.bins()) {
            markCorners(conditions, axes, strides, k + 1, cell + to * strides[k], -step, sums);
        }
    }

    private static void accumulate(int stride, int length, int[] sums) {
        for (int first = 0; first < sums.length; first += length) {
            for (int cell = first + stride; cell < first + length; cell++) {
                sums[cell] += sums[cell - stride];
            }
        }
    }

    /**
     * Adds each person's value.
     *
     * @param bins theirs on each wide axis
     * @param cells what {@link #ofNarrow} gives; overwritten
     */
    void add(float[][] bins, float[] cells, float[] to) {
        for (int k = 0, stride = 1; k < bins.length; stride *= wide.get(k++).bins()) {
            BlockKernels.BEST.addScaled(bins[k], (float) stride, cells, cells);
        }
        lookUp(values, cells, to);
    }

    private static void lookUp(float[] values, float[] cells, float[] to) {
        int origin = Float.floatToRawIntBits(Axis.WHOLE);
        for (int i = 0; i < to.length; i++) {
            to[i] += values[Float.floatToRawIntBits(cells[i]) - origin];
        }
    }
}

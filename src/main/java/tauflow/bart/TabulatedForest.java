package tauflow.bart;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import tauflow.bart.FlatForest.Condition;
import tauflow.bart.FlatForest.Term;
import tauflow.model.Surface;

/**
 * A large forest that serves many posterior draws. Where many of its terms read the same few columns, they are summed
 * into a table beforehand, and looked up. Threads may share it.
 *
 * <p>A set of axes is the bits of a long. Costs are in the time that one term with one condition takes.
 */
final class TabulatedForest {
    private static final int MOST_CELLS = 1 << 15;
    private static final int LOOK_UP = 32;
    /** Half of what finding a wide axis's bins takes, as tables share them. */
    private static final int BINNING = 16;

    private final List<Axis> axes = new ArrayList<>();
    private final Map<Long, List<Term>> untabulated = new TreeMap<>();
    private final List<TermTable> tables = new ArrayList<>();
    private final List<Axis> binned = new ArrayList<>();
    private final FlatForest rest;

    TabulatedForest(FlatForest forest) {
        List<Term> terms = forest.terms();
        Map<Integer, TreeSet<Float>> cuts = new TreeMap<>();
        terms.stream()
                .flatMap(term -> term.conditions().stream())
                .forEach(condition -> cuts.computeIfAbsent(condition.feature(), feature -> new TreeSet<>())
                        .add(condition.cut()));
        // With so many columns, few terms have theirs in common.
        if (cuts.size() > Long.SIZE
                || !cuts.values().stream().flatMap(TreeSet::stream).allMatch(Float::isFinite)) {
            rest = forest;
            return;
        }
        Map<Integer, Long> bits = new TreeMap<>();
        cuts.forEach((feature, own) -> {
            bits.put(feature, 1L << axes.size());
            axes.add(new Axis(feature, floats(own)));
        });
        for (Term term : terms) {
            long set = term.conditions().stream()
                    .map(Condition::feature)
                    .mapToLong(feature -> bits.getOrDefault(feature, 0L))
                    .reduce(0, (a, b) -> a | b);
            untabulated.computeIfAbsent(set, absent -> new ArrayList<>()).add(term);
        }
        tabulate(forest.stepSize());
        rest = FlatForest.of(
                untabulated.values().stream().flatMap(List::stream).toList(), forest.stepSize(), forest.offset());
    }

    private static float[] floats(Collection<Float> cuts) {
        float[] values = new float[cuts.size()];
        int next = 0;
        for (float cut : cuts) {
            values[next++] = cut;
        }
        return values;
    }

    /** Greedily: the costliest terms first, each with whatever else fits in their table. */
    private void tabulate(float stepSize) {
        Map<Long, Integer> costs = new TreeMap<>();
        untabulated.forEach((set, terms) -> costs.put(
                set, terms.stream().mapToInt(term -> term.conditions().size()).sum()));
        List<Long> seeds = costs.entrySet().stream()
                .filter(entry -> entry.getValue() >= LOOK_UP / 4)
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .toList();
        for (long seed : seeds) {
            long set = costs.containsKey(seed) && fits(seed) ? widened(seed, costs) : 0;
            if (gain(set, costs) > 0) {
                List<Term> terms = new ArrayList<>();
                untabulated.forEach((own, some) -> terms.addAll((own & ~set) == 0 ? some : List.of()));
                untabulated.keySet().removeIf(own -> (own & ~set) == 0);
                costs.keySet().retainAll(untabulated.keySet());
                TermTable table = TermTable.of(axes(set), terms, stepSize);
                tables.add(table);
                table.wide().stream().filter(axis -> !binned.contains(axis)).forEach(binned::add);
            }
        }
    }

    /** Adds, for as long as one helps, the axis that gains most for the cells it takes. */
    private long widened(long set, Map<Long, Integer> costs) {
        long best = set;
        double bestRate = 0;
        int before = gain(set, costs);
        for (int k = 0; k < axes.size(); k++) {
            long wider = set | 1L << k;
            double rate = fits(wider)
                    ? (gain(wider, costs) - before) / StrictMath.log(axes.get(k).bins())
                    : 0;
            if (rate > bestRate) {
                best = wider;
                bestRate = rate;
            }
        }
        return best == set ? set : widened(best, costs);
    }

    private int gain(long set, Map<Long, Integer> costs) {
        int gain = -LOOK_UP;
        for (Map.Entry<Long, Integer> cost : costs.entrySet()) {
            gain += (cost.getKey() & ~set) == 0 ? cost.getValue() : 0;
        }
        for (Axis axis : axes(set)) {
            gain -= !TermTable.wide(axis) ? axis.bins() - 1 : binned.contains(axis) ? 0 : BINNING;
        }
        return gain;
    }

    private boolean fits(long set) {
        List<Axis> own = axes(set);
        return own.stream().filter(TermTable::wide).count() <= 2
                && own.stream().mapToDouble(Axis::bins).reduce(1, (a, b) -> a * b) <= MOST_CELLS;
    }

    private List<Axis> axes(long set) {
        return IntStream.range(0, axes.size())
                .filter(k -> (set >> k & 1) == 1)
                .mapToObj(axes::get)
                .toList();
    }

    int tables() {
        return tables.size();
    }

    Surface surface() {
        float[] scratch = new float[Surface.BLOCK];
        float[][] bins = new float[binned.size()][Surface.BLOCK];
        float[][][] binsByTable = tables.stream()
                .map(table -> table.wide().stream()
                        .map(axis -> bins[binned.indexOf(axis)])
                        .toArray(float[][]::new))
                .toArray(float[][][]::new);
        Surface others = rest.surface();
        Surface[] narrow =
                tables.stream().map(table -> table.ofNarrow().surface()).toArray(Surface[]::new);
        return (columns, out) -> {
            others.evaluate(columns, out);
            for (int k = 0; k < binned.size(); k++) {
                binned.get(k).bin(columns[binned.get(k).feature], bins[k]);
            }
            for (int k = 0; k < narrow.length; k++) {
                narrow[k].evaluate(columns, scratch);
                tables.get(k).add(binsByTable[k], scratch, out);
            }
        };
    }
}

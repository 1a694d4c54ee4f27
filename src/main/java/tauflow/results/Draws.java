package tauflow.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Series;
import tauflow.summary.Diagnostics;
import tauflow.summary.Estimate;

/** The draws received so far, in order of chain and draw whatever order they came in. */
public final class Draws {
    private final List<DrawResult> all;

    public Draws(Collection<DrawResult> draws) {
        all = draws.stream()
                .sorted(Comparator.comparingInt(DrawResult::chain).thenComparingInt(DrawResult::draw))
                .toList();
    }

    @Internal
    public List<DrawResult> all() {
        return all;
    }

    @Internal
    public double[] values(ToDoubleFunction<DrawResult> quantity) {
        double[] values = new double[all.size()];
        Arrays.setAll(values, k -> quantity.applyAsDouble(all.get(k)));
        return values;
    }

    /** Over the draws in which the quantity is defined. */
    @Internal
    public Estimate estimate(ToDoubleFunction<DrawResult> quantity) {
        return defined(values(quantity));
    }

    @Internal
    public static Estimate defined(double[] values) {
        return Estimate.of(Arrays.stream(values).filter(Double::isFinite).toArray());
    }

    @Internal
    public Map<Integer, List<DrawResult>> byChain() {
        return all.stream().collect(Collectors.groupingBy(DrawResult::chain, TreeMap::new, Collectors.toList()));
    }

    /** On chains cut to the length of the shortest. */
    @Internal
    public Diagnostics diagnostics(ToDoubleFunction<DrawResult> quantity) {
        Collection<List<DrawResult>> chains = byChain().values();
        int length = chains.stream().mapToInt(List::size).min().orElseThrow();
        return Diagnostics.of(chains.stream()
                .map(chain -> chain.stream().limit(length).mapToDouble(quantity).toArray())
                .toArray(double[][]::new));
    }

    /** Each element of a check, summarised over the draws that have it. Empty if none has. */
    @Internal
    public List<Estimate> check(String name) {
        List<double[]> found = all.stream()
                .map(draw -> draw.checks().get(name))
                .filter(Objects::nonNull)
                .toList();
        return IntStream.range(0, found.isEmpty() ? 0 : found.get(0).length)
                .mapToObj(k ->
                        defined(found.stream().mapToDouble(values -> values[k]).toArray()))
                .toList();
    }

    @Internal
    public double[] checkMeans(String name) {
        return check(name).stream().mapToDouble(Estimate::mean).toArray();
    }

    /** Each series that any draw has, in the order first met: its values by wave, for each draw that has it. */
    @Internal
    public Map<SeriesKey, List<double[]>> series() {
        Map<SeriesKey, List<double[]>> series = new LinkedHashMap<>();
        all.forEach(draw -> draw.series()
                .forEach(one -> series.computeIfAbsent(SeriesKey.of(one), key -> new ArrayList<>())
                        .add(one.byWave())));
        return series;
    }

    /**
     * Names a series in every draw.
     *
     * @param reference null for a regime's own measure
     */
    @Internal
    public record SeriesKey(String regime, @Nullable String reference, Measure measure) {
        static SeriesKey of(Series series) {
            return new SeriesKey(series.regime(), series.reference(), series.measure());
        }
    }

    /** Those of one of {@link Outline#otherOutcomes}. */
    @Internal
    public Draws ofOutcome(int other) {
        return new Draws(
                all.stream().map(draw -> draw.otherOutcomes().get(other)).toList());
    }

    /** The draws that carry checks. */
    @Internal
    public Draws checked() {
        return new Draws(all.stream().filter(draw -> !draw.checks().isEmpty()).toList());
    }
}

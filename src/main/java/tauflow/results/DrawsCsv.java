package tauflow.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.Outline;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;
import tauflow.cohort.Template;

/** Writes {@code draws.csv}. Chains and draws count from 1, as R's posterior package has them. */
public final class DrawsCsv {
    private static final List<WaveColumn> CONTRAST = List.of(
            new WaveColumn("effect", WaveResult::effect),
            new WaveColumn("mean_exposed", WaveResult::meanExposed),
            new WaveColumn("mean_unexposed", WaveResult::meanUnexposed),
            new WaveColumn("survival_exposed", WaveResult::survivalExposed),
            new WaveColumn("survival_unexposed", WaveResult::survivalUnexposed),
            new WaveColumn("share_kept", WaveResult::shareKept),
            new WaveColumn("residual_sd", WaveResult::residualSd));
    private static final List<WaveColumn> PARAMETERS = List.of(
            new WaveColumn("unmeasured_confounding", WaveResult::unmeasuredConfounding),
            new WaveColumn("dropout_shift", WaveResult::dropoutShift),
            new WaveColumn("survivor_difference", WaveResult::survivorDifference),
            new WaveColumn("exposure_among_dead", WaveResult::exposureAmongDead));

    /** Every name starts with a fixed word, so no user's text can become a spreadsheet formula. */
    private final Map<String, double[]> columns = new LinkedHashMap<>();

    private final Draws draws;

    private final Map<Draws.SeriesKey, List<double[]>> series;
    /** Whether the series hold the contrast, which the waves would then only repeat. */
    private final boolean contrastInSeries;

    private DrawsCsv(Draws draws) {
        this.draws = draws;
        series = draws.series();
        contrastInSeries =
                series.keySet().stream().map(Draws.SeriesKey::measure).anyMatch(RegimeResults::listed);
    }

    public static byte[] of(Outline outline, Draws draws) {
        DrawsCsv csv = ofOutcome(outline, draws);
        for (int k = 0; k < outline.otherOutcomes().size(); k++) {
            Outline.OtherOutcome other = outline.otherOutcomes().get(k);
            // Survival's columns are the same for every outcome.
            ofOutcome(outline.of(other), draws.ofOutcome(k)).columns.forEach((name, values) -> {
                if (!Arrays.equals(values, csv.columns.get(name))) {
                    csv.put(name + "_for_" + Template.readable(other.name()), values);
                }
            });
        }
        return Csv.of(
                Stream.concat(Stream.of("chain", "draw"), csv.columns.keySet().stream())
                        .toList(),
                IntStream.range(0, draws.all().size()).mapToObj(csv::row));
    }

    private static DrawsCsv ofOutcome(Outline outline, Draws draws) {
        DrawsCsv csv = new DrawsCsv(draws);
        csv.add("tau", DrawResult::tau);
        csv.add("mean_exposed", DrawResult::meanExposed);
        csv.add("mean_unexposed", DrawResult::meanUnexposed);
        if (outline.binaryOutcome() && !csv.contrastInSeries) {
            csv.add("risk_ratio", draw -> draw.meanExposed() / draw.meanUnexposed());
        }
        for (int k = 0; k < outline.contrasts().size(); k++) {
            csv.addWave(k, outline.contrasts().get(k).wave());
        }
        IntStream.range(0, outline.subgroups().size()).forEach(k -> {
            Outline.Subgroup group = outline.subgroups().get(k);
            csv.add("tau_" + group.column() + "_" + group.level(), draw -> draw.subgroups()[k]);
        });
        csv.series.forEach(csv::addSeries);
        return csv;
    }

    /** Beside the many columns of the series, a parameter that is always zero is not worth a column per wave. */
    private void addWave(int index, int wave) {
        for (WaveColumn column : contrastInSeries
                ? PARAMETERS
                : Stream.concat(CONTRAST.stream(), PARAMETERS.stream()).toList()) {
            double[] values = draws.values(
                    draw -> column.value().applyAsDouble(draw.waves().get(index)));
            if (!contrastInSeries || Arrays.stream(values).anyMatch(value -> Math.abs(value) > 0)) {
                put(column.name() + "_" + wave, values);
            }
        }
    }

    /** The paper's question gains no column from a setting that it does not use, so its bounds are in the summary alone. */
    private void addSeries(Draws.SeriesKey key, List<double[]> byDraw) {
        Measure measure = key.measure();
        boolean parameter = measure == Measure.MONOTONICITY || measure == Measure.MORTALITY_CONFOUNDING;
        boolean bound = measure == Measure.BOUND_LOW || measure == Measure.BOUND_HIGH;
        if (!(parameter || (contrastInSeries && (bound || RegimeResults.listed(measure))))) {
            return;
        }
        String sides = "_" + key.regime() + (key.reference() == null ? "" : "_vs_" + key.reference());
        String name = measure.key() + (parameter ? "" : sides);
        IntStream.range(key.regime().equals(Series.TAU) ? 1 : 0, byDraw.get(0).length)
                .forEach(wave -> {
                    double[] values =
                            byDraw.stream().mapToDouble(byWave -> byWave[wave]).toArray();
                    if (Arrays.stream(values).anyMatch(Double::isFinite)) {
                        put(name + "_" + wave, values);
                    }
                });
    }

    private void add(String name, ToDoubleFunction<DrawResult> quantity) {
        put(name, draws.values(quantity));
    }

    /** Under a name that R and Stata take as it is, and that no separator can split. */
    private void put(String name, double[] values) {
        String plain = name.replaceAll("[^\\p{L}\\p{N}]+", "_");
        while (columns.putIfAbsent(plain, values) != null) {
            plain += "_" + columns.size();
        }
    }

    private List<String> row(int index) {
        DrawResult draw = draws.all().get(index);
        List<String> cells =
                new ArrayList<>(List.of(Integer.toString(draw.chain() + 1), Integer.toString(draw.draw() + 1)));
        columns.values().forEach(column -> cells.add(Csv.number(column[index])));
        return cells;
    }

    private record WaveColumn(String name, ToDoubleFunction<WaveResult> value) {}
}

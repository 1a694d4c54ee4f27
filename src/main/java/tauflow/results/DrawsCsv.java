package tauflow.results;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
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
import tauflow.causal.WaveResult;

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

    /** Every name starts with a word of ours, so no user's text can become a spreadsheet formula. */
    private final Map<String, double[]> columns = new LinkedHashMap<>();

    private final Draws draws;

    private DrawsCsv(Draws draws) {
        this.draws = draws;
    }

    public static byte[] of(Outline outline, Draws draws) {
        DrawsCsv csv = new DrawsCsv(draws);
        csv.add("tau", DrawResult::tau);
        csv.add("mean_exposed", DrawResult::meanExposed);
        csv.add("mean_unexposed", DrawResult::meanUnexposed);
        if (outline.binaryOutcome() && outline.regimes() == null) {
            csv.add("risk_ratio", draw -> draw.meanExposed() / draw.meanUnexposed());
        }
        for (int k = 0; k < outline.contrasts().size(); k++) {
            csv.addWave(k, outline.contrasts().get(k).wave(), outline.regimes() != null);
        }
        IntStream.range(0, outline.subgroups().size()).forEach(k -> {
            Outline.Subgroup group = outline.subgroups().get(k);
            csv.add("tau_" + group.column() + "_" + group.level(), draw -> draw.subgroups()[k]);
        });
        draws.series().forEach((key, byDraw) -> csv.addSeries(key, byDraw, outline.regimes() != null));
        return csv.write();
    }

    /** With regimes the series hold the contrast, and a parameter that is always zero is not worth a column a wave. */
    private void addWave(int index, int wave, boolean regimes) {
        for (WaveColumn column : regimes
                ? PARAMETERS
                : Stream.concat(CONTRAST.stream(), PARAMETERS.stream()).toList()) {
            double[] values = draws.values(
                    draw -> column.value().applyAsDouble(draw.waves().get(index)));
            if (!regimes || Arrays.stream(values).anyMatch(value -> Math.abs(value) > 0)) {
                put(column.name() + "_" + wave, values);
            }
        }
    }

    /** The paper's question gains no column from a setting that it does not use, so its bounds are in the summary alone. */
    private void addSeries(Draws.SeriesKey key, List<double[]> byDraw, boolean regimes) {
        Measure measure = key.measure();
        boolean parameter = measure == Measure.MONOTONICITY || measure == Measure.MORTALITY_CONFOUNDING;
        boolean bound = measure == Measure.BOUND_LOW || measure == Measure.BOUND_HIGH;
        if (!(parameter || (regimes && (bound || RegimeResults.listed(measure))))) {
            return;
        }
        String sides = "_" + key.regime() + (key.reference() == null ? "" : "_vs_" + key.reference());
        String name = measure.key() + (parameter ? "" : sides);
        IntStream.range(1, byDraw.get(0).length).forEach(wave -> {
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

    private byte[] write() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(bytes)) {
            csv.writeRecord(Stream.concat(Stream.of("chain", "draw"), columns.keySet().stream())
                    .toList());
            String[] cells = new String[2 + columns.size()];
            for (int row = 0; row < draws.all().size(); row++) {
                cells[0] = Integer.toString(draws.all().get(row).chain() + 1);
                cells[1] = Integer.toString(draws.all().get(row).draw() + 1);
                int k = 2;
                for (double[] column : columns.values()) {
                    cells[k++] = Double.isFinite(column[row]) ? NumberOutput.toString(column[row], true) : "";
                }
                csv.writeRecord(cells);
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }

    private record WaveColumn(String name, ToDoubleFunction<WaveResult> value) {}
}

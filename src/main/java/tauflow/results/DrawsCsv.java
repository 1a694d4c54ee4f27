package tauflow.results;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tauflow.causal.DrawResult;
import tauflow.causal.Outline;
import tauflow.causal.WaveResult;

/** Writes {@code draws.csv}. Chains and draws count from 1, as R's posterior package has them. */
public final class DrawsCsv {
    private static final List<WaveColumn> WAVE_COLUMNS = List.of(
            new WaveColumn("effect", WaveResult::effect),
            new WaveColumn("mean_exposed", WaveResult::meanExposed),
            new WaveColumn("mean_unexposed", WaveResult::meanUnexposed),
            new WaveColumn("survival_exposed", WaveResult::survivalExposed),
            new WaveColumn("survival_unexposed", WaveResult::survivalUnexposed),
            new WaveColumn("share_kept", WaveResult::shareKept),
            new WaveColumn("residual_sd", WaveResult::residualSd),
            new WaveColumn("unmeasured_confounding", WaveResult::unmeasuredConfounding),
            new WaveColumn("dropout_shift", WaveResult::dropoutShift),
            new WaveColumn("survivor_difference", WaveResult::survivorDifference),
            new WaveColumn("exposure_among_dead", WaveResult::exposureAmongDead));

    private DrawsCsv() {}

    public static byte[] of(Outline outline, Draws draws) {
        List<Heading> headings = headings(outline);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(bytes)) {
            csv.writeRecord(
                    Stream.concat(Stream.of("chain", "draw"), headings.stream().map(Heading::name))
                            .toList());
            String[] cells = new String[2 + headings.size()];
            for (DrawResult draw : draws.all()) {
                cells[0] = Integer.toString(draw.chain() + 1);
                cells[1] = Integer.toString(draw.draw() + 1);
                for (int k = 0; k < headings.size(); k++) {
                    double value = headings.get(k).value().applyAsDouble(draw);
                    cells[2 + k] = Double.isFinite(value)
                            ? com.fasterxml.jackson.core.io.NumberOutput.toString(value, true)
                            : "";
                }
                csv.writeRecord(cells);
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }

    /** Every name starts with a word of ours, so no user's text can become a spreadsheet formula. */
    private static List<Heading> headings(Outline outline) {
        List<Heading> headings = new ArrayList<>(List.of(
                new Heading("tau", DrawResult::tau),
                new Heading("mean_exposed", DrawResult::meanExposed),
                new Heading("mean_unexposed", DrawResult::meanUnexposed)));
        if (outline.binaryOutcome()) {
            headings.add(new Heading("risk_ratio", draw -> draw.meanExposed() / draw.meanUnexposed()));
        }
        IntStream.range(0, outline.contrasts().size())
                .forEach(k -> WAVE_COLUMNS.forEach(column -> headings.add(new Heading(
                        column.name() + "_" + outline.contrasts().get(k).wave(),
                        draw -> column.value().applyAsDouble(draw.waves().get(k))))));
        IntStream.range(0, outline.subgroups().size()).forEach(k -> {
            Outline.Subgroup group = outline.subgroups().get(k);
            headings.add(new Heading(
                    plain("tau_" + group.column() + "_" + group.level(), headings), draw -> draw.subgroups()[k]));
        });
        return headings;
    }

    /** A name that R and Stata take as it is, and that no separator can split. */
    private static String plain(String name, List<Heading> taken) {
        String plain = name.replaceAll("[^\\p{L}\\p{N}]+", "_");
        return taken.stream().anyMatch(heading -> heading.name().equals(plain)) ? plain + "_" + taken.size() : plain;
    }

    private record WaveColumn(String name, ToDoubleFunction<WaveResult> value) {}

    private record Heading(String name, ToDoubleFunction<DrawResult> value) {}
}

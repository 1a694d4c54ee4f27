package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** Turns estimates into the points, rows and axes of plots. */
final class PlotData {
    private PlotData() {}

    static Datum datum(double x, Estimate estimate) {
        return new Datum(x, estimate.mean(), estimate.lower(), estimate.upper());
    }

    /** Rounded as τ is. */
    static ForestPlot.Row row(SummaryView result, String label, Estimate estimate, boolean strong) {
        return ForestPlot.Row.of(label, datum(0, estimate), Sentences.estimate(estimate, result.decimals()), strong);
    }

    /** One estimate of each wave in a list, where the wave has it. */
    static <W> List<Datum> byWave(List<W> waves, ToIntFunction<W> number, Function<W, @Nullable Estimate> quantity) {
        List<Datum> data = new ArrayList<>();
        for (W wave : waves) {
            Estimate estimate = quantity.apply(wave);
            if (estimate != null) {
                data.add(datum(number.applyAsInt(wave), estimate));
            }
        }
        return data;
    }

    static <W> Axis waveAxis(List<W> waves, ToIntFunction<W> number) {
        return Axis.waves(number.applyAsInt(waves.get(0)), number.applyAsInt(waves.get(waves.size() - 1)));
    }
}

package tauflow.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Datum;
import tauflow.report.plot.ForestPlot;
import tauflow.results.Sentences;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** A summary's values as readers see them. One that could not be computed is NA. */
final class Words {
    private Words() {}

    static String percent(double share) {
        return Double.isFinite(share) ? Sentences.fixed(100 * share, 1) + "%" : "NA";
    }

    static String list(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    /** Of the parts that are not empty. */
    static String list(String... parts) {
        return list(Stream.of(parts).filter(part -> !part.isEmpty()).toList());
    }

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

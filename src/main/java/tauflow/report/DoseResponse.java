package tauflow.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.causal.Measure;
import tauflow.causal.RegimeFamily;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.report.tables.EffectTables;
import tauflow.results.EstimateTable.Subject;
import tauflow.results.SummaryView;
import tauflow.summary.Estimate;

/** Describes each family of regimes as a curve over its number: its own course, and its contrast with the reference. */
record DoseResponse(SummaryView result, EffectTables tables) {
    List<Chart> charts() {
        List<Chart> charts = new ArrayList<>();
        Subject any = tables.contrasts().get(0);
        Measure target = result.comparison().target();
        Measure own = tables.shown(any.side(any.regime())).get(0);
        List<RegimeFamily> families = result.comparison().interventions().families();
        for (int k = 0; k < families.size(); k++) {
            RegimeFamily family = families.get(k);
            String id = "dose-response" + (k == 0 ? "" : "-" + (k + 1));
            String name = Text.brief(family.name());
            Series effects = curve(
                    family,
                    regime -> regime.equals(any.reference())
                            ? new Estimate(0, 0, 0, 0, 0)
                            : at(new Subject(any.outcome(), regime, any.reference()), target));
            Axis x = Axis.padded(
                    Text.brief(family.parameter()), Collections.min(family.values()), Collections.max(family.values()));
            List<Series> course = List.of(curve(family, regime -> at(any.side(regime), own)));
            List<Series> contrast = List.of(Series.horizontal(0, x), effects);
            charts.add(new Chart(
                    id, "Dose-response: " + name, x, Axis.over(tables.names().of(own), course), course));
            charts.add(new Chart(
                    id + "-contrast",
                    name + " against " + result.title(result.comparison().reference()),
                    x,
                    Axis.over(result.effectAxis(), contrast),
                    contrast));
        }
        return charts;
    }

    private @Nullable Estimate at(Subject subject, Measure measure) {
        return result.estimates().get(subject, measure, result.comparison().tauWave());
    }

    private static Series curve(RegimeFamily family, Function<String, @Nullable Estimate> estimate) {
        List<Datum> data = IntStream.range(0, family.values().size())
                .boxed()
                .flatMap(k -> Stream.ofNullable(estimate.apply(family.regimes().get(k)))
                        .map(one -> PlotData.datum(family.values().get(k), one)))
                .sorted(Comparator.comparingDouble(Datum::x))
                .toList();
        return new Series("", Series.Mark.BAND, Colours.BLUE, data);
    }
}

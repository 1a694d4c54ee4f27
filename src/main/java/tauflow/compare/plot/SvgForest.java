package tauflow.compare.plot;

import java.util.List;
import tauflow.compare.Interval;
import tauflow.report.plot.ForestPlot;
import tauflow.report.plot.ForestSvg;

/** @deprecated use {@link ForestSvg} */
@Deprecated(since = "0.3")
public final class SvgForest {
    private SvgForest() {}

    public record Row(String label, Interval interval, String figures) {}

    public static String draw(String title, String axisLabel, List<Row> rows) {
        List<ForestPlot.Row> lines = rows.stream()
                .map(row -> TextForest.row(row.label(), row.interval(), row.figures()))
                .toList();
        return ForestSvg.draw(ForestPlot.of("forest", title, axisLabel, lines), 720);
    }
}

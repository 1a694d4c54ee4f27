package tauflow.report.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * Estimates with their intervals, a row each, about a line at zero.
 *
 * @param heading what stands over the column of figures
 */
public record ForestPlot(String id, String title, Axis x, String heading, List<Row> rows) implements Plot {
    public static ForestPlot of(String id, String title, String axisLabel, List<Row> rows) {
        return new ForestPlot(id, title, axis(axisLabel, rows), "Mean (95% interval)", rows);
    }

    /** Spans zero and every interval. */
    public static Axis axis(String label, List<Row> rows) {
        List<Double> ends = new ArrayList<>(List.of(0.0));
        for (Row row : rows) {
            Datum estimate = row.estimate();
            if (estimate != null) {
                ends.addAll(List.of(estimate.y(), estimate.low(), estimate.high()));
            }
        }
        return Axis.padded(label, Collections.min(ends), Collections.max(ends));
    }

    @Override
    public ForestPlot titled(String other) {
        return new ForestPlot(id, other, x, heading, rows);
    }

    @Internal
    @Override
    public ForestPlot withId(String other) {
        return new ForestPlot(other, title, x, heading, rows);
    }

    /**
     * One line of the plot.
     *
     * @param estimate null for a heading, or where there is none; its {@code x} is unused
     * @param strong whether it is a heading or a total
     */
    public record Row(String label, @Nullable Datum estimate, String figures, boolean strong) {
        /** An estimate with no interval is drawn as a point, and one with no value not at all. */
        public static Row of(String label, Datum estimate, String figures, boolean strong) {
            Datum drawn = estimate.finite() ? estimate : Datum.at(0, estimate.y());
            return new Row(label, drawn.finite() ? drawn : null, figures, strong);
        }

        public static Row heading(String label) {
            return new Row(label, null, "", true);
        }
    }
}

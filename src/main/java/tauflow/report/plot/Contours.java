package tauflow.report.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import tauflow.api.Internal;

/**
 * A surface known on a grid, and bilinear within each cell.
 *
 * @param heights a row for each of {@code ys}
 */
@Internal
public record Contours(double[] xs, double[] ys, double[][] heights) {
    private static final int MOST_LEVELS = 7;
    private static final int STRIPS = 240;
    /** Light to dark, so that the order of the levels shows without colour too. */
    private static final List<String> RAMP =
            List.of("#e69f00", "#7fb539", "#22a884", "#2a8a9d", "#355f8d", "#46327e", "#1b2430");

    /** Lines at round levels, by marching squares. Only the first piece of each is named. */
    public List<Series> lines(String name) {
        DoubleSummaryStatistics range =
                Arrays.stream(heights).flatMapToDouble(Arrays::stream).summaryStatistics();
        List<Series> lines = new ArrayList<>();
        if (!(range.getMax() > range.getMin())) {
            return lines;
        }
        List<Axis.Tick> levels = new Axis("", range.getMin(), range.getMax(), false).ticks(MOST_LEVELS);
        for (int k = 0; k < levels.size(); k++) {
            String label = name + " = " + levels.get(k).label();
            for (List<Datum> piece : pieces(levels.get(k).value())) {
                lines.add(new Series(
                        label,
                        Series.Mark.LINE,
                        RAMP.get(k * (RAMP.size() - 1) / Math.max(1, levels.size() - 1)),
                        piece));
                label = "";
            }
        }
        return lines;
    }

    /** Shades, in upright strips, where zero lies between two surfaces on one grid. */
    public static Series between(String name, Contours lower, Contours upper) {
        double[] xs = lower.xs;
        double[] ys = lower.ys;
        double width = (xs[xs.length - 1] - xs[0]) / STRIPS;
        double step = (ys[ys.length - 1] - ys[0]) / STRIPS;
        List<Datum> strips = new ArrayList<>();
        for (int column = 0; column < STRIPS; column++) {
            double x = xs[0] + (column + 0.5) * width;
            for (int row = 0, start = 0; row <= STRIPS; row++) {
                double y = ys[0] + (row + 0.5) * step;
                if (row == STRIPS || !(lower.at(x, y) <= 0 && upper.at(x, y) >= 0)) {
                    if (row > start) {
                        strips.add(new Datum(x, ys[0] + row * step, ys[0] + start * step, ys[0] + row * step));
                    }
                    start = row + 1;
                }
            }
        }
        return new Series(name, Series.Mark.BARS, "#e3e6eb", width / 2, strips);
    }

    private List<List<Datum>> pieces(double level) {
        List<List<Datum>> pieces = new ArrayList<>();
        for (int row = 0; row + 1 < ys.length; row++) {
            for (int column = 0; column + 1 < xs.length; column++) {
                int[] rows = {row, row, row + 1, row + 1, row};
                int[] columns = {column, column + 1, column + 1, column, column};
                List<Datum> crossings = new ArrayList<>();
                for (int k = 0; k < 4; k++) {
                    double from = heights[rows[k]][columns[k]];
                    double to = heights[rows[k + 1]][columns[k + 1]];
                    if ((from < level) != (to < level)) {
                        double share = (level - from) / (to - from);
                        crossings.add(Datum.at(
                                mix(xs[columns[k]], xs[columns[k + 1]], share),
                                mix(ys[rows[k]], ys[rows[k + 1]], share)));
                    }
                }
                for (int k = 0; k < crossings.size(); k += 2) {
                    pieces.add(crossings.subList(k, k + 2));
                }
            }
        }
        return pieces;
    }

    private double at(double x, double y) {
        int column = cell(xs, x);
        int row = cell(ys, y);
        double along = (x - xs[column]) / (xs[column + 1] - xs[column]);
        return mix(
                mix(heights[row][column], heights[row][column + 1], along),
                mix(heights[row + 1][column], heights[row + 1][column + 1], along),
                (y - ys[row]) / (ys[row + 1] - ys[row]));
    }

    private static int cell(double[] edges, double value) {
        return (int) Arrays.stream(edges, 1, edges.length - 1)
                .filter(edge -> edge <= value)
                .count();
    }

    private static double mix(double from, double to, double share) {
        return from + share * (to - from);
    }
}

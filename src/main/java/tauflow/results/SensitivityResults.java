package tauflow.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.summary.Estimate;

/**
 * The sensitivity table, and each parameter's curve with its tipping points.
 *
 * @param note why the table says nothing, if so
 * @param benchmarks largest first
 */
public record SensitivityResults(
        List<Row> table,
        @Nullable String note,
        List<Curve> curves,
        @Nullable Grid grid,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Outline.Benchmark> benchmarks,
        @Internal @Nullable ByExposure dropoutByExposure) {

    public SensitivityResults(
            List<Row> table,
            @Nullable String note,
            List<Curve> curves,
            @Nullable Grid grid,
            List<Outline.Benchmark> benchmarks) {
        this(table, note, curves, grid, benchmarks, null);
    }

    /**
     * γ for the people who had one value of the exposure when they dropped out.
     *
     * @param curves one for each of the values
     * @param grid along the first value's γ, and across the second's
     */
    @Internal
    public record ByExposure(
            List<String> values,
            List<Curve> curves,
            @Nullable Grid grid) {}

    public record Row(String scenario, Estimate tau) {}

    public record Curve(
            String parameter,
            String symbol,
            String unit,
            List<Point> points,
            List<TippingPoint> tippingPoints,
            String sentence) {}

    /** τ over two parameters at once: a row of points for each value of {@code across}. */
    public record Grid(String parameter, String across, List<GridRow> rows) {}

    public record GridRow(double value, List<Point> points) {}

    public record Point(double value, @JsonUnwrapped Estimate tau) {}

    /**
     * A parameter's value at which the conclusion changes.
     *
     * @param interval what the interval does there: "includes zero" or "leaves zero"
     */
    public record TippingPoint(double value, String interval) {}
}

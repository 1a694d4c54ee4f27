package tauflow.results;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.summary.Estimate;

/**
 * The sensitivity table, and each parameter's curve with its tipping points.
 *
 * @param note why the table says nothing, if so
 */
public record SensitivityResults(List<Row> table, @Nullable String note, List<Curve> curves) {
    public record Row(String scenario, Estimate tau) {}

    public record Curve(
            String parameter,
            String symbol,
            String unit,
            List<Point> points,
            List<TippingPoint> tippingPoints,
            String sentence) {}

    public record Point(double value, @JsonUnwrapped Estimate tau) {}

    /** @param interval what the interval does there: "includes zero" or "leaves zero" */
    public record TippingPoint(double value, String interval) {}
}

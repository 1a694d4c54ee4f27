package tauflow.report.plot;

import java.util.List;
import tauflow.api.Internal;

/** Series over two numeric axes. Later series are drawn over earlier ones. */
public record Chart(String id, String title, Axis x, Axis y, List<Series> series) implements Plot {
    @Override
    public Chart titled(String other) {
        return new Chart(id, other, x, y, series);
    }

    @Internal
    @Override
    public Chart withId(String other) {
        return new Chart(other, title, x, y, series);
    }
}

package tauflow.report.plot;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import tauflow.api.Internal;

/** What a plot shows, whatever draws it: the report as SVG, and the dashboard from the same record as JSON. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "kind")
public sealed interface Plot permits Chart, ForestPlot {
    /** Unique in a report, and made of fixed words and numbers, since it names a file. */
    String id();

    String title();

    Plot titled(String other);

    @Internal
    Plot withId(String other);
}

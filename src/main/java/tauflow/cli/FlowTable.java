package tauflow.cli;

import com.fasterxml.jackson.databind.JsonNode;
import tauflow.cli.output.FlowText;
import tauflow.cohort.Flow;
import tauflow.results.SummaryJson;

/** @deprecated the {@code check} command prints this table */
@Deprecated(since = "0.3")
public final class FlowTable {
    private FlowTable() {}

    public static String render(JsonNode cohort) {
        return FlowText.render(SummaryJson.bind(cohort, Flow.class));
    }
}

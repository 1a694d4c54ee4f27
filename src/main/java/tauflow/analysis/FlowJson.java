package tauflow.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import tauflow.cohort.Flow;
import tauflow.results.SummaryJson;

/** @deprecated use {@link SummaryJson#tree} */
@Deprecated(since = "0.3")
public final class FlowJson {
    private FlowJson() {}

    public static ObjectNode of(Flow flow) {
        return SummaryJson.tree(flow);
    }
}

package tauflow.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Analysis;
import tauflow.results.summarise.Summariser;

/** @deprecated use {@link Summariser}, whose results are records */
@Deprecated(since = "0.3")
public final class SummaryDocument {
    private final Summariser summariser;

    public SummaryDocument(Analysis analysis, int version, Description description, Instant submitted) {
        summariser = new Summariser(analysis, version, description, submitted);
    }

    public static ObjectNode bare(String name, int version, State state, @Nullable String error) {
        return SummaryJson.tree(AnalysisSummary.bare(name, version, state, error));
    }

    public ObjectNode without(State state, int draws, @Nullable String error) {
        return SummaryJson.tree(summariser.without(state, draws, error));
    }

    public ObjectNode with(State state, Draws draws, int fitted) {
        return SummaryJson.tree(summariser.with(state, draws, fitted));
    }
}

package tauflow.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import tauflow.api.Internal;
import tauflow.results.AnalysisSummary;
import tauflow.results.Json;

/** Writes {@code plots.json}: the descriptions of the report's plots, for R or any other program to draw. */
@Internal
public final class PlotsJson {
    private PlotsJson() {}

    public static byte[] of(AnalysisSummary summary) {
        Object plots =
                Contents.undrawn(summary).plots().stream().map(Json::tree).toList();
        return (Json.write(Json.tree(Map.of("plots", plots))) + "\n").getBytes(UTF_8);
    }
}

package tauflow.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.results.State;

/** Turns a version that stopped short into the error that it deserves. */
@Internal
public final class Outcomes {
    private Outcomes() {}

    public static void requireComplete(JsonNode summary) {
        String state = summary.path("state").asText();
        if (state.equals(State.COMPLETE.label())) {
            return;
        }
        String what = summary.path("name").asText() + " version "
                + summary.path("version").asInt();
        if (!state.equals(State.FAILED.label())) {
            throw new IllegalStateException(what + " was " + state + " before it finished");
        }
        String message = what + " failed: " + Text.safe(summary.path("error").asText());
        throw summary.path("bad_data").asBoolean() ? new DataException(message) : new IllegalStateException(message);
    }
}

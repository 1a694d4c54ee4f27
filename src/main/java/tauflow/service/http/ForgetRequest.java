package tauflow.service.http;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.results.Json;

/** The body of a request to forget people. Ids never go in a URL, which proxies log. */
@Internal
public record ForgetRequest(List<String> ids, boolean allowAbsent) {
    private static final String SHAPE =
            "the body must be JSON such as {\"ids\": [\"1042\"]}, with at least one id and none blank";

    /** No refusal quotes the body. */
    static ForgetRequest parse(String body) {
        JsonNode json;
        try {
            json = Json.parse(body);
        } catch (UncheckedIOException malformed) {
            json = Json.object();
        }
        JsonNode ids = json.path("ids");
        // A decimal would lose its spelling, and 1.10 is another person than 1.1.
        if (!ids.isArray()
                || ids.isEmpty()
                || !ids.valueStream()
                        .allMatch(id -> id.isIntegralNumber()
                                || (id.isTextual() && !Text.clean(id.asText()).isEmpty()))) {
            throw new UsageException(SHAPE);
        }
        return new ForgetRequest(
                ids.valueStream().map(JsonNode::asText).toList(),
                json.path("allow_absent").asBoolean());
    }

    String inWords() {
        return Text.count(Set.copyOf(ids).size(), "person is", "people are") + " forgotten.";
    }

    /** Leaves out the ids. */
    @Override
    public String toString() {
        return Text.people(ids.size());
    }
}

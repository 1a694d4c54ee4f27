package tauflow.service.board;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tauflow.results.AnalysisSummary;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.results.SummaryJson;

/** Reads the first fields of a {@code summary.json}, which are all that a list of versions shows, and skips the rest. */
final class Headlines {
    private static final Set<String> FIELDS =
            Set.of("name", "version", "state", "draws", "draws_planned", "error", "bad_data", "estimand", "tau");
    private static final List<String> OF_A_COMPLETE_ONE =
            List.of("name", "version", "state", "draws", "draws_planned", "estimand", "tau");

    private static final ObjectMapper MAPPER = SummaryJson.mapper();

    private Headlines() {}

    /** Empty if the document is damaged. */
    static Optional<AnalysisSummary> read(String document) {
        ObjectNode fields = Json.object();
        try (JsonParser parser = MAPPER.createParser(document)) {
            parser.nextToken();
            while (!enough(fields) && parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                if (FIELDS.contains(name)) {
                    fields.set(name, parser.readValueAsTree());
                } else {
                    parser.skipChildren();
                }
            }
            return Optional.of(fields).filter(found -> found.has("state")).map(SummaryJson::read);
        } catch (IOException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    private static boolean enough(ObjectNode fields) {
        return fields.path("state").asText().equals(State.COMPLETE.label())
                && OF_A_COMPLETE_ONE.stream().allMatch(fields::has);
    }

    static AnalysisSummary sharing(AnalysisSummary own, @Nullable AnalysisSummary earlier) {
        return earlier == null || !Objects.equals(own.estimand(), earlier.estimand())
                ? own
                : new AnalysisSummary(
                        earlier.name(),
                        own.version(),
                        own.status(),
                        earlier.estimand(),
                        own.findings(),
                        null,
                        null,
                        List.of(),
                        null);
    }
}

package tauflow.results;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tauflow.report.Summaries;
import tauflow.synthetic.Variation;

public class SummarySchemaTest {
    private static final Path PUBLISHED = Path.of("docs/summary.schema.json");

    /** What the published schema finds wrong with a summary, any field that it does not list included. */
    public static List<String> faults(JsonNode summary) {
        try {
            ObjectNode schema = Json.parse(Files.readString(PUBLISHED));
            schema.put("additionalProperties", false);
            schema.get("definitions").forEach(record -> ((ObjectNode) record).put("additionalProperties", false));
            return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                    .getSchema(schema)
                    .validate(summary)
                    .stream()
                    .map(ValidationMessage::getMessage)
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Test
    void thePublishedSchemaIsThatOfTheRecords() throws IOException {
        DefaultPrettyPrinter printer = new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
        String generated = Json.MAPPER.writer(printer).writeValueAsString(SummarySchema.generate()) + "\n";
        if (System.getProperty("tauflow.regenerate") != null) {
            Files.writeString(PUBLISHED, generated);
        }
        assertThat(Files.readString(PUBLISHED))
                .as("%s is stale: run this test with -Dtauflow.regenerate", PUBLISHED)
                .isEqualTo(generated);
    }

    @Test
    void summariesOfEveryStateAndReleaseMatchIt() throws IOException {
        List<JsonNode> summaries = new ArrayList<>(List.of(
                Summaries.everything(),
                Summaries.of(Variation.NONE, 2, "", "sampling.chains=1", "sampling.draws=1"),
                SummaryJson.tree(AnalysisSummary.waiting("study", 1, 2000)),
                SummaryJson.tree(AnalysisSummary.bare("study", 1, State.FAILED, "no room")
                        .withBadData(true))));
        StoredSummariesTest.stored().forEach(text -> summaries.add(Json.parse(text)));
        assertThat(summaries).allSatisfy(summary -> assertThat(faults(summary)).isEmpty());
    }

    @Test
    void aFieldThatIsMissingMistypedOrUnlistedDoesNot() {
        ObjectNode summary = Summaries.widowhood();
        summary.withObject("/tau").put("mean", "-2").put("average", 1).remove("sd");
        assertThat(String.join("\n", faults(summary))).contains("$.tau.mean", "'average'", "'sd'");
    }
}

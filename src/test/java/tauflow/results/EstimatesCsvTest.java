package tauflow.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.report.Summaries;

class EstimatesCsvTest {
    /** Each row's five numbers, by its first seven cells. It fails where two rows have the same key. */
    static Map<String, List<String>> rows(byte[] csv) {
        List<List<String>> rows = CsvReader.builder().ofCsvRecord(new String(csv, UTF_8)).stream()
                .map(CsvRecord::getFields)
                .toList();
        assertThat(String.join(",", rows.get(0)))
                .isEqualTo("outcome,regime,reference,measure,wave,group,scenario,mean,sd,median,lower,upper");
        return rows.stream()
                .skip(1)
                .collect(Collectors.toMap(row -> String.join(",", row.subList(0, 7)), row -> row.subList(7, 12)));
    }

    static void assertRow(Map<String, List<String>> rows, String key, JsonNode estimate) {
        assertThat(rows).containsKey(key);
        assertThat(rows.get(key).stream().map(Double::valueOf))
                .containsExactlyElementsOf(Stream.of("mean", "sd", "median", "lower", "upper")
                        .map(part -> estimate.get(part).asDouble())
                        .toList());
    }

    private static Map<String, List<String>> rows(JsonNode summary) {
        return rows(EstimatesCsv.of(SummaryJson.read(summary)));
    }

    @Test
    void thePapersQuestionIsTwoRegimesPooledOverWaves() throws IOException {
        ObjectNode current = Summaries.everything();
        current.withObject("/estimand").put("outcome", "memory");
        for (JsonNode summary :
                List.of(current, Json.parse(StoredSummariesTest.stored().get(0)))) {
            Map<String, List<String>> rows = rows(summary);
            assertRow(rows, "memory,exposed,unexposed,always_survivors,,,", summary.at("/tau"));
            assertRow(rows, "memory,exposed,,always_survivors,,,", summary.at("/mean_exposed"));
            assertRow(rows, "memory,unexposed,,always_survivors,,,", summary.at("/mean_unexposed"));
            assertRow(rows, "memory,exposed,unexposed,always_survivors,2,,", summary.at("/waves/1/effect"));
            assertRow(rows, "memory,unexposed,,always_survivors,3,,", summary.at("/waves/2/mean_unexposed"));
            assertRow(rows, ",exposed,,alive,1,,", summary.at("/waves/0/survival_exposed"));
            assertRow(rows, ",unexposed,,alive,1,,", summary.at("/waves/0/survival_unexposed"));
            assertRow(
                    rows,
                    "memory,exposed,unexposed,always_survivors,,sex="
                            + summary.at("/subgroups/0/levels/1/level").asText() + ",",
                    summary.at("/subgroups/0/levels/1/tau"));
            assertRow(
                    rows,
                    "memory,exposed,unexposed,always_survivors,,,dropout_shift = 0",
                    summary.at("/sensitivity_analysis/table/2/tau"));
        }
        assertRow(rows(current), "memory,exposed,unexposed,bound_low,,,", current.at("/bounds/low"));
        assertRow(rows(current), "memory,exposed,unexposed,bound_high,2,,", current.at("/waves/1/bounds/high"));
    }

    @Test
    void aNumberThatCouldNotBeComputedIsBlank() {
        ObjectNode summary = Summaries.widowhood();
        summary.withObject("/waves/0/effect").putNull("mean").put("sd", 0.5);
        assertThat(rows(summary).get("memory,exposed,unexposed,always_survivors,1,,"))
                .startsWith("", "0.5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            =1+1          | '=1+1
            @SUM(A1)      | '@SUM(A1)
            -2+3          | '-2+3
            ` +1`         | `' +1`
            a;=1          | a;'=1
            'quoted       | ''quoted
            -1.5          | -1.5
            a, "b"        | a, "b"
            """)
    void theUsersTextIsNeverAFormula(String name, String written) {
        ObjectNode summary = Summaries.widowhood();
        summary.withObject("/estimand").put("outcome", name);
        assertThat(rows(summary)).containsKey(written + ",exposed,unexposed,always_survivors,,,");
    }
}

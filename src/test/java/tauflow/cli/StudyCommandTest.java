package tauflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyCommandTest {
    @TempDir
    Path folder;

    @Test
    void resumesToTheSameResultOnAnyNumberOfThreads() throws IOException {
        Printed whole = study("--replicates=4", "--threads=1");
        study("--replicates=2", "--out=" + folder);
        Files.writeString(folder.resolve("replicates.jsonl"), "{\"trial\":\"cut off", StandardOpenOption.APPEND);
        Printed resumed = study("--replicates=4", "--threads=2", "--out=" + folder);

        assertThat(resumed.err()).contains("2 of them resumed");
        assertThat(resumed.out()).isEqualTo(whole.out());
        JsonNode result = new ObjectMapper().readTree(whole.out());
        assertThat(result.get("methods").findValuesAsText("method"))
                .containsExactly("BSP-GC1", "BSP-GC2", "BP-GC", "IPTW-W", "IPTW-SW", "TMLE");
        assertThat(result.at("/methods/0/truth").asDouble()).isEqualTo(-0.05);
        assertThat(result.at("/methods/0/bias_mcse").asDouble()).isPositive();
    }

    @Test
    void resumesReplicatesSavedWithoutAPosteriorSd() throws IOException {
        study("--replicates=2", "--out=" + folder);
        Path journal = folder.resolve("replicates.jsonl");
        String saved = Files.readString(journal);
        assertThat(saved).contains("\"sd\":");
        Files.writeString(journal, saved.replaceAll(",\"sd\":[^}]+", ""));
        Printed resumed = study("--replicates=3", "--out=" + folder);
        assertThat(resumed.err()).contains("2 of them resumed");
        assertThat(new ObjectMapper()
                        .readTree(resumed.out())
                        .at("/methods/0/posterior_sd")
                        .asDouble())
                .isPositive();
    }

    @Test
    void otherSettingsReuseNothing() {
        study("--replicates=2", "--out=" + folder);
        assertThat(study("--replicates=2", "--seed=2", "--out=" + folder).err()).doesNotContain("resumed");
        assertThat(study("--replicates=2", "--thin=3", "--out=" + folder).out())
                .isEqualTo(study("--replicates=2", "--thin=3").out());
    }

    @Test
    void refusesReplicatesThatThisBuildWouldNotGive() throws IOException {
        study("--replicates=2", "--out=" + folder);
        Path journal = folder.resolve("replicates.jsonl");
        Files.writeString(journal, Files.readString(journal).replace("\"mean\":-", "\"mean\":"));
        Printed refused = study("--replicates=2", "--out=" + folder);
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("does not reproduce");
    }

    @Test
    void countsCohortsTooSmallForAnEstimate() throws IOException {
        Printed small =
                Printed.by("study", "--people=20", "--replicates=10", "--methods=tmle", "--bootstrap=5", "--json");
        JsonNode result = new ObjectMapper().readTree(small.out());
        assertThat(result.at("/methods/0/failed").asInt()).isPositive();
        assertThat(result.at("/warnings/0").asText()).startsWith("TMLE gave no estimate");
    }

    @ParameterizedTest
    @CsvSource({
        "--scenario=nromal, no scenario named 'nromal'",
        "--methods=IPW, no method named 'IPW'",
        "--replicates=1, --replicates must be at least 2",
        "--scenario=widowhood-mnar --methods=TMLE, TMLE has no setting for the widowhood-mnar scenario"
    })
    void refusesBadFlags(String flags, String message) {
        Printed refused = Printed.by(("study " + flags).split(" "));
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains(message);
    }

    private static Printed study(String... flags) {
        Stream<String> quick =
                Stream.of("study", "--json", "--people=400", "--burn-in=10", "--draws=10", "--bootstrap=5");
        return Printed.by(Stream.concat(quick, Stream.of(flags)).toArray(String[]::new));
    }
}

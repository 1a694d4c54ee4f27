package tauflow.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.avro.Draw;

/**
 * Every stored record, and every reader, names its schema by fingerprint. So a released schema may gain documentation
 * and nothing else: anything new goes in a new record, or in the summary's document.
 */
class SchemaTest {
    @ParameterizedTest
    @CsvSource({
        "AnalysisEvent, 35ae264c4b115627",
        "Chunk, 2f934edd4e8c3d5b",
        "CohortData, a77e557714635fe7",
        "DeadLetter, 335fe9195944074b",
        "Draw, cd3efc4a183c3f17",
        "Effect, 1d904b890214f4e3",
        "FitTask, 3e8f64169308b449",
        "ModelDraws, fdd9af7b07de4129",
        "Notice, 0b1165262c724006",
        "Summary, 8af8dceb58a9c865"
    })
    void aReleasedSchemaKeepsItsFingerprint(String name, String fingerprint) throws IOException {
        assertThat(HexFormat.of()
                        .toHexDigits(
                                SchemaNormalization.parsingFingerprint64(parse(Path.of("schemas", name + ".avsc")))))
                .isEqualTo(fingerprint);
    }

    @Test
    void everyTopicsRecordIsPublishedWithEveryFieldDocumented() throws IOException {
        for (Topic<?> topic : Topic.ALL) {
            Schema published = parse(Path.of("schemas", topic.codec().schema().getName() + ".avsc"));
            assertThat(SchemaNormalization.toParsingForm(topic.codec().schema()))
                    .isEqualTo(SchemaNormalization.toParsingForm(published));
            assertThat(published.getFields())
                    .allMatch(field -> field.doc() != null && !field.doc().isBlank());
            assertThat(Files.readString(Path.of("docs/topics.md"))).contains("| `" + topic.name() + "` ");
        }
    }

    @Test
    void aDamagedRecordIsRefusedAndNeverBelievedAboutItsLength() {
        byte[] sound = Topic.DRAWS.codec().encode(new Draw("name", 0, 1, 2, 3, 4, ByteBuffer.wrap(new byte[40]), null));
        for (int length = 0; length < sound.length; length++) {
            byte[] cut = Arrays.copyOf(sound, length);
            assertThatThrownBy(() -> Topic.DRAWS.codec().decode(cut)).isInstanceOf(UndecodableException.class);
        }
        // The name's length, after the 10 bytes of the header, now says 2 GB.
        System.arraycopy(HexFormat.of().parseHex("80d0acf30e"), 0, sound, 10, 5);
        assertThatThrownBy(() -> Topic.DRAWS.codec().decode(sound)).isInstanceOf(UndecodableException.class);
    }

    private static Schema parse(Path file) throws IOException {
        return new Schema.Parser().parse(file.toFile());
    }
}

package tauflow.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tauflow.avro.AnalysisEvent;
import tauflow.avro.Draw;
import tauflow.avro.EventKind;
import tauflow.avro.FitTask;
import tauflow.avro.Revision;
import tauflow.avro.RevisionKind;

/**
 * Every record names its writer's schema by fingerprint. Outside subscribers know no other, so theirs may gain
 * documentation and nothing else. Any other may change as Avro's resolution allows, once its released form is kept.
 */
class SchemaTest {
    @ParameterizedTest
    @CsvSource({
        "AnalysisEvent, 35ae264c4b115627",
        "Chunk, 2f934edd4e8c3d5b",
        "CohortData, a77e557714635fe7",
        "DeadLetter, 335fe9195944074b",
        "Draw, cd3efc4a183c3f17",
        "DrawSeries, 3f3226f8d34cf5ee",
        "DrawShare, bc33249226a0bd88",
        "FitShare, 75ef3c9f63db8aaa",
        "Effect, 1d904b890214f4e3",
        "FitTask, 3e8f64169308b449",
        "ModelDraws, fdd9af7b07de4129",
        "Notice, 0b1165262c724006",
        "Revision, 0131baa0daa5ff67",
        "DatasetRecord, 005f3e88d0f9bde8",
        "AnswerRow, ce623d5b3ee5292f",
        "EstimateRow, e3e4cf31893e23f1",
        "StoredCohort, 0e352767082a0266",
        "Summary, 8af8dceb58a9c865",
        "TimedCohort, b9a456cebf9c59ae",
        "TimedCohort, f2d9cc72c6654213"
    })
    void aReleasedSchemaIsKeptAndTodaysCanReadIt(String name, String fingerprint) throws Exception {
        Schema today = generated(name);
        Schema released = ReleasedSchemas.writerFor(today, HexFormat.fromHexDigitsToLong(fingerprint));
        assertThat(released).isNotNull();
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(today, released)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
        if (Topic.FOR_SUBSCRIBERS.stream()
                .anyMatch(topic -> topic.codec().schema().equals(today))) {
            assertThat(SchemaNormalization.toParsingForm(today)).isEqualTo(SchemaNormalization.toParsingForm(released));
        }
    }

    @Test
    void everySchemaOfTodayIsKeptForLaterReleases() throws Exception {
        for (String file : new File("schemas").list()) {
            assertThat(ReleasedSchemas.all())
                    .as("add this line to released-schemas.jsonl, and its fingerprint to the test above")
                    .contains(SchemaNormalization.toParsingForm(generated(file.replace(".avsc", ""))));
        }
    }

    @Test
    void aRecordOfAnEarlierSchemaIsReadWithTheDefaultsOfNewFields() throws IOException {
        Schema later = new Schema.Parser().parse("""
                {"type": "record", "name": "tauflow.avro.FitTask", "fields": [
                  {"name": "chain", "type": "long"}, {"name": "priority", "type": "int", "default": 7}]}""");
        byte[] stored = Topic.FIT_TASKS.codec().encode(new FitTask("name", 0, 1, 3));
        BinaryMessageDecoder<GenericRecord> decoder = new BinaryMessageDecoder<>(
                GenericData.get(), later, fingerprint -> ReleasedSchemas.writerFor(later, fingerprint));

        assertThat(decoder.decode(stored)).hasToString("{\"chain\": 3, \"priority\": 7}");
        assertThatThrownBy(() -> Topic.DRAWS.codec().decode(stored)).isInstanceOf(UndecodableException.class);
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
    void aReaderOfTheReleasedEventsReadsARevisionAndPassesOverItsNewKinds() {
        Revision.Builder revision = Revision.newBuilder()
                .setName("study")
                .setGeneration(0)
                .setVersion(2)
                .setAt(Instant.EPOCH)
                .setCohort("label")
                .setPosition(7);
        AnalysisEvent submitted = Topic.ANALYSES
                .codec()
                .decode(Topic.REVISIONS
                        .codec()
                        .encode(revision.setKind(RevisionKind.SUBMITTED).build()));
        AnalysisEvent queued = Topic.ANALYSES
                .codec()
                .decode(Topic.REVISIONS
                        .codec()
                        .encode(revision.setKind(RevisionKind.QUEUED).build()));

        assertThat(submitted)
                .isEqualTo(new AnalysisEvent("study", 0, 2, EventKind.SUBMITTED, Instant.EPOCH, "", "", "label", ""));
        assertThat(queued.getKind()).isEqualTo(EventKind.UNKNOWN);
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

    private static Schema generated(String name) throws ReflectiveOperationException {
        return (Schema) Class.forName("tauflow.avro." + name)
                .getMethod("getClassSchema")
                .invoke(null);
    }

    private static Schema parse(Path file) throws IOException {
        return new Schema.Parser().parse(file.toFile());
    }
}

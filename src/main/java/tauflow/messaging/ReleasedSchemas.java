package tauflow.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Every schema that a release has written with, so that Avro can resolve its records against today's. */
final class ReleasedSchemas {
    private ReleasedSchemas() {}

    /** Each in its parsing canonical form. */
    static List<String> all() {
        try (InputStream in = requireNonNull(ReleasedSchemas.class.getResourceAsStream("released-schemas.jsonl"))) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** The schema with a fingerprint, if it is an earlier form of the reader's. */
    static @Nullable Schema writerFor(Schema reader, long fingerprint) {
        return all().stream()
                .filter(text -> SchemaNormalization.fingerprint64(text.getBytes(UTF_8)) == fingerprint)
                .map(text -> new Schema.Parser().parse(text))
                .filter(writer -> writer.getFullName().equals(reader.getFullName())
                        || reader.getAliases().contains(writer.getFullName()))
                .findFirst()
                .orElse(null);
    }
}

package tauflow.messaging;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.jspecify.annotations.Nullable;
import tauflow.avro.Chunk;
import tauflow.avro.CohortData;
import tauflow.avro.ModelDraws;

/** Avro's single-object encoding, whose header names the writer's schema, so that no registry is needed. */
public final class Codec<T extends SpecificRecord> {
    static {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.DEFAULT, type -> type.getPackageName().equals("tauflow.avro")));
        // A damaged length must not be believed. The longest real values are a chain's draws and a cohort's column.
        System.setProperty("org.apache.avro.limits.bytes.maxLength", Integer.toString(1 << 25));
        System.setProperty("org.apache.avro.limits.string.maxLength", Integer.toString(1 << 25));
        System.setProperty("org.apache.avro.limits.collectionItems.maxLength", "1000000");
    }

    public static final Codec<Chunk> CHUNK = of(Chunk.getClassSchema());
    public static final Codec<CohortData> COHORT = of(CohortData.getClassSchema());
    public static final Codec<ModelDraws> MODELS = of(ModelDraws.getClassSchema());

    private final Schema schema;
    private final BinaryMessageEncoder<T> encoder;
    private final BinaryMessageDecoder<T> decoder;

    /** Makes an empty record, for a topic that holds JSON; else null. */
    private final @Nullable Supplier<T> json;

    private Codec(Schema schema, @Nullable Supplier<T> json) {
        this.schema = schema;
        this.json = json;
        SpecificData model = new SpecificData();
        // The generated coders, which write the same bytes as the general ones at less cost.
        model.setCustomCoders(true);
        model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
        encoder = new BinaryMessageEncoder<>(model, schema);
        decoder = new BinaryMessageDecoder<>(
                model, schema, fingerprint -> ReleasedSchemas.writerFor(schema, fingerprint));
    }

    static <T extends SpecificRecord> Codec<T> of(Schema schema) {
        return new Codec<>(schema, null);
    }

    /** For a topic that programs read without tauflow's Avro schemas. */
    static <T extends SpecificRecord> Codec<T> connectJson(Supplier<T> empty) {
        return new Codec<>(empty.get().getSchema(), empty);
    }

    public Schema schema() {
        return schema;
    }

    public byte[] encode(T record) {
        try {
            return json == null ? bytes(encoder.encode(record)) : ConnectJson.encode(record);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /**
     * Reads one record.
     *
     * @throws UndecodableException if the bytes are not such a record
     */
    public T decode(byte[] bytes) {
        try {
            return json == null ? decoder.decode(bytes) : ConnectJson.decode(bytes, json.get());
        } catch (IOException | RuntimeException damaged) {
            throw new UndecodableException(
                    "not a valid " + schema.getName() + " record ("
                            + damaged.getClass().getSimpleName() + ")",
                    damaged);
        }
    }

    /** A copy of what remains in a buffer. */
    public static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }
}

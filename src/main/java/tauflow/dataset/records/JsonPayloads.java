package tauflow.dataset.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import tauflow.error.DataException;

/**
 * Reads JSON, bare or in Kafka Connect's {@code {schema, payload}}. Connect's own converter is not used here, as it reads the
 * text NaN in a column of numbers as 0, and a NULL as the column's default.
 */
final class JsonPayloads {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(
                    DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                    DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                    DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            // Python writes a missing number so.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    private static final String PAYLOAD = "\"payload\":";

    /** The last record up to its payload. A schema is most of a record, and the next nearly always repeats it. */
    private byte[] start = {};

    private JsonNode schema = MissingNode.getInstance();

    Payload read(byte[] bytes) {
        if (start.length > 0
                && bytes.length > start.length
                && Arrays.equals(start, 0, start.length, bytes, 0, start.length)) {
            Optional<JsonNode> payload = afterStart(bytes);
            if (payload.isPresent()) {
                return new Payload(schema, payload.get());
            }
        }
        JsonNode whole = parse(bytes, 0, bytes.length)
                .orElseThrow(
                        () -> new DataException("it is neither valid JSON nor Avro in a schema registry's framing"));
        if (whole.size() != 2 || !whole.has("schema") || !whole.has("payload")) {
            return new Payload(MissingNode.getInstance(), whole);
        }
        schema = whole.get("schema");
        int at = new String(bytes, ISO_8859_1).indexOf(PAYLOAD);
        start = Arrays.copyOf(bytes, at < 0 ? 0 : at + PAYLOAD.length());
        if (!afterStart(bytes).equals(Optional.of(whole.get("payload")))) {
            start = new byte[0];
        }
        return new Payload(schema, whole.get("payload"));
    }

    private Optional<JsonNode> afterStart(byte[] bytes) {
        return bytes[bytes.length - 1] == '}' ? parse(bytes, start.length, bytes.length - 1) : Optional.empty();
    }

    /** Jackson's own message would quote the record. */
    private static Optional<JsonNode> parse(byte[] bytes, int from, int to) {
        try {
            return Optional.of(MAPPER.readTree(bytes, from, to - from)).filter(node -> !node.isMissingNode());
        } catch (IOException | NumberFormatException malformed) {
            return Optional.empty();
        }
    }
}

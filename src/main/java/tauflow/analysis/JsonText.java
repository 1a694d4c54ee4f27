package tauflow.analysis;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Text;

/**
 * Reads settings that are strict JSON, as stored ones are. A YAML parser would refuse their control characters and
 * long keys, and fold their line separators.
 */
final class JsonText {
    private JsonText() {}

    /** The same maps, lists and text as {@link Yaml#parse} gives; null unless the text is one JSON object. */
    static @Nullable Object read(String text, int deepest) {
        if (!text.stripLeading().startsWith("{")) {
            return null;
        }
        JsonFactory factory = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(deepest)
                        .maxNameLength(text.length())
                        .build())
                .build();
        try (JsonParser parser = factory.createParser(text)) {
            parser.nextToken();
            Object value = value(parser);
            return parser.nextToken() == null ? value : null;
        } catch (IOException notJson) {
            return null;
        }
    }

    private static Object value(JsonParser parser) throws IOException {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            Map<String, Object> map = new LinkedHashMap<>();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                if (map.put(Text.clean(key), value(parser)) != null) {
                    throw new IOException("a repeated key, which the YAML parser reports with its line");
                }
            }
            return map;
        }
        if (parser.hasToken(JsonToken.START_ARRAY)) {
            List<Object> list = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                list.add(value(parser));
            }
            return list;
        }
        return parser.hasToken(JsonToken.VALUE_NULL) ? Yaml.Blank.BLANK : parser.getText();
    }
}

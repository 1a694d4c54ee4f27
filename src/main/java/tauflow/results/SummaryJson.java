package tauflow.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.deser.std.NumberDeserializers;
import com.fasterxml.jackson.databind.deser.std.StdDelegatingDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import tauflow.cohort.Flow;

/** Reads and writes {@code summary.json}, and any other record in its style: snake case, and null for NaN. */
public final class SummaryJson {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.NON_NULL))
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .withConfigOverride(
                    List.class, lists -> lists.setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)))
            .addModule(new SimpleModule("tauflow-results")
                    .addSerializer(double.class, new FiniteOrNull())
                    .addSerializer(Float.class, new FiniteOrNull())
                    .addDeserializer(double.class, new NumberDeserializers.DoubleDeserializer(double.class, Double.NaN))
                    .addDeserializer(Float.class, new NumberDeserializers.FloatDeserializer(Float.class, Float.NaN))
                    .addSerializer(Flow.class, new StdDelegatingSerializer(new CohortJson.Writer()))
                    .addDeserializer(Flow.class, new StdDelegatingDeserializer<>(new CohortJson.Reader())))
            .build();

    private SummaryJson() {}

    /** A mapper of the caller's own, with these conventions. */
    public static ObjectMapper mapper() {
        return MAPPER.copy();
    }

    /** Reads the summary of this or any earlier release. Fields that a later one adds are ignored. */
    public static AnalysisSummary read(String text) {
        try {
            return MAPPER.readValue(text, AnalysisSummary.class);
        } catch (JsonProcessingException damaged) {
            throw new UncheckedIOException("the summary cannot be read: " + damaged.getOriginalMessage(), damaged);
        }
    }

    public static AnalysisSummary read(JsonNode tree) {
        return bind(tree, AnalysisSummary.class);
    }

    public static <T> T bind(JsonNode tree, Class<T> type) {
        return MAPPER.convertValue(tree, type);
    }

    public static ObjectNode tree(Object record) {
        return MAPPER.valueToTree(record);
    }

    public static String write(Object record) {
        return write(MAPPER.writer(), record);
    }

    public static String pretty(Object record) {
        return write(MAPPER.writerWithDefaultPrettyPrinter(), record);
    }

    /** Pretty, and safe for a terminal in any encoding. */
    public static String ascii(Object record) {
        return write(MAPPER.writerWithDefaultPrettyPrinter().with(JsonWriteFeature.ESCAPE_NON_ASCII), record);
    }

    private static String write(ObjectWriter writer, Object record) {
        try {
            return writer.writeValueAsString(record);
        } catch (JsonProcessingException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static final class FiniteOrNull extends JsonSerializer<Number> {
        @Override
        public void serialize(Number value, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (!Double.isFinite(value.doubleValue())) {
                out.writeNull();
            } else if (value instanceof Float single) {
                out.writeNumber(single);
            } else {
                out.writeNumber(value.doubleValue());
            }
        }
    }
}

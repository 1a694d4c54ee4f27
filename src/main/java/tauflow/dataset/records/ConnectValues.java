package tauflow.dataset.records;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Pattern;
import tauflow.cohort.Cell;
import tauflow.dataset.Cells;
import tauflow.dataset.Trait;

/** How the values of Kafka Connect's, Debezium's and Avro's types become cells. */
final class ConnectValues {
    private static final String UNAVAILABLE = "__debezium_unavailable_value";

    /** Padding is what tells a short decimal from a word. */
    private static final Pattern PADDED_BASE64 =
            Pattern.compile("(?:[A-Za-z0-9+/]{4}){0,5}(?:[A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)");

    private static final Pattern DAY_IN_UTC = Pattern.compile("\\d{4}-\\d\\d-\\d\\dZ");
    private static final long SECONDS_A_DAY = 86_400;

    /** PostgreSQL's infinity arrives as a day or a time beyond this. */
    private static final long FURTHEST_DAY = 100_000;

    private static final int LARGEST_SCALE = 1000;

    private ConnectValues() {}

    static Cell cell(Payload field) {
        JsonNode value = field.value();
        String meaning = field.schema().path("name").asText();
        if (value.isNull()) {
            return Cell.MISSING;
        }
        if (value.isObject()) {
            return value.size() == 2 && value.has("scale") && value.has("value")
                    ? decimal(value.get("value"), value.get("scale"))
                    : Cells.NESTED;
        }
        if (value.isNumber()) {
            long aDay = unitsADay(meaning);
            return aDay > 0 && value.canConvertToLong()
                    ? day(Math.floorDiv(value.longValue(), aDay))
                    : Cell.parse(value.asText());
        }
        if (meaning.equals("org.apache.kafka.connect.data.Decimal") || meaning.equals("decimal")) {
            return decimal(value, field.schema().path("parameters").path("scale"));
        }
        return value.isArray() || field.schema().path("type").asText().equals("bytes") || value.isBinary()
                ? Cells.NESTED
                : text(value.asText(), field);
    }

    private static Cell text(String text, Payload field) {
        if (text.equals(UNAVAILABLE)) {
            return Cells.UNAVAILABLE;
        }
        if (text.endsWith("=") && !field.typed() && PADDED_BASE64.matcher(text).matches()) {
            return Cells.BASE64;
        }
        if (text.endsWith("Z") && DAY_IN_UTC.matcher(text).matches()) {
            return Cell.text(text.substring(0, text.length() - 1));
        }
        return Cell.text(text);
    }

    /** 0 for a type that is no date. */
    private static long unitsADay(String meaning) {
        return switch (meaning) {
            case "io.debezium.time.Date", "org.apache.kafka.connect.data.Date", "date" -> 1;
            case "io.debezium.time.Timestamp",
                    "org.apache.kafka.connect.data.Timestamp",
                    "timestamp-millis",
                    "local-timestamp-millis" -> SECONDS_A_DAY * 1_000;
            case "io.debezium.time.MicroTimestamp", "timestamp-micros", "local-timestamp-micros" ->
                SECONDS_A_DAY * 1_000_000;
            case "io.debezium.time.NanoTimestamp", "timestamp-nanos", "local-timestamp-nanos" ->
                SECONDS_A_DAY * 1_000_000_000;
            default -> 0;
        };
    }

    private static Cell day(long since1970) {
        return Math.abs(since1970) > FURTHEST_DAY
                ? Cell.text(since1970 > 0 ? "infinity" : "-infinity")
                : Cell.date((double) since1970);
    }

    private static Cell decimal(JsonNode unscaled, JsonNode scale) {
        try {
            byte[] bytes = unscaled.binaryValue();
            int digits = Integer.parseInt(scale.asText());
            return bytes == null || bytes.length > LARGEST_SCALE || digits > LARGEST_SCALE || digits < -LARGEST_SCALE
                    ? Cells.NESTED
                    : Cell.parse(new BigDecimal(new BigInteger(bytes), digits).toPlainString());
        } catch (IOException | NumberFormatException malformed) {
            return Cells.NESTED;
        }
    }

    /** @param debezium whether the record is known to be Debezium's */
    static Optional<Trait> trait(Payload field, Cell cell, boolean debezium) {
        JsonNode schema = field.schema();
        if (!field.typed()) {
            return cell.equals(Cells.BASE64)
                    ? Optional.of(Trait.BASE64)
                    : debezium && field.value().isIntegralNumber()
                            ? Optional.of(Trait.UNTYPED_NUMBERS)
                            : Optional.empty();
        }
        if (schema.hasNonNull("default") && schema.path("optional").asBoolean()) {
            return Optional.of(field.absent() ? Trait.KEEPS_NULL : Trait.HAS_DEFAULT);
        }
        return schema.path("name").asText().equals("io.debezium.time.ZonedTimestamp")
                ? Optional.of(Trait.IN_UTC)
                : Optional.empty();
    }
}

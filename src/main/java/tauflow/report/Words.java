package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Datum;
import tauflow.results.Json;
import tauflow.results.Sentences;

/** A summary's values as readers see them. One that could not be computed is NA. */
final class Words {
    private Words() {}

    static String fixed(JsonNode value, int decimals) {
        return Sentences.fixed(Json.number(value), decimals);
    }

    static String interval(JsonNode estimate, int decimals) {
        return fixed(estimate.path("lower"), decimals) + " to " + fixed(estimate.path("upper"), decimals);
    }

    static String estimate(JsonNode estimate, int decimals) {
        return estimate.path("mean").isNumber()
                ? fixed(estimate.path("mean"), decimals) + " (" + interval(estimate, decimals) + ")"
                : "NA";
    }

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    static String count(JsonNode count) {
        return count.isNumber() ? count(Math.round(count.asDouble())) : "NA";
    }

    static String percent(JsonNode share) {
        return share.isNumber() ? Sentences.fixed(100 * share.asDouble(), 1) + "%" : "NA";
    }

    /** As the analyst wrote it. */
    static String exact(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** A wave's number, and its name in the data if that differs. */
    static String wave(JsonNode wave) {
        String number = wave.path("wave").asText();
        String label = wave.path("label").asText(number);
        return label.equals(number) ? number : number + " (" + Text.brief(label) + ")";
    }

    static String list(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    /** Only for words of ours: a column's name keeps its case. */
    static String capital(String words) {
        return Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }

    static Datum datum(double x, JsonNode estimate) {
        return new Datum(
                x,
                Json.number(estimate.path("mean")),
                Json.number(estimate.path("lower")),
                Json.number(estimate.path("upper")));
    }

    /** One estimate of each wave in a list. */
    static List<Datum> byWave(JsonNode waves, String field) {
        List<Datum> data = new ArrayList<>();
        for (JsonNode wave : waves) {
            data.add(datum(wave.path("wave").asInt(), wave.path(field)));
        }
        return data;
    }

    static Axis waveAxis(JsonNode waves) {
        return Axis.waves(
                waves.path(0).path("wave").asInt(),
                waves.path(waves.size() - 1).path("wave").asInt());
    }
}

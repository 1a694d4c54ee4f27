package tauflow.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Flow;
import tauflow.cohort.Text;

/**
 * What a reader calls each wave: "week 6" where the study has a time of its own, and otherwise "wave 4".
 *
 * @param unit empty where the waves go by their numbers
 * @param labels each wave's name in the data, which is its time if there is a unit
 */
@Internal
public record Timeline(String unit, List<String> labels) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
    private static final Pattern PLURAL = Pattern.compile("(?i)(minute|hour|day|week|month|year|visit)s?");

    /** Reads the time scale from the settings, as a summary stores them. */
    public static Timeline of(Flow flow, JsonNode settings) {
        List<String> labels = flow.waves().stream().map(Flow.WaveCount::label).toList();
        boolean rising = labels.stream().allMatch(NUMBER.asMatchPredicate())
                && IntStream.range(1, labels.size())
                        .allMatch(k -> Double.parseDouble(labels.get(k)) > Double.parseDouble(labels.get(k - 1)));
        String unit = rising ? unit(settings) : "";
        return new Timeline(unit.equalsIgnoreCase("wave") ? "" : Text.brief(unit), labels);
    }

    /** Without {@code waves.unit}, the column that holds the labels names them, unless they count from an entry. */
    private static String unit(JsonNode settings) {
        JsonNode columns = settings.path("columns");
        String stated = settings.at("/waves/unit").asText("");
        String name = stated.isEmpty() ? columns.path("wave").asText("") : stated;
        if (name.isEmpty() && columns.has("time")) {
            boolean shifted =
                    columns.has("entry") || settings.at("/waves/from").asText().equals("first_visit");
            name = shifted
                            || columns.get("time")
                                    .asText()
                                    .toLowerCase(Locale.ROOT)
                                    .contains("date")
                    ? "time"
                    : columns.get("time").asText();
        }
        if (name.isEmpty()) {
            boolean wide =
                    !columns.path("by_wave").isEmpty() || columns.toString().contains("{wave}");
            return !wide && !settings.at("/waves/at").isEmpty() ? "time" : "";
        }
        return PLURAL.matcher(name).matches() ? name.toLowerCase(Locale.ROOT).replaceFirst("s$", "") : name;
    }

    public boolean timed() {
        return !unit.isEmpty();
    }

    /** Of an axis, or of a column of {@link #cell}s. */
    public String heading() {
        boolean word = unit.equals("time") || PLURAL.matcher(unit).matches();
        return !timed() ? "Wave" : word ? Sentences.capital(unit) : unit;
    }

    public String cell(int wave) {
        String label = wave < labels.size() ? labels.get(wave) : Integer.toString(wave);
        return timed() ? label : Sentences.wave(wave, label);
    }

    /** To follow "at" or "by". */
    public String name(int wave) {
        return (timed() ? unit : "wave") + " " + cell(wave);
    }

    /** Such as "waves 1 to 3", or "weeks 2, 6 and 12". */
    public String names(List<Integer> waves) {
        int first = waves.get(0);
        int last = waves.get(waves.size() - 1);
        if (first == last) {
            return name(last);
        }
        List<String> cells = waves.stream()
                .map(wave -> timed() ? cell(wave) : wave.toString())
                .toList();
        return (!timed() ? "waves" : PLURAL.matcher(unit).matches() ? unit + "s" : unit) + " "
                + (last - first + 1 == waves.size()
                        ? cells.get(0) + " to " + cells.get(cells.size() - 1)
                        : Text.list(cells, "and"));
    }

    /** Of a timed study. */
    public double time(int wave) {
        return Double.parseDouble(labels.get(wave));
    }
}

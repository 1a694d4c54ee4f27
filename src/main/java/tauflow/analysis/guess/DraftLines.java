package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tauflow.analysis.Json;
import tauflow.cohort.Text;

/** An analysis file in the making: blocks of settings, each with a comment. */
final class DraftLines {
    private static final Pattern PLAIN = Pattern.compile(
            "(?!(?i:null|true|false|yes|no|on|off|[yn])$)\\p{L}[\\p{L}\\d_./-]*|-?(0|[1-9]\\d*)(\\.\\d+)?");
    private static final int COMMENT_COLUMN = 36;

    private final Map<String, List<String>> blocks = new LinkedHashMap<>();

    DraftLines(String... order) {
        Arrays.stream(order).forEach(block -> blocks.put(block, new ArrayList<>()));
    }

    void guess(String key, Object value, String why) {
        add(key, "", " " + yaml(value), "guess: " + why);
    }

    /** A required setting with nothing to go on. It is left empty, so that check asks for it. */
    void ask(String key, String what) {
        add(key, "", "", "fill in: " + what);
    }

    /** A setting that is commented out. */
    void offer(String key, Object value, String why) {
        add(key, "# ", " " + yaml(value), why);
    }

    String text() {
        StringBuilder text = new StringBuilder();
        blocks.forEach((block, lines) -> {
            if (!lines.isEmpty()) {
                text.append('\n').append(block).append(":\n");
                lines.forEach(line -> text.append(line).append('\n'));
            }
        });
        return text.toString();
    }

    static String yaml(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(DraftLines::yaml).collect(Collectors.joining(", ", "[", "]"));
        }
        return PLAIN.matcher(value.toString()).matches() ? value.toString() : Json.quote(value.toString());
    }

    private void add(String key, String prefix, String value, String comment) {
        int dot = key.indexOf('.');
        String line = "  " + prefix + key.substring(dot + 1) + ":" + value;
        blocks.computeIfAbsent(key.substring(0, dot), block -> new ArrayList<>())
                .add(line + " ".repeat(Math.max(2, COMMENT_COLUMN - line.length())) + "# " + Text.safe(comment));
    }
}

package tauflow.analysis.guess;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tauflow.analysis.Json;
import tauflow.cohort.Text;
import tauflow.cohort.Value;

/** An analysis file in the making: blocks of settings, each with a comment. */
final class DraftLines {
    private static final Pattern PLAIN = Pattern.compile(
            "(?!(?i:null|true|false|yes|no|on|off|[yn])$)\\p{L}[\\p{L}\\d_./-]*|-?(0|[1-9]\\d*)(\\.\\d+)?");
    private static final int COMMENT_COLUMN = 36;
    private static final int WIDTH = 118;

    private final Map<String, List<String>> blocks = new LinkedHashMap<>();
    private final List<String> written = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> empty = new ArrayList<>();
    private final List<String> doubts = new ArrayList<>();
    private final List<String> cautions = new ArrayList<>();

    DraftLines() {
        List.of("file", "columns", "filters", "waves", "codes", "regimes", "estimand", "policies", "model")
                .forEach(block -> blocks.put(block, new ArrayList<>()));
    }

    /** A setting that the user gave, or that follows from what they did. */
    void set(String key, Object value, String why) {
        written.add(key);
        add(key, "", " " + yaml(value), why);
    }

    void guess(String key, Object value, String why) {
        set(key, value, "guess: " + why);
    }

    /** A guess that the data cannot confirm, and that would change the answer without a warning if it were wrong. */
    void doubt(String key, Object value, String why) {
        set(key, value, "guess, to confirm: " + why);
        doubts.add(key);
    }

    /** A setting with nothing to go on. It is left empty, so that check asks for it. */
    void ask(String key, String what) {
        add(key, "", "", "fill in: " + what);
        empty.add(key);
    }

    /** A setting that is commented out. */
    void offer(String key, Object value, String why) {
        add(key, "# ", " " + yaml(value), why);
    }

    /** A paragraph of comment, below the settings. */
    void note(String text) {
        StringBuilder line = new StringBuilder("#");
        for (String word : Text.safe(text).split(" ", -1)) {
            if (line.length() > 3 && line.length() + word.length() > WIDTH) {
                notes.add(line.toString());
                line = new StringBuilder("#  ");
            }
            line.append(' ').append(word);
        }
        notes.add(line.toString());
    }

    /** A note that the user is also told at once. */
    void caution(String text) {
        note("Caution: " + text);
        cautions.add(Text.safe(text));
    }

    List<String> cautions() {
        return List.copyOf(cautions);
    }

    boolean has(String key) {
        return written.contains(key);
    }

    List<String> empty() {
        return List.copyOf(empty);
    }

    List<String> doubts() {
        return List.copyOf(doubts);
    }

    String text() {
        StringBuilder text = new StringBuilder();
        blocks.forEach((block, lines) -> {
            if (!lines.isEmpty()) {
                text.append('\n').append(block).append(":\n");
                lines.forEach(line -> text.append(line).append('\n'));
            }
        });
        return text
                + notes.stream()
                        .map(line -> line + "\n")
                        .collect(Collectors.joining("", notes.isEmpty() ? "" : "\n", ""));
    }

    /** A value as the file spells it. */
    static String code(Value value) {
        return value.cell().numeric() ? value.key() : value.cell().shown();
    }

    static String yaml(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(DraftLines::yaml).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> yaml(entry.getKey()) + ": " + yaml(entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        String text = value.toString();
        return value instanceof Boolean || PLAIN.matcher(text).matches() ? text : Json.quote(text);
    }

    private void add(String key, String prefix, String value, String comment) {
        int dot = key.indexOf('.');
        String line = "  " + prefix + yaml(key.substring(dot + 1)) + ":" + value;
        blocks.computeIfAbsent(key.substring(0, dot), block -> new ArrayList<>())
                .add(
                        comment.isEmpty()
                                ? line
                                : line + " ".repeat(Math.max(2, COMMENT_COLUMN - line.length())) + "# "
                                        + Text.safe(comment));
    }
}

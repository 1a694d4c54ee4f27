package tauflow.draft;

import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import tauflow.analysis.Json;
import tauflow.cohort.Text;

/** An analysis file in the making: blocks of settings with their comments, and the columns that it leaves out. */
final class SettingLines {
    /** Stands for YAML's null. */
    static final Object BLANK = new Object();

    private static final Pattern PLAIN = Pattern.compile(
            "(?!(?i:null|true|false|yes|no|on|off|[yn])$)\\p{L}[\\p{L}\\d_./-]*|-?(0|[1-9]\\d*)(\\.\\d+)?");
    private static final List<String> BLOCKS =
            List.of("", "file", "columns", "waves", "codes", "regimes", "estimand", "policies", "model");
    private static final int COMMENT_COLUMN = 36;
    private static final int MOST_LISTED = 40;

    private final Interview interview;
    private final Map<String, String> lines = new LinkedHashMap<>();
    final Map<String, Exclusion> leftOut = new LinkedHashMap<>();

    SettingLines(Interview interview) {
        this.interview = interview;
    }

    void set(String key, Object value, String comment) {
        int dot = key.indexOf('.');
        String line = (dot < 0 ? "" : "  ") + yaml(key.substring(dot + 1)) + ":";
        line += value.equals(BLANK) ? "" : " " + yaml(value);
        String gap = " ".repeat(Math.max(2, COMMENT_COLUMN - line.length()));
        lines.put(key, line + (comment.isEmpty() ? "" : gap + "# " + Text.safe(comment)) + "\n");
    }

    /** A setting that follows from a question, and is marked while that is open. */
    void set(String key, Object value, String question, String evidence) {
        set(key, value, interview.why(question, evidence));
    }

    /** A list, unless it is empty. */
    void setAny(String key, List<String> values, String comment) {
        if (!values.isEmpty()) {
            set(key, values, comment);
        }
    }

    void remove(String key) {
        lines.remove(key);
    }

    /** The first reason stands. */
    void leaveOut(String column, Exclusion reason) {
        leftOut.putIfAbsent(column, reason);
    }

    List<String> leftOutFor(Exclusion reason) {
        return where(leftOut.keySet(), name -> leftOut.get(name) == reason);
    }

    /** A sentence for each reason. */
    List<String> leftOutInWords() {
        List<String> sentences = new ArrayList<>();
        for (Exclusion reason : Exclusion.values()) {
            List<String> names = map(leftOutFor(reason), Text::brief);
            String listed = String.join(", ", names.subList(0, Math.min(MOST_LISTED, names.size())));
            String more = names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more." : ".";
            if (!names.isEmpty() && reason != Exclusion.IN_TEMPLATE) {
                sentences.add("Left out, as it " + reason.reason + ": " + listed + more);
            }
        }
        return sentences;
    }

    String text() {
        StringBuilder text = new StringBuilder();
        for (String block : BLOCKS) {
            List<String> keys = where(lines.keySet(), key -> block.equals(key.replaceFirst("\\..*|^\\w+$", "")));
            text.append(keys.isEmpty() || block.isEmpty() ? "" : "\n" + block + ":\n");
            keys.forEach(key -> text.append(lines.get(key)));
        }
        return text.toString();
    }

    static String yaml(Object value) {
        if (value instanceof List<?> list) {
            return "[" + String.join(", ", map(list, SettingLines::yaml)) + "]";
        }
        if (value instanceof Map<?, ?> pairs) {
            List<String> items = map(pairs.entrySet(), pair -> yaml(pair.getKey()) + ": " + yaml(pair.getValue()));
            return "{" + String.join(", ", items) + "}";
        }
        String text = value.equals(BLANK) ? "null" : value.toString();
        return value instanceof String && !PLAIN.matcher(text).matches() ? Json.quote(text) : text;
    }
}

package tauflow.cohort;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Users' text: tidied for comparison, and made safe for messages. */
public final class Text {
    private static final int LONGEST_QUOTE = 60;
    private static final int LONGEST_LIST = 6;

    private Text() {}

    /** Without the blanks around it, visible or not, and with accents composed. */
    public static String clean(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && blank(text.charAt(start))) {
            start++;
        }
        while (end > start && blank(text.charAt(end - 1))) {
            end--;
        }
        return normalize(text.substring(start, end), Normalizer.Form.NFC);
    }

    /** The same for text that differs only in case, spacing or the width of its letters. */
    public static String fold(String text) {
        StringBuilder folded = new StringBuilder();
        boolean inGap = false;
        for (char c : normalize(clean(text), Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .toCharArray()) {
            if (!blank(c)) {
                folded.append(inGap ? " " : "").append(c);
            }
            inGap = blank(c);
        }
        return folded.toString();
    }

    /** With control characters spelled out, so that none can steer a terminal. */
    public static String safe(String text) {
        StringBuilder safe = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int type = Character.getType(c);
            boolean control = type == Character.CONTROL
                    || type == Character.FORMAT
                    || type == Character.LINE_SEPARATOR
                    || type == Character.PARAGRAPH_SEPARATOR;
            safe.append(control ? String.format(Locale.ROOT, "\\u%04x", (int) c) : String.valueOf(c));
        }
        return safe.toString();
    }

    /** Safe, and cut to a length that suits a message. */
    public static String brief(String text) {
        if (text.length() <= LONGEST_QUOTE) {
            return safe(text);
        }
        int end = Character.isHighSurrogate(text.charAt(LONGEST_QUOTE - 1)) ? LONGEST_QUOTE - 1 : LONGEST_QUOTE;
        return safe(text.substring(0, end) + "...");
    }

    public static String quote(String text) {
        return '"' + brief(text) + '"';
    }

    /** The first few items and a count of the rest, such as "a, b and c" for the conjunction "and". */
    public static String list(List<String> items, String conjunction) {
        List<String> shown =
                new ArrayList<>(items.subList(0, items.size() > LONGEST_LIST ? LONGEST_LIST - 1 : items.size()));
        if (shown.size() < items.size()) {
            shown.add(count(items.size() - shown.size(), "more", "more"));
        }
        int last = shown.size() - 1;
        return last < 1
                ? String.join("", shown)
                : String.join(", ", shown.subList(0, last)) + " " + conjunction + " " + shown.get(last);
    }

    public static String count(long count, String one, String many) {
        return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? one : many);
    }

    public static String people(long count) {
        return count(count, "person", "people");
    }

    /** The candidate that takes the fewest edits to reach. */
    public static Optional<String> nearest(String word, Collection<String> candidates) {
        return candidates.stream().min(Comparator.comparingInt(candidate -> distance(word, candidate)));
    }

    /** The nearest candidate, if it is near enough to be what was meant. */
    public static Optional<String> near(String word, Collection<String> candidates) {
        return nearest(word, candidates)
                .filter(nearest -> distance(word, nearest) <= Math.max(1, Math.min(3, word.length() / 3)));
    }

    /** Edits between two names, whatever their case; swapping neighbours is one edit. */
    public static int distance(String first, String second) {
        String a = fold(brief(first));
        String b = fold(brief(second));
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int change = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }

    private static String normalize(String text, Normalizer.Form form) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7F) {
                return Normalizer.normalize(text, form);
            }
        }
        return text;
    }

    private static boolean blank(char c) {
        return c == 0 || c == '\uFEFF' || c == '\u200B' || Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}

package tauflow.messaging;

import java.util.List;
import java.util.stream.Stream;
import tauflow.api.Internal;

/** Bounds the text that grows with a user's input, so that the record which carries it stays under 1 MiB. */
@Internal
public final class TextLimits {
    private static final int LONGEST_MESSAGE = 2000;
    private static final int MOST_WARNINGS = 200;

    private TextLimits() {}

    /** Keeps both ends, as a message ends with its remedy. */
    public static String message(String text) {
        if (text.codePointCount(0, text.length()) <= LONGEST_MESSAGE) {
            return text;
        }
        int kept = LONGEST_MESSAGE / 2 - 2;
        return text.substring(0, text.offsetByCodePoints(0, kept)) + " … "
                + text.substring(text.offsetByCodePoints(text.length(), -kept));
    }

    /** Keeps both ends too, so that a flood of one kind does not hide the kinds that follow it. */
    public static List<String> warnings(List<String> all) {
        int half = MOST_WARNINGS / 2;
        Stream<String> kept = all.size() <= MOST_WARNINGS + 1
                ? all.stream()
                : Stream.of(
                                all.subList(0, half),
                                List.of((all.size() - MOST_WARNINGS)
                                        + " more warnings are left out here; tauflow check prints them all"),
                                all.subList(all.size() - half, all.size()))
                        .flatMap(List::stream);
        return kept.map(TextLimits::message).toList();
    }
}

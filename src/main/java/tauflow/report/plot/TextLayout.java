package tauflow.report.plot;

import java.util.ArrayList;
import java.util.List;

/** Lays text out without font files, by widths that are generous for common sans-serif faces. */
final class TextLayout {
    static final int SIZE = 12;
    static final int LINE = 15;

    private static final int FIRST_FULL_WIDTH = 0x2E80;

    private TextLayout() {}

    static double width(String text) {
        double ems = 0;
        for (int at = 0; at < text.length(); at++) {
            char letter = text.charAt(at);
            if (letter >= FIRST_FULL_WIDTH || "mwMW%".indexOf(letter) >= 0) {
                ems += 1;
            } else if (" .,:;()-filjtrI".indexOf(letter) >= 0) {
                ems += 0.35;
            } else {
                ems += Character.isUpperCase(letter) ? 0.75 : 0.62;
            }
        }
        return ems * SIZE;
    }

    /** Breaks at spaces, and within a word only if it would not fit on a line of its own. */
    static List<String> wrap(String text, double room) {
        List<String> lines = new ArrayList<>();
        String rest = text;
        while (width(rest) > room) {
            int end = rest.offsetByCodePoints(0, 1);
            while (width(rest.substring(0, rest.offsetByCodePoints(end, 1))) <= room) {
                end = rest.offsetByCodePoints(end, 1);
            }
            int space = rest.lastIndexOf(' ', end);
            lines.add(rest.substring(0, space > 0 ? space : end));
            rest = rest.substring(space > 0 ? space + 1 : end);
        }
        lines.add(rest);
        return lines;
    }
}

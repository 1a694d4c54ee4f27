package tauflow.cli.terminal;

import tauflow.api.Internal;

/** Standard error, as the launcher found it. Java itself cannot tell whether that is a terminal. */
@Internal
public final class Terminal {
    private static final int COLUMNS = Integer.getInteger("tauflow.columns", 0);
    private static final int WIDEST_PROSE = 100;
    private static final String CLEAR_LINE = "\r\u001b[K";

    private static boolean leaving;

    private Terminal() {}

    static boolean present() {
        return COLUMNS > 0;
    }

    /** Replaces the line that the cursor is on. */
    static synchronized void redraw(String line) {
        if (present() && !leaving) {
            System.err.print(CLEAR_LINE + fit(line));
        }
    }

    /** Prints a last line, which no progress will follow. */
    public static synchronized void leave(String line) {
        redraw("");
        leaving = true;
        System.err.println(line);
    }

    /** Says why the command failed. */
    public static void fail(String cause) {
        if (Attachment.present()) {
            Attachment.tell("error", cause);
        } else {
            System.err.println("tauflow: " + cause);
        }
    }

    public static synchronized void log(String line) {
        if (!leaving) {
            System.err.println(line);
        }
    }

    /** A line cut to the terminal, so that it can be redrawn in place. */
    private static String fit(String line) {
        return line.length() < COLUMNS ? line : line.substring(0, Math.max(0, COLUMNS - 1));
    }

    /** Prose broken into lines on a terminal, and left whole in a file. */
    public static String wrap(String text, String indent) {
        if (!present()) {
            return text;
        }
        int width = Math.max(30, Math.min(WIDEST_PROSE, COLUMNS - 1) - indent.length());
        return text.replaceAll("(.{1," + width + "})(?: +|$)", "$1\n" + indent).stripTrailing();
    }
}

package tauflow.cli.terminal;

import tauflow.api.Internal;

/** Standard error, as the launcher found it. Without one, Java can tell only whether there is a console at all. */
@Internal
public final class Terminal {
    private static final int COLUMNS = Integer.getInteger("tauflow.columns", consoleColumns());
    private static final int WIDEST_PROSE = 100;
    /** Beyond a redrawn line, for a τ that is spelled out and an echoed ^C. */
    private static final int MARGIN = 4;

    private static boolean leaving;
    private static int drawn;

    private Terminal() {}

    private static int consoleColumns() {
        return hasConsole() && !"dumb".equals(System.getenv("TERM")) ? 80 : 0;
    }

    @SuppressWarnings("SystemConsoleNull") // The JVM is started with -Djdk.console=java.base, which keeps it so.
    static boolean hasConsole() {
        return System.console() != null;
    }

    static boolean present() {
        return COLUMNS > 0;
    }

    /** Replaces the line that the cursor is on. */
    static synchronized void redraw(String line) {
        if (present() && !leaving) {
            // With spaces, as older Windows consoles know no escape for it.
            String text = fit(line);
            System.err.print(
                    "\r" + text + " ".repeat(Math.max(0, drawn - text.length())) + (text.isEmpty() ? "\r" : ""));
            drawn = text.isEmpty() ? 0 : text.length() + MARGIN;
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
            Attachment.send("error", cause);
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
        return line.substring(0, Math.min(line.length(), Math.max(0, COLUMNS - 2 * MARGIN)));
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

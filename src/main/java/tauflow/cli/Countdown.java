package tauflow.cli;

import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Reports a long count's progress and time left on standard error. Any thread may advance it. */
final class Countdown {
    private static final boolean TERMINAL = System.console() != null;
    /** A log gets a line now and then; a terminal gets one line, redrawn. */
    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(TERMINAL ? 200 : 15_000);

    private final String things;
    private final int total;
    private final long start = System.nanoTime();
    private long shown = start;
    private int done;
    private int worked;

    Countdown(String things, int total) {
        this.things = things;
        this.total = total;
    }

    /** Counts one. One that was {@code free}, having been saved earlier, says nothing of the time left. */
    synchronized void advance(boolean free) {
        done++;
        worked += free ? 0 : 1;
        long now = System.nanoTime();
        if (done == total) {
            show(total + " " + things + " done" + (worked < total ? ", " + (total - worked) + " of them resumed" : ""));
            System.err.print(TERMINAL ? "\n" : "");
        } else if (now - shown > PAUSE && worked > 0) {
            shown = now;
            long left = Math.round((now - start) / 1e9 / worked * (total - done));
            show(String.format(
                    Locale.ROOT,
                    "%d of %d %s, about %d:%02d:%02d left",
                    done,
                    total,
                    things,
                    left / 3600,
                    left / 60 % 60,
                    left % 60));
        }
    }

    private static void show(String line) {
        System.err.print(TERMINAL ? String.format(Locale.ROOT, "\r%-60s", line) : line + "\n");
    }
}

package tauflow.cli.terminal;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import tauflow.api.Internal;

/** Reports a long count's progress and time left on standard error. Any thread may advance it. */
@Internal
public final class Countdown {
    /** A terminal gets one line, redrawn; a log gets a line now and then. */
    private static final long PAUSE =
            TimeUnit.MILLISECONDS.toNanos(Terminal.present() || Attachment.present() ? 200 : 15_000);

    private final String things;
    private final int total;
    private final long start = System.nanoTime();
    private long shown = start;
    private int done;
    private int worked;

    public Countdown(String things, int total) {
        this.things = things;
        this.total = total;
    }

    /** Prints a line that stays, in the place of the one that is redrawn. */
    public synchronized void say(String line) {
        Terminal.redraw("");
        Terminal.log(line);
    }

    /** Counts one. One that was {@code resumed} from an earlier run says nothing of the time left. */
    public synchronized void advance(boolean resumed) {
        done++;
        worked += resumed ? 0 : 1;
        long now = System.nanoTime();
        if (done == total) {
            Terminal.redraw("");
            Terminal.log(total + " " + things + " done"
                    + (worked < total ? ", " + (total - worked) + " of them resumed" : ""));
        } else if (now - shown > PAUSE && worked > 0) {
            shown = now;
            long left = Math.round((double) (now - start) / 1e9 / worked * (total - done));
            String line = String.format(
                    Locale.ROOT,
                    "%d of %d %s, about %d:%02d:%02d left",
                    done,
                    total,
                    things,
                    left / 3600,
                    left / 60 % 60,
                    left % 60);
            if (Attachment.present()) {
                Attachment.progress((double) done / total, line);
            } else if (Terminal.present()) {
                Terminal.redraw(line);
            } else {
                Terminal.log(line);
            }
        }
    }
}

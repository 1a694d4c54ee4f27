package tauflow.cli.terminal;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import tauflow.api.Internal;
import tauflow.results.Sentences;

/** A version's progress on standard error: a bar redrawn on a terminal, and elsewhere a line now and then. */
@Internal
public final class ProgressLine implements AutoCloseable {
    private static final int BAR = 20;
    private static final long LOG_EVERY = TimeUnit.SECONDS.toNanos(5);

    private long lastLogged = System.nanoTime();
    /** When the current stage was first seen, and how far it had come by then. */
    private long stageStart;

    private double stageShare = Double.NaN;
    private boolean sampling;
    private boolean closed;

    /**
     * Redraws the line.
     *
     * @param mean τ so far, or NaN
     */
    public synchronized void show(double burnIn, int draws, int planned, double mean, double lower, double upper) {
        long now = System.nanoTime();
        double share = draws > 0 ? (double) draws / planned : burnIn;
        if (Double.isNaN(stageShare) || sampling != draws > 0) {
            sampling = draws > 0;
            stageStart = now;
            stageShare = share;
        }
        String text = sampling
                ? String.format(Locale.ROOT, "draw %,d of %,d", draws, planned)
                : String.format(Locale.ROOT, "burn-in %.0f%%", 100 * share);
        if (share > stageShare) {
            long left = Math.round((double) (now - stageStart) / 1e9 * (1 - share) / (share - stageShare));
            text += String.format(Locale.ROOT, ", %d:%02d left", left / 60, left % 60);
        }
        if (Double.isFinite(mean)) {
            int decimals = Sentences.decimals((upper - lower) / 4);
            text += "  τ " + Sentences.fixed(mean, decimals)
                    + (upper > lower
                            ? " (" + Sentences.fixed(lower, decimals) + " to " + Sentences.fixed(upper, decimals) + ")"
                            : "");
        }
        int filled = (int) (BAR * Math.min(1, share));
        if (Attachment.present()) {
            Attachment.progress(share, text);
        } else if (Terminal.present() && !closed) {
            Terminal.redraw("█".repeat(filled) + "░".repeat(BAR - filled) + " " + text);
        } else if (now - lastLogged > LOG_EVERY && !closed) {
            lastLogged = now;
            Terminal.log(text);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        Terminal.redraw("");
    }
}

package tauflow.cli.calibrate;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import tauflow.cli.terminal.Countdown;
import tauflow.cli.terminal.Terminal;
import tauflow.cohort.Text;

/** Says early how long a calibration will take, from one measured run, and then counts down. */
final class Forecast {
    /** A thread's first run is mostly compiling unless it is as long as this, so a later one is measured. */
    private static final double LONG_SECONDS = 20;
    /** Very short runs go on getting faster for about as long as this. */
    private static final double WARM_SECONDS = 5;

    private final int runs;
    private final int threads;
    private final Countdown countdown;
    private final long start = System.nanoTime();
    /** When each thread last ended a run, and so began its next. */
    private final Map<Thread, Double> ends = new HashMap<>();

    private int done;
    private boolean said;

    Forecast(int runs, int threads) {
        this.runs = runs;
        this.threads = Math.min(threads, runs);
        countdown = new Countdown("runs", runs);
        Terminal.log(
                "Running the analysis " + runs + " times, on " + Text.count(this.threads, "thread", "threads") + ".");
    }

    /** Counts a run that the calling thread has finished. */
    synchronized void advance() {
        double seconds = (System.nanoTime() - start) / 1e9;
        double took = seconds - ends.getOrDefault(Thread.currentThread(), 0.0);
        boolean warm = ends.put(Thread.currentThread(), seconds) != null || took > LONG_SECONDS;
        done++;
        if (!said && warm && (seconds > WARM_SECONDS || 4 * done >= runs)) {
            said = true;
            countdown.say("A run took " + duration(took) + ", so all will take about "
                    + duration(seconds + took * ((runs - done) / (double) threads)) + ".");
        }
        countdown.advance(false);
    }

    private static String duration(double seconds) {
        return seconds < 100
                ? String.format(Locale.ROOT, seconds < 10 ? "%.1f seconds" : "%.0f seconds", seconds)
                : Math.round(seconds / 60) + " minutes";
    }
}

package tauflow.cli.calibrate;

import java.util.Locale;
import tauflow.cli.terminal.Countdown;
import tauflow.cli.terminal.Terminal;
import tauflow.cohort.Text;

/** Says early how long a calibration will take, from one measured run, and then counts down. */
final class Forecast {
    /** A first run that is shorter than this was mostly compiling, so the next is measured. */
    private static final double LONG_SECONDS = 10;

    private final int runs;
    private final int threads;
    private final Countdown countdown;
    private final long start = System.nanoTime();
    private double firstSeconds;
    private int done;

    Forecast(int runs, int threads) {
        this.runs = runs;
        this.threads = Math.min(threads, runs);
        countdown = new Countdown("runs", runs);
        Terminal.log(
                "Running the analysis " + runs + " times, on " + Text.count(this.threads, "thread", "threads") + ".");
    }

    synchronized void advance() {
        double seconds = (System.nanoTime() - start) / 1e9;
        if (++done == 1) {
            firstSeconds = seconds;
        }
        if (done == (firstSeconds > LONG_SECONDS ? 1 : threads + 1)) {
            double each = done == 1 ? seconds : seconds - firstSeconds;
            String forecast = "A run took " + duration(each) + ", so all will take about "
                    + duration(firstSeconds + each * Math.floorDiv(runs - 1, threads)) + ".";
            countdown.say(forecast);
        }
        countdown.advance(false);
    }

    private static String duration(double seconds) {
        return seconds < 100
                ? String.format(Locale.ROOT, seconds < 10 ? "%.1f seconds" : "%.0f seconds", seconds)
                : Math.round(seconds / 60) + " minutes";
    }
}

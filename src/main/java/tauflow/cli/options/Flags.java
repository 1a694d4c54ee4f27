package tauflow.cli.options;

import tauflow.api.Internal;
import tauflow.error.UsageException;

/** Checks on the numbers given to flags. */
@Internal
public final class Flags {
    /** The most replicates or resamples, all of whose results are held in memory. */
    public static final int MOST_REPEATS = 1_000_000;

    private static final int HIGHEST_PORT = 65_535;

    private Flags() {}

    public static int between(String flag, int value, int least, int most) {
        if (value > most) {
            throw new UsageException(flag + " must be at most " + most + ", but is " + value);
        }
        return atLeast(flag, value, least);
    }

    public static int port(String flag, int value) {
        if (value < 0 || value > HIGHEST_PORT) {
            throw new UsageException(flag + " must be from 0 to " + HIGHEST_PORT + ", but is " + value);
        }
        return value;
    }

    public static int atLeast(String flag, int value, int least) {
        if (value < least) {
            throw new UsageException(flag + " must be at least " + least + ", but is " + value);
        }
        return value;
    }
}

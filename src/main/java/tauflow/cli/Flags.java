package tauflow.cli;

import tauflow.error.UsageException;

/** Checks on the numbers given to flags. */
final class Flags {
    private Flags() {}

    static int atLeast(String flag, int value, int least) {
        if (value < least) {
            throw new UsageException(flag + " must be at least " + least + ", but is " + value);
        }
        return value;
    }
}

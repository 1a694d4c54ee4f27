package tauflow.service;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Polls for a condition. The limit only guards against hanging. */
public final class Await {
    private Await() {}

    /** For what a cluster's brokers learn one after another, such as a new right. */
    public static void untilPasses(Runnable check) {
        try {
            until(() -> catchThrowable(check::run) == null);
        } catch (AssertionError never) {
            // Once more, for its own words.
            check.run();
        }
    }

    public static void until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + Served.PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("it never happened");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
    }
}

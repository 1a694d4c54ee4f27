package tauflow.cli.pipeline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tauflow.api.Internal;
import tauflow.cli.terminal.Terminal;
import tauflow.cohort.Text;
import tauflow.service.Notices;

/** Closes what a command opened, last first: when the command ends, or on Ctrl-C. */
@Internal
public final class Lifetime implements AutoCloseable {
    private static volatile boolean processEnds;

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final Thread hook = new Thread(this::interrupted, "tauflow-stop");
    private volatile boolean interrupted;

    public Lifetime() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Says that the process halts when its command returns, so threads need not be stopped one by one. */
    public static void endsWithProcess() {
        processEnds = true;
    }

    static boolean processEnds() {
        return processEnds;
    }

    synchronized void onClose(Runnable closer) {
        closers.push(closer);
    }

    /** Opens something, unless Ctrl-C came first; and if it comes meanwhile, it waits to close it. */
    public synchronized <T> T open(Supplier<T> opener, Consumer<T> closer) {
        if (interrupted) {
            throw new CancellationException();
        }
        T opened = opener.get();
        onClose(() -> closer.accept(opened));
        return opened;
    }

    private void interrupted() {
        interrupted = true;
        Terminal.leave("tauflow: stopping");
        closeAll();
    }

    private synchronized void closeAll() {
        for (Runnable closer = closers.poll(); closer != null; closer = closers.poll()) {
            try {
                closer.run();
            } catch (RuntimeException failure) {
                // The rest must still close: one of them removes the cohort from the temporary folder.
                System.err.println("tauflow: while stopping: " + Text.safe(Notices.explain(failure)));
            }
        }
    }

    @Override
    public void close() {
        closeAll();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // Whatever failed, failed because of Ctrl-C. The JVM is about to end with the signal's own code.
            while (interrupted) {
                LockSupport.park();
            }
        }
    }
}

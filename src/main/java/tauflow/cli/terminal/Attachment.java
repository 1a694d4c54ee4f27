package tauflow.cli.terminal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import tauflow.api.Internal;

/**
 * The link to a program that runs this one for its user, as the R package does. It sets TAUFLOW_ATTACHED.
 *
 * <p>Standard input brings the data, ended by a zero byte, so that they touch no file. It then stays open, and when it
 * closes the command stops as on Ctrl-C. That works where there are no signals, and when the other program has died.
 * Standard error carries lines of {@code @tauflow KIND TEXT}.
 */
@Internal
public final class Attachment {
    private static final boolean PRESENT = System.getenv("TAUFLOW_ATTACHED") != null;
    private static final int INTERRUPTED = 130;
    private static final int BUFFER = 1 << 16;

    private static final CompletableFuture<ByteArrayOutputStream> DATA = new CompletableFuture<>();

    private Attachment() {}

    public static boolean present() {
        return PRESENT;
    }

    /** Tells the calling program, if there is one, that this has started, and begins to read its input. */
    public static void open() {
        if (PRESENT) {
            send("started", "");
            Thread listener = new Thread(() -> listen(System.in), "tauflow-attachment");
            listener.setDaemon(true);
            listener.start();
        }
    }

    /** Waits for the data. */
    public static byte[] data() {
        try {
            return DATA.join().toByteArray();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof Error error ? error : new AssertionError(failure);
        }
    }

    /** Gives the calling program, if there is one, a command's result as JSON. */
    public static void result(Supplier<String> json) {
        if (PRESENT) {
            send("result", json.get());
        }
    }

    static void progress(double share, String text) {
        send("progress", String.format(Locale.ROOT, "%.3f %s", share, text));
    }

    static void send(String kind, String text) {
        for (String line : text.split("\n", -1)) {
            System.err.println("@tauflow " + kind + " " + line);
        }
    }

    private static void listen(InputStream in) {
        try {
            ByteArrayOutputStream data = new ByteArrayOutputStream();
            byte[] buffer = new byte[BUFFER];
            for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
                boolean last = buffer[count - 1] == 0;
                data.write(buffer, 0, last ? count - 1 : count);
                if (last) {
                    DATA.complete(data);
                }
            }
        } catch (IOException closedAbruptly) {
            // It means what an orderly end does.
        } catch (OutOfMemoryError full) {
            DATA.completeExceptionally(full);
            return;
        }
        System.exit(INTERRUPTED);
    }
}

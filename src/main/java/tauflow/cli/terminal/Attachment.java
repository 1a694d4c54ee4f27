package tauflow.cli.terminal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * The link to a program that runs this one for its user, as the R package does. It sets TAUFLOW_ATTACHED.
 *
 * <p>Standard input brings messages, each ended by a zero byte: a command's data, so that they touch no file, and in a
 * session its arguments before them. When it closes, the process stops as on Ctrl-C. That works where there are no signals, and when the other program has died.
 * Standard error carries lines of {@code @tauflow KIND TEXT}.
 */
@Internal
public final class Attachment {
    private static final boolean PRESENT = System.getenv("TAUFLOW_ATTACHED") != null;
    private static final int INTERRUPTED = 130;
    private static final int BUFFER = 1 << 16;

    private static final String END_OF_OUTPUT = "\u0004";

    private static final BlockingQueue<Supplier<byte[]>> MESSAGES = new LinkedBlockingQueue<>();
    private static volatile @Nullable Supplier<byte[]> sessionData;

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
        return Objects.requireNonNullElseGet(sessionData, Attachment::nextMessage)
                .get();
    }

    /** Waits for a session's next command and its data. The arguments come as a JSON array. */
    public static byte[] nextCommand() {
        send("ready", "");
        byte[] arguments = nextMessage().get();
        sessionData = nextMessage();
        return arguments;
    }

    /** Ends a session's command on both streams. No text of the user's is printed with a control character. */
    public static void finish(int code) {
        sessionData = null;
        System.out.println(END_OF_OUTPUT);
        System.out.flush();
        send("done", Integer.toString(code));
    }

    private static Supplier<byte[]> nextMessage() {
        try {
            return MESSAGES.take();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    /** Gives the calling program, if there is one, a command's result as JSON, on one line. */
    public static void result(Supplier<String> json) {
        if (PRESENT) {
            send("result", json.get().replaceAll("[\r\n]", ""));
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
                int from = 0;
                for (int at = 0; at < count; at++) {
                    if (buffer[at] == 0) {
                        data.write(buffer, from, at - from);
                        MESSAGES.add(data::toByteArray);
                        data = new ByteArrayOutputStream();
                        from = at + 1;
                    }
                }
                data.write(buffer, from, count - from);
            }
        } catch (IOException closedAbruptly) {
            // It means what an orderly end does.
        } catch (OutOfMemoryError full) {
            MESSAGES.add(() -> {
                throw full;
            });
            return;
        }
        System.exit(INTERRUPTED);
    }
}

package tauflow.cli.run;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cli.pipeline.LocalPipeline;
import tauflow.cli.pipeline.PipelineFlags;
import tauflow.cli.terminal.Attachment;

/**
 * Runs an attached program's commands one after another, as the R package asks. They share one pipeline on a temporary broker, so a
 * later analysis needs no start, and reuses the models of the one before.
 */
@Internal
public final class Session {
    /** The argument that opens one. */
    public static final String COMMAND = "session";

    private static final int UNFORESEEN_FAILURE = 1;

    private static boolean open;
    private static @Nullable LocalPipeline pipeline;

    private Session() {}

    /** Returns only after a failure that may have left the pipeline unfit for use. */
    public static int serve(ToIntFunction<String[]> commands) {
        open = true;
        try {
            while (true) {
                String[] arguments = new ObjectMapper().readValue(Attachment.nextCommand(), String[].class);
                synchronized (Session.class) {
                    int code = commands.applyAsInt(arguments);
                    if (code == UNFORESEEN_FAILURE) {
                        return code;
                    }
                    Attachment.finish(code);
                }
            }
        } catch (IOException malformed) {
            throw new UncheckedIOException(malformed);
        } finally {
            Optional.ofNullable(pipeline).ifPresent(LocalPipeline::close);
        }
    }

    /** The session's pipeline, for a command that names no other place for its records. */
    static Optional<LocalPipeline> pipeline(PipelineFlags flags) {
        if (!open
                || flags.kafka().state().isPresent()
                || flags.kafka().outside().isPresent()) {
            return Optional.empty();
        }
        if (pipeline == null) {
            pipeline = LocalPipeline.keepingModels(flags);
            endOnFailure(pipeline);
        }
        return Optional.of(pipeline);
    }

    /** A pipeline that fails between commands ends the process, so that the next command starts a new one. */
    private static void endOnFailure(LocalPipeline watched) {
        Thread watcher = new Thread(
                () -> {
                    RuntimeException unused = watched.awaitFailure();
                    synchronized (Session.class) {
                        System.exit(UNFORESEEN_FAILURE);
                    }
                },
                "tauflow-session");
        watcher.setDaemon(true);
        watcher.start();
    }
}

package tauflow.cli.pipeline;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.cli.options.Flags;

/** The flags of every command that runs the services. */
@Internal
public class PipelineFlags {
    private static final int MOST_THREADS = 4096;

    @Mixin
    private final KafkaOptions kafka = new KafkaOptions();

    @Option(
            names = "--threads",
            paramLabel = "N",
            defaultValue = "${env:TAUFLOW_THREADS}",
            description = "For fitting and simulating (default: one a core). It changes no result.")
    private @Nullable Integer threads;

    @Option(names = "--verbose", description = "Shows the logs of the broker and the frameworks.")
    private boolean verbose;

    public KafkaOptions kafka() {
        return kafka;
    }

    public int threads() {
        return Math.min(
                MOST_THREADS,
                Flags.atLeast(
                        "--threads",
                        Objects.requireNonNullElse(threads, Runtime.getRuntime().availableProcessors()),
                        1));
    }

    /** Call it before anything logs. */
    public void setUpLogs(String ownLevel) {
        System.setProperty("org.slf4j.simpleLogger.log.tauflow", verbose ? "debug" : ownLevel);
        if (verbose) {
            System.setProperty("tauflow.verbose", "true");
            System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "info");
        }
    }
}

package tauflow.cli.pipeline;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.cli.options.Flags;
import tauflow.error.UsageException;
import tauflow.messaging.Connection;

/** How tauflow's topics are named and laid out. */
@Internal
public final class TopicFlags {
    /** Where several processes may share the work. */
    public static final int SHARED_PARTITIONS = 12;

    private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9._-]{0,200}");

    @Option(
            names = "--topic-prefix",
            paramLabel = "TEXT",
            defaultValue = "${env:TAUFLOW_TOPIC_PREFIX:-" + Connection.DEFAULT_PREFIX + "}",
            description = "What topics and consumer groups start with (default: ${DEFAULT-VALUE}).")
    private String prefix = Connection.DEFAULT_PREFIX;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            defaultValue = "${env:TAUFLOW_PARTITIONS}",
            description = "Of each topic that is created (default: 12, or 1 on the embedded broker).")
    private @Nullable Integer partitions;

    @Option(
            names = "--replication",
            paramLabel = "N",
            defaultValue = "${env:TAUFLOW_REPLICATION}",
            description = "Of each topic that is created (default: the cluster's; 3 for kafka-setup).")
    private @Nullable Short replication;

    /** Refuses bad values before anything is started. */
    public void check() {
        if (!PREFIX.matcher(prefix).matches()) {
            throw new UsageException("--topic-prefix may hold only letters, digits, dots, dashes and underscores");
        }
        Flags.atLeast("--partitions", Objects.requireNonNullElse(partitions, 1), 1);
        Flags.atLeast("--replication", replication == null ? 1 : replication, 1);
    }

    public String prefix() {
        return prefix;
    }

    public int partitions(int usual) {
        return Objects.requireNonNullElse(partitions, usual);
    }

    public Optional<Short> replication() {
        return Optional.ofNullable(replication);
    }
}

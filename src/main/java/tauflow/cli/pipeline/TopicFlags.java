package tauflow.cli.pipeline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.cli.options.Flags;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.messaging.Connection;
import tauflow.messaging.TopicOverrides;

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
            description = "Partitions of each new topic (default: 12, or 1 on the embedded broker).")
    private @Nullable Integer partitions;

    @Option(
            names = "--replication",
            paramLabel = "N",
            defaultValue = "${env:TAUFLOW_REPLICATION}",
            description = "Replicas of each new topic (default: 3, or as many as there are brokers).")
    private @Nullable Short replication;

    @Option(
            names = "--topic-config",
            split = ";",
            paramLabel = "[TOPIC.]KEY=VALUE",
            defaultValue = "${env:TAUFLOW_TOPIC_CONFIG}",
            description =
                    "A setting of the topics that are created, or of one. An empty value leaves it to the cluster.")
    private @Nullable List<String> configs;

    /** The overrides, as client properties. */
    public Map<String, String> overrides() {
        Map<String, String> properties = new HashMap<>();
        for (String config : Objects.requireNonNullElse(configs, List.<String>of())) {
            // kafka-setup prints these in a shell script.
            if (!config.matches("[a-z][a-z0-9.-]*=[\\w.,:-]*")) {
                throw new UsageException(
                        "--topic-config must look like segment.ms=3600000 or draws.retention.ms=7200000, but is "
                                + Text.quote(config));
            }
            int equals = config.indexOf('=');
            properties.put(TopicOverrides.PREFIX + config.substring(0, equals), config.substring(equals + 1));
        }
        return properties;
    }

    /** Refuses bad values before anything is started. */
    public void check() {
        if (!PREFIX.matcher(prefix).matches()) {
            throw new UsageException("--topic-prefix may hold only letters, digits, dots, dashes and underscores");
        }
        overrides();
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

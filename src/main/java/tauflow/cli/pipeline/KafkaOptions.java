package tauflow.cli.pipeline;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.cli.options.Flags;
import tauflow.error.UsageException;
import tauflow.input.Tables;
import tauflow.messaging.Connection;

/** Where Kafka is: an outside cluster, or a broker in this process. */
@Internal
public final class KafkaOptions {
    private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9._-]{0,200}");

    @Option(
            names = "--state",
            paramLabel = "DIR",
            defaultValue = "${env:TAUFLOW_STATE}",
            description = "The embedded broker's data. Fitted models are reused from it.")
    private @Nullable Path state;

    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            defaultValue = "${env:TAUFLOW_KAFKA}",
            description = "An outside cluster, in place of the embedded broker.")
    private @Nullable String servers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            defaultValue = "${env:TAUFLOW_KAFKA_CONFIG}",
            description = "Kafka client properties, as for TLS and SASL.")
    private @Nullable Path config;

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
            description = "Of each topic that is created (default: the cluster's).")
    private @Nullable Short replication;

    private static final int OUTSIDE_PARTITIONS = 12;

    public Optional<Path> state() {
        return Optional.ofNullable(state);
    }

    /** The outside cluster, if one is named. */
    public Optional<Connection> outside() {
        if (servers == null && config == null) {
            return Optional.empty();
        }
        if (state != null) {
            throw new UsageException(
                    "--state is the embedded broker's folder, so it cannot go with --kafka or --kafka-config");
        }
        Map<String, String> client = config == null ? new HashMap<>() : read(config);
        if (servers != null) {
            client.put("bootstrap.servers", servers);
        }
        if (!client.getOrDefault("bootstrap.servers", "").matches("(\\S+:\\d{1,5}\\s*,\\s*)*\\S+:\\d{1,5}")) {
            throw new UsageException(
                    "--kafka needs HOST:PORT, or several with commas between (or set bootstrap.servers in --kafka-config)");
        }
        return Optional.of(connection(client, OUTSIDE_PARTITIONS, false));
    }

    /** @param shared whether other processes will join this broker */
    Connection embedded(Map<String, String> client, boolean shared) {
        return connection(client, shared ? OUTSIDE_PARTITIONS : 1, !shared);
    }

    /** Refuses bad values before anything is started. */
    void check() {
        if (!PREFIX.matcher(prefix).matches()) {
            throw new UsageException("--topic-prefix may hold only letters, digits, dots, dashes and underscores");
        }
        Flags.atLeast("--partitions", Objects.requireNonNullElse(partitions, 1), 1);
        Flags.atLeast("--replication", replication == null ? 1 : replication, 1);
    }

    private Connection connection(Map<String, String> client, int usualPartitions, boolean soleMember) {
        return new Connection(
                client,
                prefix,
                Objects.requireNonNullElse(partitions, usualPartitions),
                Optional.ofNullable(replication),
                soleMember);
    }

    private static Map<String, String> read(Path file) {
        Properties properties = new Properties();
        try (Reader reader = Files.newBufferedReader(file)) {
            properties.load(reader);
        } catch (IOException failure) {
            throw new UsageException(
                    "--kafka-config " + file + " cannot be read: " + Tables.reason(file, failure), failure);
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(name -> name, properties::getProperty, (a, b) -> a, HashMap::new));
    }
}

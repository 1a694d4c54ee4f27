package tauflow.cli.pipeline;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tauflow.api.Internal;
import tauflow.error.UsageException;
import tauflow.input.Tables;
import tauflow.messaging.Connection;
import tauflow.messaging.Plugins;

/** Where Kafka is: an outside cluster, or a broker in this process. */
@Internal
public final class KafkaOptions {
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
            names = "--kafka-plugins",
            paramLabel = "PATH",
            defaultValue = "${env:TAUFLOW_KAFKA_PLUGINS}",
            description = "Jars, or folders of them, with classes that --kafka-config names, such as a login module.")
    private @Nullable String plugins;

    @Mixin
    private final TopicFlags layout = new TopicFlags();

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
        return Optional.of(connection(client, TopicFlags.SHARED_PARTITIONS, false));
    }

    /** @param shared whether other processes will join this broker */
    Connection embedded(Map<String, String> client, boolean shared) {
        return connection(client, shared ? TopicFlags.SHARED_PARTITIONS : 1, !shared);
    }

    /** Refuses bad values before anything is started. */
    void check() {
        layout.check();
    }

    private Connection connection(Map<String, String> client, int usualPartitions, boolean soleMember) {
        Map<String, String> properties = new HashMap<>(client);
        properties.putAll(layout.overrides());
        if (plugins != null) {
            properties.put(Plugins.PATH, plugins);
        }
        return new Connection(
                properties, layout.prefix(), layout.partitions(usualPartitions), layout.replication(), soleMember);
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

package tauflow.messaging.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import tauflow.error.UsageException;
import tauflow.platform.Platform;

/** A real Kafka broker in this process: one KRaft node on loopback that admits only holders of its folder's secret. */
public final class EmbeddedBroker implements AutoCloseable {
    /** Written in the state folder, for {@code --kafka-config} and other Java clients; kcat.conf is its twin for librdkafka. */
    public static final String CLIENT_FILE = "client.properties";

    private static final String HOST = "127.0.0.1";
    private static final String USER = "tauflow";
    private static final String CONTROLLER = "CONTROLLER";

    private final KafkaRaftServer server;
    private final Map<String, String> client;
    private final Path data;
    /** Whether its records last, but it cannot clean them itself. */
    private final boolean cleanedIdle;

    /**
     * Starts the broker.
     *
     * @param port 0 for any free one
     * @param onFatal told if the broker cannot go on, as on a full disk; Kafka would end the process without a word
     */
    public EmbeddedBroker(StateFolder state, int port, Consumer<Throwable> onFatal) {
        Exit.Procedure report = (status, message) -> {
            IllegalStateException stopped =
                    new IllegalStateException("the embedded Kafka broker cannot go on; see that " + state.path()
                            + " has disk space, and run with --verbose for its log");
            onFatal.accept(stopped);
            throw stopped;
        };
        Exit.setHaltProcedure(report);
        Exit.setExitProcedure(report);
        data = state.path().resolve("kafka");
        if (data.toString().contains(",")) {
            // Kafka would take it for a list, and make folders elsewhere that are not private.
            throw new UsageException(
                    "the broker cannot use " + state.path() + ", as its path has a comma. Choose another folder with "
                            + (state.isTemporary() ? "TMPDIR." : "--state."));
        }
        cleanedIdle = Platform.windows() && !state.isTemporary();
        try {
            String login = "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"" + USER
                    + "\" password=\"" + state.secret() + "\"";
            int[] ports = freePorts(port);
            client = Map.of(
                    "bootstrap.servers",
                    HOST + ":" + ports[0],
                    "security.protocol",
                    "SASL_PLAINTEXT",
                    "sasl.mechanism",
                    "PLAIN",
                    "sasl.jaas.config",
                    login + ";");
            format(data);
            cleanIdle();
            server = new KafkaRaftServer(
                    KafkaConfig.fromProps(
                            settings(data, ports, login + " user_" + USER + "=\"" + state.secret() + "\";"), false),
                    Time.SYSTEM);
            server.startup();
            state.writePrivate(
                    "kcat.conf",
                    String.join(
                            "\n",
                            "bootstrap.servers=" + HOST + ":" + ports[0],
                            "security.protocol=SASL_PLAINTEXT",
                            "sasl.mechanism=PLAIN",
                            "sasl.username=" + USER,
                            "sasl.password=" + state.secret()));
            state.writePrivate(
                    CLIENT_FILE,
                    new TreeMap<>(client)
                            .entrySet().stream()
                                    .map(e -> e.getKey() + "=" + e.getValue())
                                    .collect(Collectors.joining("\n")));
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot start the embedded Kafka broker: " + failure.getMessage(), failure);
        }
    }

    /** The properties with which a client is admitted. */
    public Map<String, String> client() {
        return client;
    }

    private static int[] freePorts(int wanted) throws IOException {
        InetAddress loopback = InetAddress.getAllByName(HOST)[0];
        try (ServerSocket broker = new ServerSocket(wanted, 1, loopback);
                ServerSocket controller = new ServerSocket(0, 1, loopback)) {
            return new int[] {broker.getLocalPort(), controller.getLocalPort()};
        } catch (BindException taken) {
            throw new UsageException("port " + wanted + " is in use; choose another with --broker-port", taken);
        }
    }

    private static void format(Path data) throws IOException {
        if (Files.exists(data.resolve("meta.properties"))) {
            return;
        }
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(1)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .setControllerListenerName(CONTROLLER)
                    .setMetadataLogDirectory(data.toString())
                    .addDirectory(data.toString())
                    .run();
        } catch (Exception failure) {
            throw new IOException("cannot format " + data + ": " + failure.getMessage(), failure);
        }
    }

    private static Properties settings(Path data, int[] ports, String login) {
        Properties settings = new Properties();
        load(settings, "broker.properties");
        if (Platform.windows()) {
            load(settings, "windows.properties");
        }
        settings.put("log.dirs", data.toString());
        settings.put(
                "listeners", "BROKER://" + HOST + ":" + ports[0] + "," + CONTROLLER + "://" + HOST + ":" + ports[1]);
        settings.put("advertised.listeners", "BROKER://" + HOST + ":" + ports[0]);
        settings.put("controller.quorum.voters", "1@" + HOST + ":" + ports[1]);
        settings.put("listener.name.broker.plain.sasl.jaas.config", login);
        settings.put("listener.name.controller.plain.sasl.jaas.config", login);
        return settings;
    }

    private static void load(Properties settings, String resource) {
        try (InputStream fixed = requireNonNull(EmbeddedBroker.class.getResourceAsStream(resource))) {
            settings.load(fixed);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private void cleanIdle() {
        try {
            if (cleanedIdle) {
                IdleCleaner.clean(data, Instant.now());
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "cannot remove deleted and expired records from " + data + ": " + failure.getMessage(), failure);
        }
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
        cleanIdle();
    }
}

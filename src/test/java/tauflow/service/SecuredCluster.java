package tauflow.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** Three KRaft nodes on loopback, each a process, with SASL over TLS. Only {@code admin} has any right to begin with. */
final class SecuredCluster implements AutoCloseable {
    private static final int NODES = 3;
    private static final String PASSWORD = "only-for-tests";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";
    /** What Kafka's scripts of these names run. */
    private static final Map<String, String> TOOLS = Map.of(
            "kafka-topics.sh", "org.apache.kafka.tools.TopicCommand",
            "kafka-acls.sh", "org.apache.kafka.tools.AclCommand");

    private final Path folder;
    private final Path keystore;
    private final List<Integer> ports = new ArrayList<>();
    private final List<Process> nodes = new ArrayList<>();

    SecuredCluster(Path folder, List<String> users) throws Exception {
        this.folder = folder;
        keystore = keystore("broker");
        List<ServerSocket> reserved = new ArrayList<>();
        for (int k = 0; k < 2 * NODES; k++) {
            reserved.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        }
        for (ServerSocket socket : reserved) {
            ports.add(socket.getLocalPort());
            socket.close();
        }
        String id = Uuid.randomUuid().toString();
        for (int node = 0; node < NODES; node++) {
            nodes.add(new ProcessBuilder(
                            tool("java"),
                            "-Xmx512m",
                            "-XX:+UseSerialGC",
                            "-XX:TieredStopAtLevel=1",
                            "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                            "-cp",
                            System.getProperty("java.class.path"),
                            SecuredCluster.class.getName(),
                            write("node" + node, settings(node, users)).toString(),
                            id)
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("node" + node + ".log").toFile())
                    .start());
        }
        try (Admin admin = admin()) {
            Await.until(() -> admin.describeCluster()
                    .nodes()
                    .toCompletionStage()
                    .handle((up, failure) -> failure == null && up.size() == NODES)
                    .toCompletableFuture()
                    .join());
        }
    }

    /** One node. It ends with the test's process, which holds its standard input. */
    public static void main(String[] args) throws Exception {
        Properties settings = new Properties();
        try (Reader reader = Files.newBufferedReader(Path.of(args[0]))) {
            settings.load(reader);
        }
        new Formatter()
                .setNodeId(Integer.parseInt(settings.getProperty("node.id")))
                .setClusterId(args[1])
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .setControllerListenerName("CONTROLLER")
                .setMetadataLogDirectory(settings.getProperty("log.dirs"))
                .addDirectory(settings.getProperty("log.dirs"))
                .run();
        new Thread(new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM)::startup).start();
        System.in.transferTo(OutputStream.nullOutputStream());
        Runtime.getRuntime().halt(0);
    }

    private Map<String, String> settings(int node, List<String> users) {
        String login = login("admin").replace(";", " user_admin=\"" + PASSWORD + "\"")
                + users.stream()
                        .map(user -> " user_" + user + "=\"" + PASSWORD + "\"")
                        .collect(Collectors.joining())
                + ";";
        Map<String, String> settings = new HashMap<>();
        """
                process.roles=broker,controller
                controller.listener.names=CONTROLLER
                inter.broker.listener.name=BROKER
                listener.security.protocol.map=BROKER:SASL_SSL,CONTROLLER:SASL_SSL
                sasl.enabled.mechanisms=PLAIN
                sasl.mechanism.inter.broker.protocol=PLAIN
                sasl.mechanism.controller.protocol=PLAIN
                authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
                super.users=User:admin
                create.topic.policy.class.name=tauflow.service.ManagedPolicy
                auto.create.topics.enable=false
                offsets.topic.num.partitions=3
                group.initial.rebalance.delay.ms=0
                initial.broker.registration.timeout.ms=180000
                controller.quorum.fetch.timeout.ms=6000
                controller.quorum.election.timeout.ms=2000
                controller.quorum.request.timeout.ms=6000
                num.network.threads=1
                num.io.threads=2
                log.cleaner.dedupe.buffer.size=16777216
                log.index.size.max.bytes=262144
                """.lines().map(line -> line.split("=", 2)).forEach(pair -> settings.put(pair[0], pair[1]));
        settings.put("node.id", Integer.toString(node));
        settings.put("log.dirs", folder.resolve("data" + node).toString());
        settings.put("listeners", "BROKER://" + address(node) + ",CONTROLLER://" + address(NODES + node));
        settings.put(
                "controller.quorum.voters",
                IntStream.range(0, NODES)
                        .mapToObj(voter -> voter + "@" + address(NODES + voter))
                        .collect(Collectors.joining(",")));
        settings.put("listener.name.broker.plain.sasl.jaas.config", login);
        settings.put("listener.name.controller.plain.sasl.jaas.config", login);
        for (String store : List.of("keystore", "truststore")) {
            settings.put("ssl." + store + ".location", keystore.toString());
            settings.put("ssl." + store + ".password", PASSWORD);
        }
        return settings;
    }

    /** A new key with a certificate for loopback, which it signs itself. */
    Path keystore(String name) throws Exception {
        Path file = folder.resolve(name + ".p12");
        List<String> command = new ArrayList<>(List.of(tool("keytool"), "-keystore", file.toString()));
        command.addAll(
                List.of(("-genkeypair -keyalg EC -ext san=ip:127.0.0.1 -storepass " + PASSWORD + " -dname CN=" + name)
                        .split(" ")));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        return file;
    }

    /** A user's client properties, to be changed at will. */
    Map<String, String> client(String user) {
        return new HashMap<>(Map.of(
                "bootstrap.servers",
                IntStream.range(0, NODES).mapToObj(this::address).collect(Collectors.joining(",")),
                "security.protocol",
                "SASL_SSL",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                login(user),
                "ssl.truststore.location",
                keystore.toString(),
                "ssl.truststore.password",
                PASSWORD));
    }

    Admin admin() {
        return Admin.create(new HashMap<>(client("admin")));
    }

    /** Runs a script as its first lines say. The shell reads it, and Kafka's own tools get the arguments that it gives. */
    void apply(String script) throws Exception {
        Path bin = Files.createTempDirectory(folder, "bin");
        for (String name : TOOLS.keySet()) {
            Files.writeString(bin.resolve(name), "#!/bin/sh\nprintf '%s\\t' " + name + " \"$@\"; echo\n");
            Files.setPosixFilePermissions(bin.resolve(name), PosixFilePermissions.fromString("rwx------"));
        }
        ProcessBuilder shell = new ProcessBuilder(
                "/bin/sh",
                Files.writeString(bin.resolve("script"), script).toString(),
                "--bootstrap-server",
                client("admin").get("bootstrap.servers"),
                "--command-config",
                write("admin", client("admin")).toString());
        shell.environment().put("PATH", bin.toString());
        Process process = shell.start();
        String calls = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).isZero();
        List<Integer> exitCodes = new ArrayList<>();
        Exit.setExitProcedure((code, message) -> exitCodes.add(code));
        try {
            for (String call : calls.lines().toList()) {
                String[] words = call.strip().split("\t", 2);
                Class.forName(TOOLS.get(words[0]))
                        .getMethod("main", String[].class)
                        .invoke(null, (Object) words[1].split("\t", -1));
                assertThat(exitCodes).as(call).allMatch(code -> code == 0);
            }
        } finally {
            Exit.resetExitProcedure();
        }
    }

    /** kill -9. */
    void kill(int node) {
        nodes.get(node).destroyForcibly().onExit().join();
    }

    private String address(int listener) {
        return "127.0.0.1:" + ports.get(listener);
    }

    private static String login(String user) {
        return LOGIN + " username=\"" + user + "\" password=\"" + PASSWORD + "\";";
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    private Path write(String name, Map<String, String> values) throws IOException {
        Properties properties = new Properties();
        properties.putAll(values);
        Path file = folder.resolve(name + ".properties");
        try (Writer writer = Files.newBufferedWriter(file)) {
            properties.store(writer, null);
        }
        return file;
    }

    @Override
    public void close() {
        IntStream.range(0, nodes.size()).forEach(this::kill);
    }
}

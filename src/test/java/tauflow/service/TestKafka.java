package tauflow.service;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.testcontainers.kafka.KafkaContainer;
import tauflow.messaging.Connection;
import tauflow.messaging.broker.EmbeddedBroker;
import tauflow.messaging.broker.StateFolder;

/**
 * The one Kafka that a test JVM shares: the embedded broker, or under {@code -Pcontainers} a container. Only that
 * profile makes anything look for a Docker engine.
 */
public final class TestKafka {
    private static final AtomicInteger PREFIXES = new AtomicInteger();
    private static Map<String, String> client;

    private TestKafka() {}

    /** Topics and groups that no other test uses. */
    public static synchronized Connection fresh(int partitions) {
        if (client == null) {
            client = "container".equals(System.getProperty("test.kafka")) ? container() : embedded();
        }
        return new Connection(client, "test" + PREFIXES.incrementAndGet() + ".", partitions, Optional.empty(), false);
    }

    private static Map<String, String> embedded() {
        StateFolder folder = StateFolder.temporary();
        Runtime.getRuntime().addShutdownHook(new Thread(folder::close));
        return new EmbeddedBroker(folder, 0, failure -> {}).client();
    }

    private static Map<String, String> container() {
        KafkaContainer kafka = new KafkaContainer("apache/kafka:4.1.0");
        kafka.start();
        return Map.of("bootstrap.servers", kafka.getBootstrapServers());
    }
}

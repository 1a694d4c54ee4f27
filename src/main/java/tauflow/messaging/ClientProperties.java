package tauflow.messaging;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The properties of every Kafka client. The user's override the defaults, but none that correctness rests on. */
final class ClientProperties {
    /** The user's value is never used: tauflow sets its own, or leaves Kafka's default. */
    static final Set<String> OVERRIDDEN = Set.of(
            "acks",
            "allow.auto.create.topics",
            "auto.offset.reset",
            "batch.size",
            "buffer.memory",
            "delivery.timeout.ms",
            "enable.auto.commit",
            "enable.idempotence",
            "group.id",
            "group.instance.id",
            "group.protocol",
            "group.remote.assignor",
            "interceptor.classes",
            "isolation.level",
            "key.deserializer",
            "key.serializer",
            "max.in.flight.requests.per.connection",
            "max.request.size",
            "partition.assignment.strategy",
            "partitioner.class",
            "retries",
            "transactional.id",
            "value.deserializer",
            "value.serializer");

    private final Connection connection;

    ClientProperties(Connection connection) {
        this.connection = connection;
    }

    /** The properties that the user set and tauflow overrides. */
    List<String> overridden() {
        return connection.client().keySet().stream()
                .filter(OVERRIDDEN::contains)
                .sorted()
                .toList();
    }

    Map<String, Object> admin() {
        return with(Map.of());
    }

    Map<String, Object> producer() {
        return with(Map.of(
                "acks", "all",
                "enable.idempotence", "true",
                "batch.size", "524288",
                "linger.ms", "250",
                "max.block.ms", Long.toString(Cluster.API_TIMEOUT.toMillis())));
    }

    /** For a consumer that is given its partitions, and belongs to no group. */
    Map<String, Object> reader(Duration longestFetchWait) {
        return consumer(Map.of("fetch.max.wait.ms", Long.toString(longestFetchWait.toMillis())));
    }

    /** For a dataset's topic, where neither an aborted record nor a gap may pass unnoticed. */
    Map<String, Object> feedReader() {
        Map<String, Object> properties = consumer(Map.of("fetch.max.wait.ms", "10", "max.poll.records", "10000"));
        properties.putAll(Map.of("isolation.level", "read_committed", "auto.offset.reset", "none"));
        return properties;
    }

    /** For a member of a role's group. */
    Map<String, Object> member(String role) {
        Map<String, String> own = new HashMap<>(Map.of(
                "group.id", connection.prefix() + role,
                "group.protocol", "classic",
                // A worker that joins takes only its own partitions, and the others' chains run on.
                "partition.assignment.strategy", "org.apache.kafka.clients.consumer.CooperativeStickyAssignor",
                "session.timeout.ms", "10000",
                "heartbeat.interval.ms", "1000",
                "fetch.max.wait.ms", "500"));
        if (connection.soleMember()) {
            own.put("group.instance.id", role);
            // Both delay a rebalance, which a sole member never has.
            own.put("heartbeat.interval.ms", "3000");
            own.put("fetch.max.wait.ms", "3000");
        }
        return consumer(own);
    }

    private Map<String, Object> consumer(Map<String, String> own) {
        Map<String, Object> properties = with(own);
        properties.putAll(Map.of(
                "enable.auto.commit", "false", "auto.offset.reset", "earliest", "allow.auto.create.topics", "false"));
        return properties;
    }

    private Map<String, Object> with(Map<String, String> own) {
        Map<String, Object> properties = new HashMap<>(Map.of(
                "retry.backoff.ms", "20",
                "reconnect.backoff.ms", "20",
                // Kafka turns exponential backoff off if only the first wait is set.
                "reconnect.backoff.max.ms", "2000",
                "enable.metrics.push", "false",
                "metric.reporters", ""));
        properties.putAll(own);
        connection.client().forEach((name, value) -> {
            if (!OVERRIDDEN.contains(name) && !name.startsWith(TopicOverrides.PREFIX) && !name.equals(Plugins.PATH)) {
                properties.put(name, value);
            }
        });
        return properties;
    }
}

package tauflow.messaging;

import java.util.Map;
import java.util.Optional;

/**
 * How to reach Kafka, and how tauflow's topics are laid out there.
 *
 * @param client properties for every client, {@code bootstrap.servers} among them
 * @param partitions of each topic that is created; the most workers that a role can use
 * @param replication of each topic that is created; empty for three, or as many as there are brokers
 * @param soleMember whether this process is the only one in its groups, so that after a crash it may take its old place at once
 */
public record Connection(
        Map<String, String> client, String prefix, int partitions, Optional<Short> replication, boolean soleMember) {
    public static final String DEFAULT_PREFIX = "tauflow.";

    public String servers() {
        return client.getOrDefault("bootstrap.servers", "");
    }

    /** Leaves out the client's properties, which hold secrets. */
    @Override
    public String toString() {
        return servers() + " " + prefix;
    }
}

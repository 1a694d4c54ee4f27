package tauflow.service;

import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** Limits like those of managed clusters, for topics whose names start with "managed." or "rigid.". */
public final class ManagedPolicy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata request) {
        Map<String, String> given = request.configs();
        if (request.topic().startsWith("managed.")) {
            require(
                    Long.parseLong(given.getOrDefault("delete.retention.ms", "0")) <= 60_566_400_000L,
                    "delete.retention.ms");
            require(
                    Long.parseLong(given.getOrDefault("max.compaction.lag.ms", "21600000")) >= 21_600_000,
                    "max.compaction.lag.ms");
            require(Long.parseLong(given.getOrDefault("segment.ms", "14400000")) >= 14_400_000, "segment.ms");
        } else if (request.topic().startsWith("rigid.")) {
            given.keySet()
                    .forEach(name -> require(
                            Set.of("cleanup.policy", "retention.ms", "retention.bytes")
                                    .contains(name),
                            name));
        }
    }

    private static void require(boolean allowed, String setting) {
        if (!allowed) {
            throw new PolicyViolationException(setting + " is outside this cluster's limits");
        }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
}

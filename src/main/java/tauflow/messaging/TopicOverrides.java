package tauflow.messaging;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import tauflow.api.Internal;

/** The operator's own topic settings. As in Kafka Streams, they are the client properties that start with {@code topic.}. */
@Internal
public record TopicOverrides(Map<String, String> client) {
    public static final String PREFIX = "topic.";

    /** Those for every topic, and over them those for this one, as in {@code topic.draws.retention.ms}. */
    Map<String, String> of(Topic<?> topic) {
        Map<String, String> settings = under(PREFIX);
        settings.keySet().removeIf(name -> Topic.ALL.stream().anyMatch(any -> name.startsWith(any.name() + ".")));
        settings.putAll(under(PREFIX + topic.name() + "."));
        return settings;
    }

    /** The settings to create a topic with. An empty override leaves its setting to the cluster. */
    public SortedMap<String, String> wanted(Topic<?> topic, short replicas) {
        SortedMap<String, String> settings = TopicSettings.wanted(topic, Optional.of(replicas));
        settings.putAll(of(topic));
        settings.values().removeIf(String::isEmpty);
        return settings;
    }

    private Map<String, String> under(String prefix) {
        return client.keySet().stream()
                .filter(name -> name.startsWith(prefix))
                .collect(Collectors.toMap(
                        name -> name.substring(prefix.length()), client::get, (one, same) -> one, HashMap::new));
    }
}

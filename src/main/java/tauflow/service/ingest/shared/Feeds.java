package tauflow.service.ingest.shared;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.dataset.DatasetDefinition;
import tauflow.dataset.records.SchemaRegistry;
import tauflow.error.UsageException;
import tauflow.messaging.Cluster;
import tauflow.messaging.FeedTopics;
import tauflow.service.Counters;
import tauflow.service.FeedPolicy;
import tauflow.service.ServerDuty;

/** The topics of shared datasets, as far as the operator lets them be read. Every method blocks. */
@Internal
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
public final class Feeds {
    final DatasetLog log;
    final DatasetStore store;
    final FeedTopics topics;
    final Counters counters;
    final @Nullable SchemaRegistry schemas;
    private final FeedPolicy policy;

    Feeds(DatasetLog log, DatasetStore store, Cluster cluster, Counters counters, FeedPolicy policy) {
        this.log = log;
        this.store = store;
        this.counters = counters;
        this.policy = policy;
        topics = cluster.feedTopics();
        schemas = policy.schemaRegistry()
                .map(address -> new SchemaRegistry(address, policy.registryLogin()))
                .orElse(null);
    }

    /** Refuses a dataset that names a topic which it may not read. */
    public void admit(DatasetDefinition definition) {
        for (String topic : definition.topics()) {
            if (topics.isOwn(topic)) {
                throw new UsageException(
                        "The topic " + topic + " is named as tauflow's own are, so no dataset may read it.");
            }
            if (!policy.allows(topic)) {
                throw new UsageException("This server may not read the topic " + topic
                        + ". Its operator can allow it with serve --feed-topics PATTERN.");
            }
        }
    }

    /** Makes the topics that are missing, and returns a warning for each that it may not. */
    public List<String> createMissing(DatasetDefinition definition) {
        List<String> warnings = new ArrayList<>();
        for (String topic : definition.topics()) {
            try {
                topics.create(topic);
            } catch (IllegalStateException refused) {
                warnings.add("The dataset waits for the topic " + topic + ": " + refused.getMessage());
            }
        }
        return warnings;
    }

    /** How many records each table has yet to take in. A table whose topic cannot be seen is left out. */
    public Map<String, Long> lag(DatasetState state) {
        Map<String, FeedTopics.Extent> extents;
        try {
            extents = topics.extents(
                    state.definition.topics().stream().filter(policy::allows).toList());
        } catch (IllegalStateException | KafkaException refused) {
            extents = Map.of();
        }
        Map<String, Long> lags = new HashMap<>();
        for (DatasetDefinition.TableDefinition table : state.definition.tables()) {
            FeedTopics.Extent extent = table.topic() == null ? null : extents.get(table.topic());
            if (table.topic() == null || extent != null) {
                lags.put(
                        table.name(),
                        extent == null ? 0 : state.table(table.name()).lag(extent));
            }
        }
        return lags;
    }

    public Feed open(String dataset) {
        return new Feed(this, dataset);
    }
}

package tauflow.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Cluster;
import tauflow.messaging.Sender;
import tauflow.messaging.Tail;
import tauflow.messaging.Topic;
import tauflow.messaging.VersionId;

/** The readers outside any group never answer from an earlier state of their topics. */
class ReadingIT {
    private static final VersionId OWNER = VersionId.of("a", 0, 1);

    private final Cluster cluster = Cluster.connect(TestKafka.fresh(2), List.of(Topic.FORESTS));
    private final Sender sender = new Sender(cluster);
    private final BlobStore blobs = new BlobStore(cluster, sender);

    @AfterEach
    void close() {
        blobs.close();
        sender.close();
        cluster.close();
    }

    @Test
    void aValueThatWasReadAheadGivesWayToItsReplacementOrItsErasure() {
        List.of("asked", "kept", "replaced", "erased")
                .forEach(label -> put(label, "old").block(Served.PATIENCE));
        assertThat(get("asked")).contains("old");

        put("replaced", "new").block(Served.PATIENCE);
        blobs.purge(Topic.FORESTS, OWNER.analysis(), key -> key.contains("erased"))
                .block(Served.PATIENCE);
        assertThat(blobs.getAll(Topic.FORESTS, OWNER.analysis(), List.of("kept", "replaced", "erased"))
                        .block(Served.PATIENCE))
                .containsOnlyKeys("kept", "replaced")
                .hasEntrySatisfying(
                        "kept",
                        stored -> assertThat(stored.value()).asString(UTF_8).isEqualTo("old"))
                .hasEntrySatisfying(
                        "replaced",
                        stored -> assertThat(stored.value()).asString(UTF_8).isEqualTo("new"));
    }

    @Test
    void everyCatchUpHasWhatWasSentBeforeItHoweverTheyOverlap() {
        Set<String> heard = ConcurrentHashMap.newKeySet();
        try (Tail tail = new Tail(cluster, List.of(Topic.FORESTS), record -> heard.add(record.key()))) {
            List<Boolean> found = Flux.range(0, 200)
                    .flatMap(
                            k -> put("" + k, "x")
                                    .then(tail.catchUp())
                                    .then(Mono.fromSupplier(() ->
                                            heard.contains(OWNER.analysis().prefix() + k + "/0"))),
                            5)
                    .collectList()
                    .block(Served.PATIENCE);

            assertThat(found).hasSize(200).containsOnly(true);
            assertThat(cluster.fatal()).isNotDone();
        }
    }

    private Mono<Void> put(String label, String value) {
        return blobs.put(Topic.FORESTS, OWNER, label, value.getBytes(UTF_8));
    }

    private Optional<String> get(String label) {
        return blobs.getAll(Topic.FORESTS, OWNER.analysis(), List.of(label))
                .blockOptional(Served.PATIENCE)
                .map(found -> found.get(label))
                .map(stored -> new String(stored.value(), UTF_8));
    }
}

package tauflow.messaging;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;

/** Follows whole topics from their beginning, outside any group, and hands each record to a listener in order. */
public final class Tail implements AutoCloseable {
    /** Each empty poll costs CPU, so polls are long. A record or a request to catch up ends one at once. */
    private static final Duration WAIT = Duration.ofSeconds(1);

    private final Cluster cluster;
    private final List<TopicPartition> partitions;
    private final Consumer<ConsumerRecord<String, byte[]>> listener;
    private final String names;
    private final Queue<CompletableFuture<Boolean>> asked = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    /** The follower, while it only waits for records and so may be woken. */
    private @Nullable KafkaConsumer<String, byte[]> idle;

    public Tail(Cluster cluster, List<Topic<?>> topics, Consumer<ConsumerRecord<String, byte[]>> listener) {
        this.cluster = cluster;
        this.listener = listener;
        partitions = topics.stream()
                .flatMap(topic -> cluster.partitions(topic).stream())
                .toList();
        names = topics.stream().map(cluster::name).collect(Collectors.joining(" or "));
        // A first catch-up waits until every partition is served. A fetch sent sooner would wait without the late ones.
        asked.add(new CompletableFuture<>());
        Thread thread = new Thread(this::run, "tauflow-tail");
        thread.setDaemon(true);
        thread.start();
    }

    /** For a listener that goes on without a record. */
    @Internal
    public static void warnOfUnreadable(Logger log, ConsumerRecord<String, byte[]> record, RuntimeException cause) {
        log.warn(
                "the record at {}-{}@{} is passed over: {}",
                record.topic(),
                record.partition(),
                record.offset(),
                cause.getMessage());
    }

    /** Completes once the listener has had every record that was in the topics when this was subscribed to. */
    public Mono<Void> catchUp() {
        return Mono.fromFuture(() -> {
                    CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();
                    asked.add(caughtUp);
                    wake();
                    return caughtUp;
                })
                .then();
    }

    private void run() {
        try {
            KafkaConsumer<String, byte[]> follower = cluster.reader(WAIT);
            // A broker answers one request of a connection at a time, so the ends are asked for on another.
            try (KafkaConsumer<String, byte[]> offsets = cluster.reader(WAIT)) {
                follower.assign(partitions);
                follower.seekToBeginning(partitions);
                while (!closed) {
                    if (becomeIdle(follower)) {
                        follow(follower);
                    } else {
                        catchUp(follower, offsets);
                    }
                }
            } finally {
                follower.close(CloseOptions.timeout(Duration.ZERO));
            }
        } catch (RuntimeException | Error failure) {
            cluster.fail(cluster.readFailure(failure, names));
        }
    }

    private synchronized boolean becomeIdle(KafkaConsumer<String, byte[]> follower) {
        idle = asked.isEmpty() ? follower : null;
        return idle != null;
    }

    private synchronized void wake() {
        if (idle != null) {
            idle.wakeup();
            idle = null;
        }
    }

    private void follow(KafkaConsumer<String, byte[]> follower) {
        try {
            follower.poll(WAIT).forEach(listener);
        } catch (WakeupException asking) {
            // The next turn catches up.
        }
    }

    private void catchUp(KafkaConsumer<String, byte[]> follower, KafkaConsumer<String, byte[]> offsets) {
        List<CompletableFuture<Boolean>> waiting =
                Stream.generate(asked::poll).takeWhile(Objects::nonNull).toList();
        try {
            PartitionScan.until(follower, offsets.endOffsets(partitions, Cluster.API_TIMEOUT), listener);
            waiting.forEach(future -> future.complete(true));
        } catch (WakeupException meantForTheLastPoll) {
            asked.addAll(waiting);
        } catch (RetriableException away) {
            waiting.forEach(future -> future.completeExceptionally(cluster.readFailure(away, names)));
        }
    }

    @Override
    public void close() {
        closed = true;
        wake();
    }
}

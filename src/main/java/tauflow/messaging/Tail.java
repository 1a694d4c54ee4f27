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
import reactor.core.publisher.Mono;

/** Follows whole topics from their beginning, outside any group, and hands each record to a listener in order. */
public final class Tail implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(20);
    /** A broker answers one request of a connection at a time, so a waiting fetch holds up a catch-up this long. */
    private static final Duration FETCH_WAIT = Duration.ofMillis(100);

    private final Cluster cluster;
    private final List<TopicPartition> partitions;
    private final String names;
    private final Queue<CompletableFuture<Boolean>> asked = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    public Tail(Cluster cluster, List<Topic<?>> topics, Consumer<ConsumerRecord<String, byte[]>> listener) {
        this.cluster = cluster;
        partitions = topics.stream()
                .flatMap(topic -> cluster.partitions(topic).stream())
                .toList();
        names = topics.stream().map(cluster::name).collect(Collectors.joining(" or "));
        Thread thread = new Thread(() -> run(listener), "tauflow-tail");
        thread.setDaemon(true);
        thread.start();
    }

    /** Completes once the listener has had every record that was in the topics when this was subscribed to. */
    public Mono<Void> catchUp() {
        return Mono.fromFuture(() -> {
                    CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();
                    asked.add(caughtUp);
                    return caughtUp;
                })
                .then();
    }

    private void run(Consumer<ConsumerRecord<String, byte[]>> listener) {
        try {
            KafkaConsumer<String, byte[]> consumer = cluster.reader(FETCH_WAIT);
            try {
                consumer.assign(partitions);
                consumer.seekToBeginning(partitions);
                while (!closed) {
                    serve(consumer, listener);
                }
            } finally {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        } catch (RuntimeException | Error failure) {
            cluster.fail(cluster.readFailure(failure, names));
        }
    }

    private void serve(KafkaConsumer<String, byte[]> consumer, Consumer<ConsumerRecord<String, byte[]>> listener) {
        List<CompletableFuture<Boolean>> waiting =
                Stream.generate(asked::poll).takeWhile(Objects::nonNull).toList();
        if (waiting.isEmpty()) {
            consumer.poll(POLL).forEach(listener);
            return;
        }
        try {
            PartitionScan.toEnd(consumer, partitions, listener);
            waiting.forEach(future -> future.complete(true));
        } catch (RetriableException away) {
            waiting.forEach(future -> future.completeExceptionally(cluster.readFailure(away, names)));
        }
    }

    @Override
    public void close() {
        closed = true;
    }
}

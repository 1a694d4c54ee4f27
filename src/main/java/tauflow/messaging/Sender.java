package tauflow.messaging;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ClusterAuthorizationException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tauflow.api.Internal;

/** Sends records. Each {@code Mono} sends when subscribed to, and completes when the cluster has the record. */
public final class Sender implements AutoCloseable {
    /** Records go to the producer in groups, since waking its thread for each costs more than sending it. */
    private static final long GATHER_MILLIS = 50;

    private final Cluster cluster;
    /** The producer blocks while its buffer is full or a broker is away, and no caller's thread should. */
    private final Scheduler sending = Schedulers.newSingle("tauflow-send", true);

    private final BlockingQueue<Waiting> waiting = new LinkedBlockingQueue<>();
    private final AtomicBoolean handOverDue = new AtomicBoolean();
    private final AtomicBoolean flushDue = new AtomicBoolean();
    /** Made at the first send: one that may write nowhere would ask for its id again and again, without a pause. */
    private volatile @Nullable KafkaProducer<String, byte[]> producer;

    public Sender(Cluster cluster) {
        this.cluster = cluster;
    }

    /**
     * Sends without delay.
     *
     * @param place picks the partition; records with the same key must have the same place
     */
    public <T extends SpecificRecord> Mono<Void> send(Topic<T> topic, int place, String key, T value) {
        return Mono.when(stream(topic, place, key, value), Mono.fromRunnable(this::flushSoon));
    }

    /** Sends a record in the next batch, because a request costs a broker far more than a record. */
    public <T extends SpecificRecord> Mono<Void> stream(Topic<T> topic, int place, String key, T value) {
        return Mono.defer(() -> send(new ProducerRecord<>(
                cluster.name(topic),
                cluster.partition(topic, place),
                key,
                topic.codec().encode(value))));
    }

    /** Sends all that is waiting. Calls that come together are served by one flush. */
    @Internal
    public void flushSoon() {
        if (flushDue.compareAndSet(false, true)) {
            sending.schedule(() -> {
                flushDue.set(false);
                handOver();
                Optional.ofNullable(producer).ifPresent(KafkaProducer::flush);
            });
        }
    }

    /** Sends to a topic that is not tauflow's own, as a dataset's source would. */
    @Internal
    public Mono<Void> sendOutside(String topic, String key, byte @Nullable [] value) {
        return send(new ProducerRecord<>(topic, key, value));
    }

    /** Has compaction remove a key. */
    @Internal
    public Mono<Void> erase(Topic<?> topic, int place, String key) {
        return sendBytes(new TopicPartition(cluster.name(topic), cluster.partition(topic, place)), key, null);
    }

    /** Sends a value as it is; null has compaction remove the key's. */
    Mono<Void> sendBytes(TopicPartition partition, String key, byte @Nullable [] value) {
        return send(new ProducerRecord<>(partition.topic(), partition.partition(), key, value));
    }

    private Mono<Void> send(ProducerRecord<String, byte[]> record) {
        return Mono.create(sink -> {
            waiting.add(new Waiting(record, sink));
            // Once closed, the scheduler refuses, and that fails the send.
            if (handOverDue.compareAndSet(false, true) || sending.isDisposed()) {
                sending.schedule(
                        () -> {
                            handOverDue.set(false);
                            handOver();
                        },
                        GATHER_MILLIS,
                        TimeUnit.MILLISECONDS);
            }
        });
    }

    /** Only those that wait now, so that a steady stream cannot hold up a flush. */
    private void handOver() {
        List<Waiting> gathered = new ArrayList<>();
        waiting.drainTo(gathered);
        gathered.forEach(one -> produce(one.record(), one.sink()));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private void produce(ProducerRecord<String, byte[]> record, MonoSink<Void> sink) {
        try {
            KafkaProducer<String, byte[]> used = Objects.requireNonNullElseGet(producer, cluster::producer);
            producer = used;
            Callback outcome = (metadata, failure) -> {
                if (failure == null) {
                    sink.success();
                } else {
                    discardIfDenied(used, failure);
                    sink.error(cluster.writeFailure(failure, record.topic()));
                }
            };
            try {
                used.send(record, outcome);
            } catch (KafkaException failure) {
                outcome.onCompletion(null, failure);
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            sink.error(failure);
        }
    }

    /** A producer that was denied its id goes on asking. The next send makes a new one. */
    private void discardIfDenied(KafkaProducer<String, byte[]> used, Exception failure) {
        if (failure instanceof ClusterAuthorizationException
                || failure.getCause() instanceof ClusterAuthorizationException) {
            sending.schedule(() -> {
                if (used.equals(producer)) {
                    producer = null;
                    used.close(Duration.ZERO);
                }
            });
        }
    }

    @Override
    public void close() {
        Optional.ofNullable(producer).ifPresent(used -> used.close(Duration.ofSeconds(2)));
        sending.dispose();
    }

    private record Waiting(ProducerRecord<String, byte[]> record, MonoSink<Void> sink) {}
}

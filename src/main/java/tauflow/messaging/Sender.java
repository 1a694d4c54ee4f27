package tauflow.messaging;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Sends records. Each {@code Mono} sends when subscribed to, and completes when the cluster has the record. */
public final class Sender implements AutoCloseable {
    private final Cluster cluster;
    private final KafkaProducer<String, byte[]> producer;
    /** The producer blocks while its buffer is full or a broker is away, and no caller's thread should. */
    private final Scheduler sending = Schedulers.newSingle("tauflow-send", true);

    private final AtomicBoolean flushDue = new AtomicBoolean();

    public Sender(Cluster cluster) {
        this.cluster = cluster;
        producer = cluster.producer();
    }

    /**
     * Sends without delay.
     *
     * @param place picks the partition; records with the same key must have the same place
     */
    public <T extends SpecificRecord> Mono<Void> send(Topic<T> topic, int place, String key, T value) {
        return Mono.when(stream(topic, place, key, value), Mono.fromRunnable(this::flushSoon));
    }

    /** Sends one of many, which may wait a moment for company: a request costs a broker far more than a record. */
    public <T extends SpecificRecord> Mono<Void> stream(Topic<T> topic, int place, String key, T value) {
        return Mono.defer(() -> send(new ProducerRecord<>(
                cluster.name(topic),
                cluster.partition(topic, place),
                key,
                topic.codec().encode(value))));
    }

    /** Sends all that is waiting. Calls that come together are served by one flush. */
    private void flushSoon() {
        if (flushDue.compareAndSet(false, true)) {
            sending.schedule(() -> {
                flushDue.set(false);
                producer.flush();
            });
        }
    }

    /** Has compaction remove a key's value. */
    Mono<Void> erase(TopicPartition partition, String key) {
        return send(new ProducerRecord<>(partition.topic(), partition.partition(), key, null));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    private Mono<Void> send(ProducerRecord<String, byte[]> record) {
        return Mono.create(sink -> sending.schedule(() -> {
            try {
                producer.send(record, (metadata, failure) -> {
                    if (failure == null) {
                        sink.success();
                    } else {
                        sink.error(cluster.translate(failure));
                    }
                });
            } catch (RuntimeException failure) {
                sink.error(cluster.translate(failure));
            }
        }));
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(2));
        sending.dispose();
    }
}

package tauflow.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import tauflow.results.Json;
import tauflow.synthetic.SyntheticRegistry.Change;

/** Writes to a dataset's topics as an outside program would. */
public final class Source implements AutoCloseable {
    private final String prefix;
    private final KafkaProducer<byte[], byte[]> producer;

    /** @param prefix what the topics have before their tables' names */
    public Source(Map<String, String> client, String prefix) {
        this.prefix = prefix;
        producer = new KafkaProducer<>(
                new HashMap<String, Object>(client), new ByteArraySerializer(), new ByteArraySerializer());
    }

    public void send(String table, byte[] key, byte[] value) {
        Future<?> unused = producer.send(new ProducerRecord<>(prefix + table, key, value));
    }

    public void send(String table, String key, String value) {
        send(table, key == null ? null : key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8));
    }

    /** As flat JSON. It returns once Kafka has them. */
    public void send(List<Change> changes) {
        changes.forEach(change -> send(
                change.table(),
                Json.tree(change.key()).toString(),
                change.row() == null ? null : Json.tree(change.row()).toString()));
        flush();
    }

    public void flush() {
        producer.flush();
    }

    @Override
    public void close() {
        producer.close();
    }
}

package tauflow.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import tauflow.messaging.Connection;
import tauflow.messaging.Topic;

/** Reads and writes a test's topics with plain Kafka clients. */
public final class Tap implements AutoCloseable {
    private final Connection connection;
    private final KafkaConsumer<String, byte[]> consumer;
    private final KafkaProducer<String, byte[]> producer;

    public Tap(Connection connection) {
        this.connection = connection;
        Map<String, Object> properties = new HashMap<>(connection.client());
        properties.put("fetch.max.wait.ms", "5");
        consumer = new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
        producer = new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
    }

    public List<ConsumerRecord<String, byte[]>> records(Topic<?> topic) {
        List<TopicPartition> partitions = consumer.partitionsFor(connection.prefix() + topic.name()).stream()
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
            consumer.poll(Duration.ofMillis(20)).forEach(records::add);
        }
        return records;
    }

    /** What compaction would leave. */
    public Map<String, byte[]> compacted(Topic<?> topic) {
        Map<String, byte[]> live = new LinkedHashMap<>();
        for (ConsumerRecord<String, byte[]> record : records(topic)) {
            live.remove(record.key());
            if (record.value() != null) {
                live.put(record.key(), record.value());
            }
        }
        return live;
    }

    /** The keys under an analysis's name that compaction would leave, on any topic that has no time limit. */
    public List<String> keysLeft(String name) {
        return Topic.ALL.stream()
                .filter(topic -> topic.retention() == Topic.Retention.UNTIL_DELETED)
                .flatMap(topic -> compacted(topic).keySet().stream())
                .filter(key -> key.startsWith(name + "/"))
                .toList();
    }

    public <T extends SpecificRecord> List<T> values(Topic<T> topic) {
        return records(topic).stream()
                .filter(record -> record.value() != null)
                .map(record -> topic.codec().decode(record.value()))
                .toList();
    }

    public void send(Topic<?> topic, int partition, String key, byte[] value) {
        Future<?> unused =
                producer.send(new ProducerRecord<>(connection.prefix() + topic.name(), partition, key, value));
    }

    public void flush() {
        producer.flush();
    }

    @Override
    public void close() {
        consumer.close();
        producer.close();
    }
}

package tauflow.bench;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import tauflow.messaging.broker.EmbeddedBroker;
import tauflow.messaging.broker.StateFolder;

/** The least that a run through Kafka can do: start the broker, and take one record through one topic to a group. */
public final class BareKafka {
    private BareKafka() {}

    public static void main(String[] args) {
        int code = 1;
        try (StateFolder folder = StateFolder.temporary()) {
            Map<String, Object> client =
                    new HashMap<>(new EmbeddedBroker(folder, 0, Throwable::printStackTrace).client());
            client.putAll(Map.of(
                    "retry.backoff.ms",
                    "20",
                    "enable.metrics.push",
                    "false",
                    "metric.reporters",
                    "",
                    "group.id",
                    "only",
                    "auto.offset.reset",
                    "earliest"));
            code = roundTrip(client) ? 0 : 1;
        } catch (ExecutionException | InterruptedException | RuntimeException failure) {
            System.err.println(failure);
        } finally {
            Runtime.getRuntime().halt(code);
        }
    }

    /** As in a run, nothing is closed. */
    private static boolean roundTrip(Map<String, Object> client) throws ExecutionException, InterruptedException {
        Admin.create(client)
                .createTopics(List.of(new NewTopic("only", 1, (short) 1)))
                .all()
                .get();
        KafkaConsumer<String, String> consumer =
                new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer());
        consumer.subscribe(List.of("only"));
        new KafkaProducer<>(client, new StringSerializer(), new StringSerializer())
                .send(new ProducerRecord<>("only", "record"))
                .get();
        return !consumer.poll(Duration.ofMinutes(1)).isEmpty();
    }
}

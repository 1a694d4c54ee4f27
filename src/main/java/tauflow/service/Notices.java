package tauflow.service;

import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import tauflow.avro.DeadLetter;
import tauflow.avro.Notice;
import tauflow.avro.NoticeKind;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.Sender;
import tauflow.messaging.TextLimits;
import tauflow.messaging.Topic;
import tauflow.messaging.UndecodableException;
import tauflow.messaging.UnreachableException;
import tauflow.messaging.VersionId;

/** Tells the aggregator, through the notices topic, what the effects alone would not. */
@Singleton
public final class Notices {
    private static final int KEPT_BYTES = 512 * 1024;
    private static final Logger LOG = LoggerFactory.getLogger(Notices.class);

    private final Sender sender;
    private final Counters counters;

    Notices(Sender sender, Counters counters) {
        this.sender = sender;
        this.counters = counters;
    }

    public Mono<Void> burnIn(VersionId id, int chain, double share) {
        return send(id, NoticeKind.BURN_IN, chain, share, "");
    }

    /** Fails a version with its cause. */
    public Mono<Void> failed(VersionId id, Role role, Throwable cause) {
        boolean badData = cause instanceof DataException;
        String reason = badData ? String.valueOf(cause.getMessage()) : role.label() + " failed: " + explain(cause);
        LOG.warn("{} version {}: {}", id.name(), id.version(), Text.safe(TextLimits.message(reason)));
        LOG.debug("its cause", cause);
        return send(id, badData ? NoticeKind.BAD_DATA : NoticeKind.FAILED, 0, 0, reason)
                .retryWhen(Stage.UNTIL_REACHABLE);
    }

    /** A failure in words. */
    public static String explain(Throwable cause) {
        if (cause instanceof OutOfMemoryError) {
            return "out of memory, with " + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB allowed; allow more, as with TAUFLOW_JAVA_OPTS=-Xmx8g, or lower sampling.draws or model.trees, or set model.history";
        }
        boolean worded = cause instanceof IllegalStateException
                || cause instanceof UsageException
                || cause instanceof UncheckedIOException
                || cause instanceof UnreachableException;
        return worded && cause.getMessage() != null ? cause.getMessage() : cause.toString();
    }

    /** Moves a record to the dead-letters topic, and tells the version that its key names. */
    Mono<Void> setAside(ConsumerRecord<String, byte[]> record, UndecodableException cause) {
        String place = record.topic() + "-" + record.partition() + "@" + record.offset();
        String reason = "the record at " + place + " was set aside: " + cause.getMessage();
        LOG.warn(reason);
        counters.add(Counters.Count.RECORDS_SET_ASIDE, 1);
        Optional<VersionId> owner = VersionId.ofKey(record.key());
        DeadLetter letter = new DeadLetter(
                record.topic(),
                record.partition(),
                record.offset(),
                cause.getMessage(),
                ByteBuffer.wrap(record.value(), 0, Math.min(KEPT_BYTES, record.value().length)));
        return sender.send(Topic.DEAD_LETTERS, 0, owner.map(id -> id.key(place)).orElse(place), letter)
                .then(owner.map(id -> send(id, NoticeKind.SET_ASIDE, 0, 0, reason))
                        .orElse(Mono.empty()))
                .retryWhen(Stage.UNTIL_REACHABLE);
    }

    private Mono<Void> send(VersionId id, NoticeKind kind, int chain, double share, String reason) {
        return sender.stream(
                Topic.NOTICES,
                0,
                id.key("notice"),
                new Notice(id.name(), id.generation(), id.version(), kind, chain, share, TextLimits.message(reason)));
    }
}

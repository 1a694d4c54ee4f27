package tauflow.service.fit;

import io.micronaut.context.annotation.Requires;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tauflow.avro.Draw;
import tauflow.avro.DrawShare;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Records;
import tauflow.messaging.Sender;
import tauflow.messaging.Topic;
import tauflow.messaging.UnreachableException;
import tauflow.messaging.VersionId;
import tauflow.service.Counters;
import tauflow.service.Notices;
import tauflow.service.Options;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;

/**
 * Sends a chain's draws, only so far ahead of the aggregator. That keeps the draws topic short, so a small analysis
 * never waits behind a large one's backlog. If the aggregator stops advancing, the outstanding draws go again.
 */
@Singleton
@Requires(env = "fit")
final class DrawSender {
    /** Over all of a version's chains, unless the simulators get through more than that within {@link #BACKLOG}. */
    private static final int USUAL_DRAWS_AHEAD = 1024;

    private static final Duration BACKLOG = Duration.ofSeconds(2);

    private static final long MOST_BYTES_AHEAD = 64L << 20;
    private static final int FEWEST_DRAWS_AHEAD = 16;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(15);

    private final Sender sender;
    private final BlobStore blobs;
    private final Registry registry;
    private final Counters counters;
    private final Duration resendAfter;

    DrawSender(Sender sender, BlobStore blobs, Registry registry, Counters counters, Options options) {
        this.sender = sender;
        this.blobs = blobs;
        this.registry = registry;
        this.counters = counters;
        resendAfter = options.resendAfter();
    }

    /** @param first the place in the chain of the first draw that the fits hold */
    Outbox open(Version version, Samplers samplers, int shares, int first, List<ChainDraws> fits) {
        return new Outbox(version, samplers, shares, first, fits);
    }

    /** Used by one step of a chain at a time. */
    final class Outbox {
        private final Version version;
        private final int chain;
        private final int share;
        private final int shares;
        private final List<ChainDraws> fits;
        private final int earliest;
        private final int fitted;
        private final Sinks.Empty<Void> refused = Sinks.empty();
        private int sent;
        private long firstSentAt;
        private volatile int drawBytes = 1;

        private Outbox(Version version, Samplers samplers, int shares, int first, List<ChainDraws> fits) {
            earliest = first;
            this.version = version;
            chain = samplers.chain();
            share = samplers.share();
            this.shares = shares;
            this.fits = fits;
            fitted = fits.stream()
                    .filter(ChainDraws::fittedForThisVersion)
                    .mapToInt(ChainDraws::models)
                    .sum();
        }

        /** Sends the draws before this one, and completes when the chain may go on. */
        Mono<Void> sendUpTo(int end) {
            return Mono.defer(() -> {
                firstSentAt = sent == 0 ? System.nanoTime() : firstSentAt;
                int count = send(sent, end);
                counters.add(Counters.Count.DRAWS_FITTED, share == 0 ? count : 0);
                sent = end;
                return aggregated(end - drawsAhead());
            });
        }

        private int drawsAhead() {
            int chains = version.analysis().specification().sampling().chains();
            long atPace = (version.status().aggregated(chain) - earliest)
                    * BACKLOG.toNanos()
                    / Math.max(BACKLOG.toNanos(), System.nanoTime() - firstSentAt);
            long ahead = Math.min(
                    Math.max(USUAL_DRAWS_AHEAD / chains, atPace), MOST_BYTES_AHEAD / drawBytes / shares / chains);
            return (int) Math.max(FEWEST_DRAWS_AHEAD, ahead);
        }

        /** Completes when the aggregator has this many of the chain's draws. */
        Mono<Void> aggregated(int count) {
            return await(count, resendAfter);
        }

        private Mono<Void> await(int count, Duration timeout) {
            return Mono.defer(() -> {
                int before = version.status().aggregated(chain);
                if (before >= count) {
                    return Mono.empty();
                }
                if (count >= sent) {
                    // These are the chain's last draws for now, so there is nothing to batch them with.
                    sender.flushSoon();
                }
                return Mono.firstWithSignal(
                                registry.when(
                                        version.id().name(),
                                        () -> version.status().aggregated(chain) >= count),
                                refused.asMono())
                        .timeout(timeout, Mono.defer(() -> {
                            if (version.status().aggregated(chain) > before) {
                                return await(count, resendAfter);
                            }
                            counters.add(Counters.Count.DRAWS_RESENT, send(before, sent));
                            return await(count, Collections.min(List.of(LONGEST_WAIT, timeout.multipliedBy(2))));
                        }));
            });
        }

        /** Returns how many were sent. One that Kafka misses goes again when the chain stalls. */
        private int send(int from, int end) {
            int first = Math.max(Math.max(earliest, from), version.status().aggregated(chain));
            for (int draw = first; draw < end; draw++) {
                try {
                    send(draw).onErrorComplete(UnreachableException.class).subscribe(null, refused::tryEmitError);
                } catch (OutOfMemoryError full) {
                    // Reactor would throw it past the chain, which would then wait for ever.
                    throw new IllegalStateException(Notices.explain(full), full);
                }
            }
            return Math.max(0, end - first);
        }

        private Mono<Void> send(int draw) {
            VersionId id = version.id();
            byte[] models = Records.encode(
                    fits.stream().flatMap(fit -> fit.draw(draw).stream()).toList());
            drawBytes = models.length;
            counters.add(Counters.Count.DRAW_BYTES, models.length);
            String stored = models.length > BlobStore.CHUNK_BYTES ? BlobStore.labelOf(models) : null;
            ByteBuffer inline = ByteBuffer.wrap(stored == null ? models : new byte[0]);
            // All the shares of a draw go to one partition. A whole draw keeps the record that earlier releases read.
            int place = id.place() + chain + draw;
            String key = id.key(chain + "/" + draw);
            Mono<Void> storing = stored == null ? Mono.empty() : blobs.put(Topic.FORESTS, id, stored, models);
            if (shares == 1) {
                Draw whole = new Draw(id.name(), id.generation(), id.version(), chain, draw, fitted, inline, stored);
                return storing.then(sender.stream(Topic.DRAWS, place, key, whole));
            }
            DrawShare part = new DrawShare(
                    id.name(), id.generation(), id.version(), chain, draw, fitted, inline, stored, share, shares);
            return storing.then(sender.stream(Topic.DRAW_SHARES, place, key + "/" + share, part));
        }
    }
}

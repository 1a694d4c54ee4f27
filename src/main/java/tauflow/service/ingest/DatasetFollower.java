package tauflow.service.ingest;

import io.micronaut.context.annotation.Requires;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.retry.Retry;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.UnreachableException;
import tauflow.service.Notices;
import tauflow.service.ServerDuty;
import tauflow.service.board.Registry;
import tauflow.service.ingest.shared.DatasetLog;
import tauflow.service.ingest.shared.DatasetState;
import tauflow.service.ingest.shared.DatasetStore;
import tauflow.service.ingest.shared.Feed;
import tauflow.service.ingest.shared.Feeds;
import tauflow.service.ingest.shared.NoSuchDatasetException;

/** Gives each shared dataset a thread, which reads its topics to their ends and then looks at its analyses, again and again. */
@Singleton
@Requires(env = "ingest")
@Requires(env = ServerDuty.SERVER)
final class DatasetFollower implements ServerDuty, AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration AFTER_A_FAULT = Duration.ofSeconds(2);
    private static final Duration SWEEP_GAP = Duration.ofSeconds(5);
    private static final int SWEEPS_SKIPPED = 60;
    private static final Logger LOG = LoggerFactory.getLogger(DatasetFollower.class);

    private final Registry registry;
    private final DatasetLog log;
    private final DatasetStore store;
    private final Feeds feeds;
    private final SharedAnalyses analyses;
    private final Map<String, Thread> threads = new ConcurrentHashMap<>();
    private volatile boolean closed;

    DatasetFollower(Registry registry, DatasetLog log, DatasetStore store, Feeds feeds, SharedAnalyses analyses) {
        this.registry = registry;
        this.log = log;
        this.store = store;
        this.feeds = feeds;
        this.analyses = analyses;
    }

    @Override
    public Mono<Void> run(BooleanSupplier inCharge) {
        Mono<Void> caughtUp = Mono.fromRunnable(log::catchUp)
                .subscribeOn(Schedulers.boundedElastic())
                .retryWhen(UnreachableException.RETRY)
                .then();
        Flux<Long> starting = Flux.interval(PAUSE)
                .onBackpressureDrop()
                .filter(tick -> registry.ready() && inCharge.getAsBoolean())
                .doOnNext(tick -> log.all()
                        .forEach(state ->
                                threads.computeIfAbsent(state.definition().name(), name -> start(name, inCharge))));
        Flux<Void> sweeping = Flux.interval(SWEEP_GAP)
                .onBackpressureDrop()
                .filter(tick -> inCharge.getAsBoolean())
                // After any change, and now and then for what a crash left unclaimed.
                .map(tick -> List.of(log.records(), tick / SWEEPS_SKIPPED))
                .distinctUntilChanged()
                .concatMap(
                        records -> Mono.fromRunnable(store::sweep)
                                .subscribeOn(Schedulers.boundedElastic())
                                .doOnError(failure -> LOG.warn(
                                        "could not erase old rows, and will try again: {}", Notices.explain(failure)))
                                .retryWhen(Retry.fixedDelay(Long.MAX_VALUE, SWEEP_GAP))
                                .then(),
                        0);
        return caughtUp.then(Mono.when(starting, sweeping));
    }

    private Thread start(String name, BooleanSupplier inCharge) {
        Thread thread = new Thread(() -> follow(name, inCharge), "tauflow-dataset");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private void follow(String name, BooleanSupplier inCharge) {
        String lastFault = "";
        try (Feed feed = feeds.open(name)) {
            while (!closed && inCharge.getAsBoolean() && log.find(name).isPresent()) {
                String fault = turn(name, feed);
                if (!fault.isEmpty() && !fault.equals(lastFault) && !closed) {
                    LOG.warn("the dataset {} is held up: {}", name, Text.safe(fault));
                }
                lastFault = fault;
                LockSupport.parkNanos((fault.isEmpty() ? PAUSE : AFTER_A_FAULT).toNanos());
            }
        } finally {
            threads.remove(name);
        }
    }

    /** Returns what held it up, if anything did. */
    private String turn(String name, Feed feed) {
        try {
            boolean drained = feed.drain();
            log.find(name).ifPresent(state -> analyses.refresh(state, drained));
            store.dropOldRows(name);
            return log.find(name).flatMap(DatasetState::stopped).orElse("");
        } catch (NoSuchDatasetException deleted) {
            return "";
        } catch (UnreachableException
                | IllegalStateException
                | DataException
                | UsageException
                | OutOfMemoryError worded) {
            return worded instanceof DataException ? String.valueOf(worded.getMessage()) : Notices.explain(worded);
        } catch (RuntimeException unforeseen) {
            // Its message might quote a row.
            return unforeseen.getClass().getName() + " at "
                    + Arrays.stream(unforeseen.getStackTrace())
                            .findFirst()
                            .map(Object::toString)
                            .orElse("an unknown place");
        }
    }

    @PreDestroy
    @Override
    public void close() {
        closed = true;
        threads.values().forEach(LockSupport::unpark);
    }
}

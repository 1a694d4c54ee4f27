package tauflow.service;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;
import tauflow.messaging.AnalysisId;

/**
 * The threads that fit and simulate. Work comes in short jobs, and the next always goes to the analysis that has had
 * the least time, so a large analysis cannot starve a small one.
 */
@Singleton
public final class Workers implements AutoCloseable {
    private final ForkJoinPool pool;
    private final Map<AnalysisId, Account> accounts = new HashMap<>();
    private final AtomicInteger unfinished = new AtomicInteger();
    /** The time used by the analysis last served. One that arrives, or was idle, starts here and not from zero. */
    private long clock;

    Workers(Options options) {
        // No spare threads while one waits for another: --threads is a limit.
        pool = new ForkJoinPool(
                options.threads(),
                ForkJoinPool.defaultForkJoinWorkerThreadFactory,
                null,
                true,
                0,
                options.threads(),
                1,
                full -> true,
                1,
                TimeUnit.MINUTES);
    }

    /** Runs a job when subscribed to, unless cancelled before its turn. */
    public <T> Mono<T> run(AnalysisId owner, Supplier<T> job) {
        return Mono.create(sink -> {
            AtomicBoolean cancelled = new AtomicBoolean();
            sink.onCancel(() -> cancelled.set(true));
            unfinished.incrementAndGet();
            enqueue(owner, () -> {
                T result;
                try {
                    result = cancelled.get() ? null : job.get();
                } catch (RuntimeException | Error failure) {
                    unfinished.decrementAndGet();
                    if (!cancelled.get()) {
                        sink.error(failure);
                    }
                    return;
                }
                unfinished.decrementAndGet();
                sink.success(result);
            });
            pool.execute(this::runNext);
        });
    }

    /** Whether no job is running or waiting. One that is giving its result no longer counts. */
    @Internal
    public boolean idle() {
        return unfinished.get() == 0;
    }

    private synchronized void enqueue(AnalysisId owner, Runnable job) {
        Account account = accounts.computeIfAbsent(owner, id -> new Account());
        account.used = Math.max(account.used, clock);
        account.jobs.add(job);
    }

    private void runNext() {
        Account account = null;
        Runnable job;
        synchronized (this) {
            for (Account other : accounts.values()) {
                if (!other.jobs.isEmpty() && (account == null || other.used < account.used)) {
                    account = other;
                }
            }
            job = requireNonNull(account).jobs.remove();
            clock = Math.max(clock, account.used);
            accounts.values().removeIf(other -> other.jobs.isEmpty() && other.used < clock);
        }
        long start = System.nanoTime();
        job.run();
        synchronized (this) {
            account.used += System.nanoTime() - start;
        }
    }

    @PreDestroy
    @Override
    public void close() {
        pool.shutdownNow();
    }

    private static final class Account {
        final Queue<Runnable> jobs = new ArrayDeque<>();
        long used;
    }
}

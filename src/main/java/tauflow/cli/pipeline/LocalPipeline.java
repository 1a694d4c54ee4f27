package tauflow.cli.pipeline;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.api.Internal;
import tauflow.avro.Summary;
import tauflow.avro.Tau;
import tauflow.cli.output.Outcomes;
import tauflow.cli.terminal.ProgressLine;
import tauflow.messaging.Cluster;
import tauflow.results.AnalysisSummary;
import tauflow.results.State;
import tauflow.service.FeedPolicy;
import tauflow.service.HttpSettings;
import tauflow.service.Options;
import tauflow.service.Role;
import tauflow.service.Services;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.service.ingest.Catalogue;
import tauflow.service.ingest.Submission;

/**
 * The four services in this process, for as long as one command lasts. Analyses take the same path through the topics
 * as on a cluster. Open it early: the broker starts while the caller reads the data.
 */
@Internal
public final class LocalPipeline implements AutoCloseable {
    private static final Duration REFRESH = Duration.ofMillis(100);
    private static final Duration PROBE_EVERY = Duration.ofSeconds(5);
    private static final int PROBES_MISSED = 6;
    private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(3);

    private final Lifetime lifetime = new Lifetime();
    private final CompletableFuture<Throwable> fatal = new CompletableFuture<>();
    private final Broker broker;
    private final int threads;
    private final FeedPolicy feeds;
    private final boolean keepsModels;
    private final @Nullable HttpSettings http;
    private @Nullable Services services;
    private volatile @Nullable Version running;

    public LocalPipeline(PipelineFlags options) {
        this(options, null);
    }

    /** @param http where to serve the dashboard, if at all */
    public LocalPipeline(PipelineFlags options, @Nullable HttpSettings http) {
        this(options, http, false);
    }

    /** For several analyses in turn, each of which reuses the models of the last. */
    public static LocalPipeline keepingModels(PipelineFlags options) {
        return new LocalPipeline(options, null, true);
    }

    private LocalPipeline(PipelineFlags options, @Nullable HttpSettings http, boolean reused) {
        options.setUpLogs("off");
        this.http = http;
        try {
            threads = options.threads();
            feeds = options.kafka().outside().isPresent() ? FeedPolicy.NONE : FeedPolicy.ANY_TOPIC;
            broker = new Broker(options.kafka(), options.kafka().state(), 0, false, lifetime);
        } catch (RuntimeException failure) {
            lifetime.close();
            throw failure;
        }

        keepsModels = reused || !broker.temporary() || http != null;
        CompletableFuture<?> unused = broker.fatal().thenAccept(fatal::complete);
    }

    /**
     * Runs an analysis to its end, showing progress on standard error.
     *
     * @throws RuntimeException with the cause, if it does not complete
     */
    public Completed run(Submission submission) {
        Services started = services();
        Catalogue.Accepted accepted = await(started.bean(Catalogue.class).submit(submission));
        Version version = accepted.version();
        running = version;
        boolean earlier = !accepted.created() && version.state() == State.COMPLETE;
        Registry registry = started.bean(Registry.class);
        try (ProgressLine progress = new ProgressLine()) {
            await(Flux.interval(REFRESH)
                    .onBackpressureDrop()
                    .doOnNext(tick -> version.status().summary().ifPresent(summary -> show(progress, summary)))
                    .takeUntilOther(registry.when(
                            version.id().name(), () -> version.state() != State.RUNNING || version.deleted()))
                    .then());
        }
        running = null;
        if (version.deleted()) {
            throw new IllegalStateException(version.id().name() + " was deleted while it ran");
        }
        Results results = started.bean(Results.class);
        AnalysisSummary summary = await(results.summary(version));
        Outcomes.requireComplete(summary);
        if (keepsModels && accepted.created() && version.id().version() > 1) {
            // The process may end before ingest's first sweep. If this fails, a later one does the work.
            await(started.bean(Catalogue.class)
                    .eraseUnneeded(version.id().name())
                    .onErrorComplete());
        }
        return new Completed(earlier ? summary.allReused() : summary, () -> await(results.draws(version.id())));
    }

    private static void show(ProgressLine progress, Summary summary) {
        Tau tau = Objects.requireNonNullElseGet(
                summary.getTau(), () -> new Tau(Double.NaN, null, null, null, null, null, null, null, null));
        progress.show(
                summary.getBurnIn(),
                summary.getDraws(),
                summary.getDrawsPlanned(),
                tau.getMean(),
                Objects.requireNonNullElse(tau.getLower(), Double.NaN),
                Objects.requireNonNullElse(tau.getUpper(), Double.NaN));
    }

    /** The services, started if they are not yet. */
    public Services services() {
        if (services == null) {
            Set<Role> roles = EnumSet.copyOf(Role.PIPELINE);
            Options options = Options.of(threads, keepsModels);
            if (http != null) {
                roles.add(Role.DASHBOARD);
            }
            Services started = lifetime.open(
                    () -> new Services(roles, options, http, feeds),
                    broker.disposable() && http == null ? none -> {} : Services::close);
            started.connect(broker.await());
            started.warnings().forEach(warning -> System.err.println("Warning: " + warning));
            CompletableFuture<?> unused = started.fatal().thenAccept(fatal::complete);
            if (!broker.temporary()) {
                lifetime.onClose(() -> cancelUnfinished(started));
            }
            Disposable probe = watchKafka(started.bean(Cluster.class));
            lifetime.onClose(probe::dispose);
            services = started;
        }
        return services;
    }

    /** Services wait for Kafka for as long as it takes, but someone at a terminal should not. */
    private Disposable watchKafka(Cluster cluster) {
        return Flux.interval(PROBE_EVERY, Schedulers.boundedElastic())
                .onBackpressureDrop()
                .scan(0, (missed, tick) -> cluster.reachable() ? 0 : missed + 1)
                .filter(missed -> missed >= PROBES_MISSED)
                .onErrorComplete()
                .subscribe(missed -> fatal.complete(
                        new IllegalStateException("Kafka has stopped answering; run again once it is back")));
    }

    /** Otherwise the next command on this state would take it up again. */
    private void cancelUnfinished(Services started) {
        Version version = running;
        if (version != null && version.wanted() && !fatal.isDone()) {
            started.bean(Catalogue.class)
                    .cancel(version.id().name())
                    .timeout(SHUTDOWN_TIMEOUT)
                    .onErrorComplete()
                    .block();
        }
    }

    private <T> T await(Mono<T> work) {
        return Background.await(work.toFuture(), fatal);
    }

    /** Blocks until the services can no longer work, which short of Ctrl-C may be never. */
    public RuntimeException awaitFailure() {
        return Background.unchecked(fatal.join());
    }

    @Override
    public void close() {
        lifetime.close();
    }

    /**
     * A complete version.
     *
     * @param draws fetches {@code draws.csv}
     */
    public record Completed(AnalysisSummary summary, Supplier<byte[]> draws) {}
}

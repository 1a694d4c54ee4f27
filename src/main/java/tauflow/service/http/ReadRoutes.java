package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.sse.Event;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.Summary;
import tauflow.report.PlotsJson;
import tauflow.report.Report;
import tauflow.results.AnalysisSummary;
import tauflow.results.EstimatesCsv;
import tauflow.results.State;
import tauflow.service.board.DatasetHead;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.service.board.VersionBrief;
import tauflow.service.board.VersionHistory;
import tauflow.service.ingest.ConflictException;

/** Results over HTTP. They all come from the public topics, so none holds a person's row. */
@Controller("/analyses")
@Requires(env = {"ingest", "dashboard"})
final class ReadRoutes {
    private static final Duration EVENT_GAP = Duration.ofMillis(100);
    /** A summary is repeated after this many gaps, so that a proxy keeps the stream and a dead client is noticed. */
    private static final int GAPS_A_HEARTBEAT = 200;

    private static final int NEWER_LISTED = 20;

    private final Lookup lookup;
    private final Registry registry;
    private final Results results;
    private final VersionHistory history;

    ReadRoutes(Lookup lookup, Registry registry, Results results, VersionHistory history) {
        this.history = history;
        this.lookup = lookup;
        this.registry = registry;
        this.results = results;
    }

    @Get
    Mono<List<Listed>> list(HttpRequest<?> request) {
        AnalysisChanges.Caller caller = AnalysisChanges.Caller.of(request);
        return lookup.registry()
                .map(all -> all.names().stream()
                        .flatMap(name -> all.latest(name).stream())
                        .filter(latest -> caller.may(false, latest.dataset()))
                        .map(latest -> new Listed(
                                history.brief(latest),
                                all.answer(latest.id().name())
                                        .map(history::brief)
                                        .orElse(null)))
                        .toList());
    }

    @Get("/{name}/answer")
    Mono<Answer> answer(String name) {
        return lookup.latest(name).flatMap(latest -> {
            Version answer = registry.answer(name)
                    .orElseThrow(() -> new ConflictException(name + " has no complete version yet; version "
                            + latest.id().version() + " is " + latest.state().label()));
            List<VersionBrief> newer = registry.versions(name, Integer.MAX_VALUE, NEWER_LISTED).stream()
                    .filter(version -> version.id().version() > answer.id().version())
                    .map(history::brief)
                    .toList();
            return results.summary(answer).map(summary -> new Answer(summary, newer));
        });
    }

    @Get("/{name}")
    Mono<AnalysisSummary> latest(String name) {
        return lookup.latest(name).flatMap(results::summary);
    }

    @Get("/{name}/versions")
    Mono<List<VersionBrief>> versions(String name, HttpRequest<?> request) {
        int before = Query.positive(request, "before").orElse(Integer.MAX_VALUE);
        int limit = Query.positive(request, "limit").orElse(Integer.MAX_VALUE);
        return lookup.latest(name)
                .publishOn(Schedulers.boundedElastic())
                .map(latest -> registry.versions(name, before, limit).stream()
                        .map(history::brief)
                        .toList());
    }

    @Get("/{name}/versions/{number}")
    Mono<AnalysisSummary> version(String name, int number) {
        return lookup.version(name, number).flatMap(results::summary);
    }

    @Get(value = "/{name}/versions/{number}/draws.csv", produces = MediaType.ALL)
    Mono<HttpResponse<?>> draws(String name, int number) {
        return csv(
                name,
                number,
                "draws",
                version -> results.draws(version.id())
                        .onErrorMap(
                                missing -> missing instanceof IllegalStateException && version.shared(),
                                missing -> new ConflictException(
                                        "version " + number
                                                + " no longer has its draws: only the newest updates.keep do, and those that were pinned")));
    }

    private Mono<HttpResponse<?>> csv(String name, int number, String what, Function<Version, Mono<byte[]>> file) {
        return lookup.version(name, number)
                .flatMap(version -> version.state() == State.COMPLETE
                        ? file.apply(version).map(csv -> HttpResponse.ok(csv).contentType("text/csv; charset=utf-8"))
                        : Mono.just(Replies.error(
                                HttpStatus.CONFLICT,
                                "version " + number + " is " + version.state().label()
                                        + ", and only a complete one has " + what)));
    }

    @Get(value = "/{name}/versions/{number}/estimates.csv", produces = MediaType.ALL)
    Mono<HttpResponse<?>> estimates(String name, int number) {
        return csv(
                name, number, "estimates", version -> results.summary(version).map(EstimatesCsv::of));
    }

    @Get("/{name}/versions/{number}/plots.json")
    Mono<byte[]> plots(String name, int number) {
        return lookup.version(name, number)
                .flatMap(results::summary)
                .publishOn(Schedulers.boundedElastic())
                .map(PlotsJson::of);
    }

    @Get(value = "/{name}/versions/{number}/report.html", produces = MediaType.ALL)
    Mono<HttpResponse<?>> report(String name, int number) {
        return lookup.version(name, number)
                .flatMap(results::summary)
                .publishOn(Schedulers.boundedElastic())
                .map(summary -> HttpResponse.ok(Report.of(summary).html().getBytes(UTF_8))
                        .contentType("text/html; charset=utf-8"));
    }

    /** Each client is sampled on its own clock, so a slow one misses summaries and holds nothing up. */
    @Get(value = "/{name}/events", produces = MediaType.TEXT_EVENT_STREAM)
    Mono<HttpResponse<Flux<Event<AnalysisSummary>>>> events(String name) {
        return lookup.latest(name)
                .map(first -> HttpResponse.ok(summaries(name, first))
                        .contentType(MediaType.TEXT_EVENT_STREAM)
                        // Otherwise nginx holds events back until its buffer is full.
                        .header("X-Accel-Buffering", "no"));
    }

    private Flux<Event<AnalysisSummary>> summaries(String name, Version first) {
        return Flux.interval(Duration.ZERO, EVENT_GAP)
                .onBackpressureDrop()
                .map(tick -> registry.head(name)
                        .filter(head ->
                                head.latest().id().analysis().equals(first.id().analysis()))
                        .map(head -> Sample.of(head, tick / GAPS_A_HEARTBEAT)))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .distinctUntilChanged()
                .concatMap(sample -> results.summary(sample.version()), 0)
                .map(Event::of);
    }

    record Listed(
            @JsonUnwrapped VersionBrief latest, @Nullable VersionBrief answer) {}

    record Answer(@JsonUnwrapped AnalysisSummary summary, List<VersionBrief> newer) {}

    /** A queued version's summary is repeated as the one before it advances, for clients that wait for that one. */
    private record Sample(Version version, List<Optional<Summary>> summaries, long heartbeat) {
        static Sample of(DatasetHead head, long heartbeat) {
            return new Sample(
                    head.latest(),
                    Stream.of(head.latest(), head.started())
                            .filter(Objects::nonNull)
                            .map(version -> version.status().summary())
                            .toList(),
                    heartbeat);
        }
    }
}

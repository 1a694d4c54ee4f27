package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.sse.Event;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.Summary;
import tauflow.report.Report;
import tauflow.results.AnalysisSummary;
import tauflow.results.Findings;
import tauflow.results.State;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;

/** Results over HTTP. They all come from the public topics, so none holds a person's row. */
@Controller("/analyses")
@Requires(env = {"ingest", "dashboard"})
final class ReadRoutes {
    private static final Duration EVENT_GAP = Duration.ofMillis(100);
    /** A summary is repeated after this many gaps, so that a proxy keeps the stream and a dead client is noticed. */
    private static final int GAPS_A_HEARTBEAT = 200;

    private final Lookup lookup;
    private final Registry registry;
    private final Results results;

    ReadRoutes(Lookup lookup, Registry registry, Results results) {
        this.lookup = lookup;
        this.registry = registry;
        this.results = results;
    }

    @Get
    Mono<List<Brief>> list() {
        return lookup.registry()
                .map(all -> briefs(all.names().stream()
                        .map(all::latest)
                        .flatMap(Optional::stream)
                        .toList()));
    }

    @Get("/{name}")
    Mono<AnalysisSummary> latest(String name) {
        return lookup.latest(name).flatMap(results::summary);
    }

    @Get("/{name}/versions")
    Mono<List<Brief>> versions(String name) {
        return lookup.latest(name).map(latest -> briefs(registry.versions(name)));
    }

    @Get("/{name}/versions/{number}")
    Mono<AnalysisSummary> version(String name, int number) {
        return lookup.version(name, number).flatMap(results::summary);
    }

    @Get(value = "/{name}/versions/{number}/draws.csv", produces = MediaType.ALL)
    Mono<HttpResponse<?>> draws(String name, int number) {
        return lookup.version(name, number)
                .flatMap(version -> version.state() == State.COMPLETE
                        ? results.draws(version.id())
                                .map(csv -> HttpResponse.ok(csv).contentType("text/csv; charset=utf-8"))
                        : Mono.just(Replies.error(
                                HttpStatus.CONFLICT,
                                "version " + number + " is " + version.state().label()
                                        + ", and only a complete one has draws")));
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
                .map(first -> HttpResponse.ok(summaries(name, first)).contentType(MediaType.TEXT_EVENT_STREAM));
    }

    private Flux<Event<AnalysisSummary>> summaries(String name, Version first) {
        return Flux.interval(Duration.ZERO, EVENT_GAP)
                .onBackpressureDrop()
                .map(tick -> registry.latest(name)
                        .filter(version ->
                                version.id().analysis().equals(first.id().analysis()))
                        .map(version -> new Sample(version, version.status().summary(), tick / GAPS_A_HEARTBEAT)))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .distinctUntilChanged()
                .concatMap(sample -> results.summary(sample.version()), 0)
                .map(Event::of);
    }

    private static List<Brief> briefs(List<Version> versions) {
        return versions.stream()
                .map(Version::summary)
                .map(all -> new Brief(all.name(), all.version(), all.status(), all.estimand(), all.tau()))
                .toList();
    }

    record Brief(
            String name,
            int version,
            @JsonUnwrapped AnalysisSummary.Status status,
            AnalysisSummary.@Nullable Estimand estimand,
            @JsonInclude Findings.@Nullable Tau tau) {}

    private record Sample(Version version, Optional<Summary> summary, long heartbeat) {}
}

package tauflow.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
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
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.avro.Summary;
import tauflow.report.Report;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.service.board.Board;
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
    private final Board board;
    private final Results results;

    ReadRoutes(Lookup lookup, Board board, Results results) {
        this.lookup = lookup;
        this.board = board;
        this.results = results;
    }

    @Get
    Mono<HttpResponse<?>> list() {
        return lookup.board()
                .map(all -> briefs(all.names().stream()
                        .map(all::latest)
                        .flatMap(Optional::stream)
                        .toList()));
    }

    @Get("/{name}")
    Mono<HttpResponse<?>> latest(String name) {
        return lookup.latest(name).map(version -> Replies.json(version.document()));
    }

    @Get("/{name}/versions")
    Mono<HttpResponse<?>> versions(String name) {
        return lookup.latest(name).map(latest -> briefs(board.versions(name)));
    }

    @Get("/{name}/versions/{number}")
    Mono<HttpResponse<?>> version(String name, int number) {
        return lookup.version(name, number).map(version -> Replies.json(version.document()));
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
                .publishOn(Schedulers.boundedElastic())
                .map(version -> HttpResponse.ok(Report.html(version.document()).getBytes(UTF_8))
                        .contentType("text/html; charset=utf-8"));
    }

    /** Each client is sampled on its own clock, so a slow one misses summaries and holds nothing up. */
    @Get(value = "/{name}/events", produces = MediaType.TEXT_EVENT_STREAM)
    Mono<HttpResponse<Flux<Event<String>>>> events(String name) {
        return lookup.latest(name)
                .map(first -> HttpResponse.ok(summaries(name, first)).contentType(MediaType.TEXT_EVENT_STREAM));
    }

    private Flux<Event<String>> summaries(String name, Version first) {
        return Flux.interval(Duration.ZERO, EVENT_GAP)
                .onBackpressureDrop()
                .map(tick -> board.latest(name)
                        .filter(version ->
                                version.id().analysis().equals(first.id().analysis()))
                        .map(version -> new Sample(version, version.tidings().summary(), tick / GAPS_A_HEARTBEAT)))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .distinctUntilChanged()
                .map(sample -> Event.of(Json.write(sample.version().document())));
    }

    private static HttpResponse<?> briefs(List<Version> versions) {
        ArrayNode list = Json.object().arrayNode();
        versions.forEach(version -> list.add(version.document()
                .retain("name", "version", "state", "draws", "draws_planned", "progress", "error", "tau", "estimand")));
        return Replies.json(list);
    }

    private record Sample(Version version, Optional<Summary> summary, long heartbeat) {}
}

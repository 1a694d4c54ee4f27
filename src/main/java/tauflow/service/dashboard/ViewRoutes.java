package tauflow.service.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.util.List;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.report.Contents;
import tauflow.report.Page;
import tauflow.results.AnalysisSummary;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.service.board.Results;
import tauflow.service.board.Version;
import tauflow.service.http.Lookup;

/** What the dashboard shows: the report's own blocks of HTML, with its plots as definitions. */
@Controller("/analyses")
@Requires(env = "dashboard")
final class ViewRoutes {
    private final Lookup lookup;
    private final Results results;

    ViewRoutes(Lookup lookup, Results results) {
        this.lookup = lookup;
        this.results = results;
    }

    @Get("/{name}/view")
    Mono<View> latest(String name) {
        return view(lookup.latest(name));
    }

    @Get("/{name}/versions/{number}/view")
    Mono<View> version(String name, int number) {
        return view(lookup.version(name, number));
    }

    private Mono<View> view(Mono<Version> found) {
        return found.flatMap(results::summary)
                .publishOn(Schedulers.boundedElastic())
                .map(summary -> new View(Blocks.of(Contents.undrawn(summary)), Standing.of(summary)));
    }

    record View(@JsonUnwrapped Blocks blocks, @JsonUnwrapped Standing standing) {}

    record Standing(int version, State state) {
        static Standing of(AnalysisSummary summary) {
            return new Standing(summary.version(), summary.state());
        }
    }

    /** @param plots by their components' own names, as the dashboard's scripts read them */
    record Blocks(List<String> head, List<String> body, List<JsonNode> plots) {
        static Blocks of(Page page) {
            return new Blocks(
                    page.head(),
                    page.body(),
                    page.plots().stream().map(Json::tree).toList());
        }
    }
}

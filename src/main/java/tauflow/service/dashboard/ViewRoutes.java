package tauflow.service.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.util.List;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.report.Contents;
import tauflow.report.History;
import tauflow.report.Page;
import tauflow.results.Json;
import tauflow.service.board.Board;
import tauflow.service.board.Version;
import tauflow.service.http.Lookup;
import tauflow.service.http.Replies;

/** What the dashboard shows: the report's own blocks of HTML, with its plots as definitions. */
@Controller("/analyses")
@Requires(env = "dashboard")
final class ViewRoutes {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private final Lookup lookup;
    private final Board board;

    ViewRoutes(Lookup lookup, Board board) {
        this.lookup = lookup;
        this.board = board;
    }

    @Get("/{name}/view")
    Mono<HttpResponse<?>> latest(String name) {
        return view(lookup.latest(name));
    }

    @Get("/{name}/versions/{number}/view")
    Mono<HttpResponse<?>> version(String name, int number) {
        return view(lookup.version(name, number));
    }

    @Get("/{name}/history")
    Mono<HttpResponse<?>> history(String name) {
        return lookup.latest(name).publishOn(Schedulers.boundedElastic()).map(latest -> {
            List<ObjectNode> summaries =
                    board.versions(name).stream().map(Version::document).toList();
            ObjectNode json = json(History.undrawn(summaries));
            ArrayNode versions = json.putArray("versions");
            summaries.forEach(summary -> versions.add(summary.retain("version", "state")));
            return Replies.json(json);
        });
    }

    private static Mono<HttpResponse<?>> view(Mono<Version> found) {
        return found.publishOn(Schedulers.boundedElastic()).map(version -> {
            ObjectNode summary = version.document();
            ObjectNode json = json(Contents.undrawn(summary));
            return Replies.json(json.setAll(summary.retain("version", "state")));
        });
    }

    private static ObjectNode json(Page page) {
        ObjectNode json = Json.object();
        page.head().forEach(json.putArray("head")::add);
        page.body().forEach(json.putArray("body")::add);
        ArrayNode plots = json.putArray("plots");
        page.plots().forEach(plot -> plots.add(MAPPER.<JsonNode>valueToTree(plot)));
        return json;
    }
}

package tauflow.service.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.util.List;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.report.History;
import tauflow.results.AnalysisSummary;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.http.Lookup;

/** @deprecated this reads every version's summary; the dashboard uses {@link TimelineRoutes} */
@Deprecated(since = "0.4")
@Controller("/analyses")
@Requires(env = "dashboard")
final class HistoryRoutes {
    private final Lookup lookup;
    private final Registry registry;

    HistoryRoutes(Lookup lookup, Registry registry) {
        this.lookup = lookup;
        this.registry = registry;
    }

    @Get("/{name}/history")
    Mono<HistoryView> history(String name) {
        return lookup.latest(name).publishOn(Schedulers.boundedElastic()).map(latest -> {
            List<AnalysisSummary> summaries =
                    registry.versions(name).stream().map(Version::summary).toList();
            return new HistoryView(
                    ViewRoutes.Blocks.of(History.of(summaries)),
                    summaries.stream().map(ViewRoutes.Standing::of).toList());
        });
    }

    record HistoryView(@JsonUnwrapped ViewRoutes.Blocks blocks, List<ViewRoutes.Standing> versions) {}
}

package tauflow.service.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.cohort.Text;
import tauflow.report.plot.Axis;
import tauflow.report.plot.Chart;
import tauflow.report.plot.Colours;
import tauflow.report.plot.Datum;
import tauflow.report.plot.Series;
import tauflow.results.AnalysisSummary;
import tauflow.results.Changes;
import tauflow.results.Findings;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.service.board.Registry;
import tauflow.service.board.Version;
import tauflow.service.board.VersionBrief;
import tauflow.service.board.VersionHistory;
import tauflow.service.http.Lookup;
import tauflow.service.http.Query;

/** What the dashboard shows of an analysis's versions. It reads no summary, so it can be asked with every draw. */
@Controller("/analyses")
@Requires(env = "dashboard")
final class TimelineRoutes {
    private static final int LISTED = 10;
    private static final int PLOTTED = 200;

    /** More intervals than this would run together, and are drawn as a band. */
    private static final int MOST_DOTS = 40;

    private final Lookup lookup;
    private final Registry registry;
    private final VersionHistory history;

    TimelineRoutes(Lookup lookup, Registry registry, VersionHistory history) {
        this.lookup = lookup;
        this.registry = registry;
        this.history = history;
    }

    @Get("/{name}/timeline")
    Mono<Timeline> timeline(String name, HttpRequest<?> request) {
        int before = Query.positive(request, "before").orElse(Integer.MAX_VALUE);
        return lookup.head(name).publishOn(Schedulers.boundedElastic()).map(head -> {
            Optional<Version> answer = registry.answer(name);
            int answered = answer.map(version -> version.id().version()).orElse(0);
            List<Row> newer = Stream.of(head.started(), head.latest())
                    .filter(version -> version != null && version.id().version() > answered)
                    .distinct()
                    .map(this::row)
                    .toList();
            return new Timeline(
                    answer.map(version -> version.id().version()).orElse(null),
                    newer,
                    registry.versions(name, before, LISTED).stream()
                            .map(this::row)
                            .toList(),
                    answer.flatMap(this::plot).map(Json::tree).stream().toList(),
                    Optional.ofNullable(head.revision().getUndo())
                            .map(undo -> new LastUpload(undo.getPosition(), undo.getFile()))
                            .orElse(null));
        });
    }

    private Optional<Chart> plot(Version answer) {
        int last = answer.id().version();
        List<Datum> data = new ArrayList<>();
        for (Version version : registry.versions(answer.id().name(), last + 1, PLOTTED)) {
            Findings.Tau tau = version.state() == State.COMPLETE && VersionHistory.sameQuestion(version, answer)
                    ? version.headline().tau()
                    : null;
            if (tau != null) {
                data.add(new Datum(
                        version.id().version(),
                        tau.estimate().mean(),
                        tau.estimate().lower(),
                        tau.estimate().upper()));
            }
        }
        if (data.size() < 2) {
            return Optional.empty();
        }
        Axis x = new Axis("Version", data.get(0).x() - 0.5, last + 0.5, true);
        List<Series> series = List.of(
                Series.horizontal(0, x),
                new Series(
                        "Mean and 95% interval",
                        data.size() > MOST_DOTS ? Series.Mark.BAND : Series.Mark.DOTS, Colours.BLUE, data));
        String measure = Optional.ofNullable(answer.headline().estimand())
                .map(AnalysisSummary.Estimand::measure)
                .map(what -> "Difference in " + what)
                .orElse("τ");
        return Optional.of(new Chart("versions", "τ from version to version", x, Axis.over(measure, series), series));
    }

    private Row row(Version version) {
        VersionBrief brief = history.brief(version);
        return new Row(
                brief,
                Optional.ofNullable(brief.changes())
                        .map(TimelineRoutes::inWords)
                        .orElse(List.of()));
    }

    private static List<String> inWords(Changes changes) {
        Changes.Upload last = changes.uploads().get(changes.uploads().size() - 1);
        String what = Stream.of(last.action(), last.file(), last.sender().isEmpty() ? "" : "by " + last.sender())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
        return List.of(
                what
                        + (changes.uploadCount() > 1
                                ? ", after " + Text.count(changes.uploadCount() - 1, "other change", "other changes")
                                : "")
                        + (changes.newSettings() ? "; new settings" : ""),
                changes.counts().inWords());
    }

    /**
     * One page of versions.
     *
     * @param answer the newest complete version
     * @param newer the last version to have started and any that is queued, if they are after the answer
     * @param undo the upload that can be taken back
     */
    record Timeline(
            @Nullable Integer answer,
            List<Row> newer,
            List<Row> versions,
            List<JsonNode> plots,
            @Nullable LastUpload undo) {}

    record Row(@JsonUnwrapped VersionBrief brief, List<String> changed) {}

    record LastUpload(int position, String file) {}
}

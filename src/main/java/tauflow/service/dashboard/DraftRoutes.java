package tauflow.service.dashboard;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.server.multipart.MultipartBody;
import jakarta.annotation.PreDestroy;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import tauflow.draft.Checked;
import tauflow.draft.DataTables;
import tauflow.draft.Draft;
import tauflow.draft.Question;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;
import tauflow.report.Preview;
import tauflow.results.Json;
import tauflow.service.UploadFolder;

/** Drafts and checks analyses. Each request brings its data, which are removed before it is answered. */
@Controller
@Requires(env = "dashboard")
final class DraftRoutes implements AutoCloseable {
    private final UploadFolder folder;
    /** Bounded, as each request holds a cohort in memory. */
    private final Scheduler threads = Schedulers.newBoundedElastic(2, Integer.MAX_VALUE, "drafts", 60, true);

    DraftRoutes(UploadFolder folder) {
        this.folder = folder;
    }

    /** It does nothing, and is refused as any change would be. So a page learns which buttons to offer. */
    @Post(value = "/access", consumes = MediaType.ALL)
    HttpResponse<?> access() {
        return HttpResponse.noContent();
    }

    @Post(value = "/drafts", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<Drafted> draft(@Body MultipartBody body) {
        return receive(body, "answers", (answers, sources) -> {
            Draft draft = Draft.of(new DataTables(sources), "analysis", answers(answers), false);
            return new Drafted(
                    draft.text(),
                    draft.questions(),
                    draft.leftOut(),
                    draft.cautions(),
                    draft.sources().stream().map(sources::indexOf).toList(),
                    draft.open().isEmpty() ? Trial.of(draft.text(), draft.sources()) : null);
        });
    }

    @Post(value = "/checks", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<Trial> check(@Body MultipartBody body) {
        return receive(body, "analysis", Trial::of);
    }

    private <T> Mono<T> receive(
            MultipartBody body, String field, BiFunction<String, List<DataTables.Source>, T> action) {
        return Mono.using(
                () -> new DraftRequest(folder.path(), field),
                request -> Flux.from(body)
                        .publishOn(Schedulers.boundedElastic(), 1)
                        .doOnNext(request::take)
                        .then(Mono.fromSupplier(() ->
                                        OutOfMemory.refusing(() -> action.apply(request.text(), request.sources())))
                                .subscribeOn(threads)),
                DraftRequest::close);
    }

    private static Map<String, List<String>> answers(String json) {
        Map<String, List<String>> answers = new HashMap<>();
        try {
            Json.parse(json.isBlank() ? "{}" : json)
                    .forEachEntry((key, values) -> answers.put(
                            key,
                            values.isArray()
                                    ? values.valueStream().map(JsonNode::asText).toList()
                                    : List.of(values.asText())));
        } catch (UncheckedIOException malformed) {
            throw new UsageException(
                    "the field answers must be a JSON object, such as {\"exposure\": [\"drug\"]}", malformed);
        }
        return answers;
    }

    @PreDestroy
    @Override
    public void close() {
        threads.dispose();
    }

    /**
     * A draft, as the page shows it.
     *
     * @param files which of the files it uses, counting from 0
     * @param trial null while a question is open
     */
    record Drafted(
            String text,
            List<Question> questions,
            List<String> leftOut,
            List<String> cautions,
            List<Integer> files,
            @Nullable Trial trial) {}

    /** The flow and the plan as blocks of HTML, or else why a run would be refused. */
    record Trial(
            List<String> blocks,
            List<String> warnings,
            @Nullable String refusal) {
        static Trial of(String text, List<DataTables.Source> sources) {
            try {
                Checked checked = Checked.of(text, sources);
                return new Trial(
                        Preview.of(
                                checked.flow(), requireNonNull(checked.outline().plan())),
                        checked.warnings(),
                        null);
            } catch (DataException | UsageException refusal) {
                // A line's number is enough to find a fault by.
                return new Trial(
                        List.of(),
                        List.of(),
                        String.valueOf(refusal.getMessage()).replaceAll("(?m)(\\d), person .*?(?=, column |: )", "$1"));
            }
        }
    }
}

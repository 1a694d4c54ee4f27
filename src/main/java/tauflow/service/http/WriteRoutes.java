package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.server.multipart.MultipartBody;
import jakarta.annotation.PreDestroy;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.service.UploadFolder;
import tauflow.service.http.AnalysisChanges.Caller;

/** Changes over HTTP. */
@Controller("/analyses")
@Requires(env = {"ingest", "dashboard"})
final class WriteRoutes implements AutoCloseable {
    private static final int CHANGES_AT_ONCE = 4;

    private final AnalysisChanges changes;
    private final UploadFolder folder;
    /** Bounded, as each change holds a cohort in memory. */
    private final ExecutorService threads = Executors.newFixedThreadPool(CHANGES_AT_ONCE);

    WriteRoutes(AnalysisChanges changes, UploadFolder folder) {
        this.changes = changes;
        this.folder = folder;
    }

    @Put(value = "/{name}", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<HttpResponse<?>> submit(String name, @Body MultipartBody body, HttpRequest<?> request) {
        return receive(
                request,
                body,
                Set.of("analysis", "data"),
                upload -> changes.submit(
                        ApiClient.validName(name),
                        upload.analysis(),
                        upload.data(),
                        upload.flags(),
                        Caller.of(request)));
    }

    @Post(value = "/{name}/waves", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<HttpResponse<?>> addRows(String name, @Body MultipartBody body, HttpRequest<?> request) {
        return receive(
                request,
                body,
                Set.of("data"),
                upload -> changes.addRows(
                        ApiClient.validName(name), upload.data().get(0), upload.flags(), Caller.of(request)));
    }

    @Post(value = "/{name}/undo", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> undo(String name, HttpRequest<?> request) {
        return change(
                () -> changes.undo(ApiClient.validName(name), Query.positive(request, "position"), Caller.of(request)),
                () -> {});
    }

    @Post(value = "/{name}/forget", consumes = MediaType.APPLICATION_JSON)
    Mono<HttpResponse<?>> forget(String name, @Body String body, HttpRequest<?> request) {
        return change(
                () -> changes.forget(ApiClient.validName(name), ForgetRequest.parse(body), Caller.of(request)),
                () -> {});
    }

    @Post(value = "/{name}/cancel", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> cancel(String name, HttpRequest<?> request) {
        return change(() -> changes.cancel(ApiClient.validName(name), Caller.of(request)), () -> {});
    }

    @Delete(value = "/{name}", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> delete(String name, HttpRequest<?> request) {
        return change(() -> changes.delete(ApiClient.validName(name), Caller.of(request)), () -> {});
    }

    private Mono<HttpResponse<?>> receive(
            HttpRequest<?> request, MultipartBody body, Set<String> fields, Function<Upload, ApiClient.Reply> action) {
        Upload upload =
                new Upload(folder.path(), fields, request.getParameters().asMap(String.class, String.class));
        return Flux.from(body)
                .publishOn(Schedulers.boundedElastic(), 1)
                .doOnNext(upload::take)
                .doOnError(failure -> upload.close())
                .doOnCancel(upload::close)
                .then(change(() -> action.apply(upload.checked()), upload::close));
    }

    /** Once begun, a change is finished even if its client disconnects. */
    private Mono<HttpResponse<?>> change(Supplier<ApiClient.Reply> action, Runnable cleanUp) {
        return Mono.fromFuture(
                        () -> CompletableFuture.supplyAsync(action, threads)
                                .whenComplete((reply, failure) -> cleanUp.run()),
                        true)
                .map(reply -> Replies.json(HttpStatus.valueOf(reply.status()), reply.body()));
    }

    @PreDestroy
    @Override
    public void close() {
        threads.shutdownNow();
    }
}

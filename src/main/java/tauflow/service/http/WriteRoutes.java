package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpHeaders;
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
    Mono<HttpResponse<?>> submit(String name, @Body MultipartBody body, HttpHeaders headers) {
        return receive(
                body,
                Set.of("analysis", "data"),
                upload -> changes.submit(
                        ApiClient.validName(name), upload.analysis(), upload.data(), headers.getAuthorization()));
    }

    @Post(value = "/{name}/waves", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<HttpResponse<?>> addRows(String name, @Body MultipartBody body, HttpHeaders headers) {
        return receive(
                body,
                Set.of("data"),
                upload -> changes.addRows(ApiClient.validName(name), upload.data(), headers.getAuthorization()));
    }

    @Post(value = "/{name}/cancel", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> cancel(String name, HttpHeaders headers) {
        return change(() -> changes.cancel(ApiClient.validName(name), headers.getAuthorization()), () -> {});
    }

    @Delete(value = "/{name}", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> delete(String name, HttpHeaders headers) {
        return change(() -> changes.delete(ApiClient.validName(name), headers.getAuthorization()), () -> {});
    }

    private Mono<HttpResponse<?>> receive(
            MultipartBody body, Set<String> fields, Function<Upload, ApiClient.Reply> action) {
        Upload upload = new Upload(folder.path(), fields);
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

package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.server.multipart.MultipartBody;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tauflow.service.UploadFolder;

/** Runs the changes that come over HTTP, a few at a time. */
@Singleton
@Requires(env = {"ingest", "dashboard"})
final class ChangeQueue implements AutoCloseable {
    private static final int CHANGES_AT_ONCE = 4;
    private static final int MOST_WAITING = 64;

    private final UploadFolder folder;

    /** Bounded, as each change holds a cohort in memory. */
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            CHANGES_AT_ONCE, CHANGES_AT_ONCE, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MOST_WAITING));

    ChangeQueue(UploadFolder folder) {
        this.folder = folder;
    }

    Mono<HttpResponse<?>> receive(
            HttpRequest<?> request, MultipartBody body, Upload.Form form, Function<Upload, ApiClient.Reply> action) {
        Upload upload = new Upload(folder.path(), form, request.getParameters().asMap(String.class, String.class));
        return Flux.from(body)
                .publishOn(Schedulers.boundedElastic(), 1)
                .doOnNext(upload::take)
                .doOnError(failure -> upload.close())
                .doOnCancel(upload::close)
                .then(change(() -> action.apply(upload.checked()), upload::close));
    }

    Mono<HttpResponse<?>> change(Supplier<ApiClient.Reply> action) {
        return change(action, () -> {});
    }

    /** Once begun, a change is finished even if its client disconnects. */
    private Mono<HttpResponse<?>> change(Supplier<ApiClient.Reply> action, Runnable cleanUp) {
        return Mono.fromFuture(
                        () -> CompletableFuture.supplyAsync(action, threads)
                                .whenComplete((reply, failure) -> cleanUp.run()),
                        true)
                .<HttpResponse<?>>map(Replies::of)
                .onErrorResume(RejectedExecutionException.class, full -> {
                    cleanUp.run();
                    return Mono.just(
                            Replies.error(
                                    HttpStatus.TOO_MANY_REQUESTS,
                                    "the server already has its limit of " + MOST_WAITING
                                            + " changes waiting, and stored nothing of this one; send it again later, or put many rows in one file"));
                });
    }

    @PreDestroy
    @Override
    public void close() {
        threads.shutdownNow();
    }
}

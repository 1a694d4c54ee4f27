package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.server.multipart.MultipartBody;
import reactor.core.publisher.Mono;
import tauflow.service.http.AnalysisChanges.Caller;

/** Changes to analyses over HTTP. */
@Controller("/analyses")
@Requires(env = {"ingest", "dashboard"})
final class WriteRoutes {
    private final AnalysisChanges changes;
    private final ChangeQueue queue;

    WriteRoutes(AnalysisChanges changes, ChangeQueue queue) {
        this.changes = changes;
        this.queue = queue;
    }

    @Put(value = "/{name}", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<HttpResponse<?>> submit(String name, @Body MultipartBody body, HttpRequest<?> request) {
        return queue.receive(
                request,
                body,
                Upload.Form.ANALYSIS,
                upload -> changes.submit(
                        ApiClient.validName(name),
                        upload.analysis(),
                        upload.data(),
                        upload.flags(),
                        Caller.of(request)));
    }

    @Post(value = "/{name}/waves", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<HttpResponse<?>> addRows(String name, @Body MultipartBody body, HttpRequest<?> request) {
        return queue.receive(
                request,
                body,
                Upload.Form.UPDATE,
                upload ->
                        changes.addRows(ApiClient.validName(name), upload.data(), upload.flags(), Caller.of(request)));
    }

    @Post(value = "/{name}/undo", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> undo(String name, HttpRequest<?> request) {
        return queue.change(
                () -> changes.undo(ApiClient.validName(name), Query.positive(request, "position"), Caller.of(request)));
    }

    @Post(value = "/{name}/forget", consumes = MediaType.APPLICATION_JSON)
    Mono<HttpResponse<?>> forget(String name, @Body String body, HttpRequest<?> request) {
        return queue.change(
                () -> changes.forget(ApiClient.validName(name), ForgetRequest.parse(body), Caller.of(request)));
    }

    @Post(value = "/{name}/cancel", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> cancel(String name, HttpRequest<?> request) {
        return queue.change(() -> changes.cancel(ApiClient.validName(name), Caller.of(request)));
    }

    @Put(value = "/{name}/versions/{number}/pin", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> pin(String name, int number, HttpRequest<?> request) {
        return queue.change(() -> changes.pin(ApiClient.validName(name), number, true, Caller.of(request)));
    }

    @Delete(value = "/{name}/versions/{number}/pin", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> unpin(String name, int number, HttpRequest<?> request) {
        return queue.change(() -> changes.pin(ApiClient.validName(name), number, false, Caller.of(request)));
    }

    @Delete(value = "/{name}", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> delete(String name, HttpRequest<?> request) {
        return queue.change(() -> changes.delete(ApiClient.validName(name), Caller.of(request)));
    }
}

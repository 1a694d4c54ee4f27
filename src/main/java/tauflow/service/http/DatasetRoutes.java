package tauflow.service.http;

import io.micronaut.context.annotation.Requires;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Delete;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.server.multipart.MultipartBody;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import reactor.core.publisher.Mono;
import tauflow.analysis.AnalysisFile;
import tauflow.dataset.DatasetDefinition;
import tauflow.service.http.AnalysisChanges.Caller;

/** Shared datasets over HTTP. No route gives out a row. */
@Controller("/datasets")
@Requires(env = {"ingest", "dashboard"})
final class DatasetRoutes {
    private final DatasetChanges datasets;
    private final ChangeQueue queue;

    DatasetRoutes(DatasetChanges datasets, ChangeQueue queue) {
        this.datasets = datasets;
        this.queue = queue;
    }

    @Get
    @ExecuteOn(TaskExecutors.BLOCKING)
    HttpResponse<?> list(HttpRequest<?> request) {
        return Replies.of(datasets.list(Caller.of(request)));
    }

    @Get("/{name}")
    @ExecuteOn(TaskExecutors.BLOCKING)
    HttpResponse<?> show(String name, HttpRequest<?> request) {
        return Replies.of(datasets.show(valid(name), Caller.of(request)));
    }

    @Put(value = "/{name}", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> define(String name, @Body byte[] body, HttpRequest<?> request) {
        return queue.change(() -> datasets.define(valid(name), AnalysisFile.decode(body), Caller.of(request)));
    }

    @Post(value = "/{name}/tables/{table}", consumes = MediaType.MULTIPART_FORM_DATA)
    Mono<HttpResponse<?>> put(String name, String table, @Body MultipartBody body, HttpRequest<?> request) {
        return queue.receive(
                request,
                body,
                Upload.Form.TABLE,
                upload -> datasets.put(valid(name), table, upload.data().get(0), upload.flags(), Caller.of(request)));
    }

    @Post(value = "/{name}/tables/{table}/replay", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> replay(String name, String table, HttpRequest<?> request) {
        return queue.change(() -> datasets.replay(valid(name), table, Caller.of(request)));
    }

    @Post(value = "/{name}/undo", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> undo(String name, HttpRequest<?> request) {
        return queue.change(() -> datasets.undo(valid(name), Query.positive(request, "position"), Caller.of(request)));
    }

    @Post(value = "/{name}/forget", consumes = MediaType.APPLICATION_JSON)
    Mono<HttpResponse<?>> forget(String name, @Body String body, HttpRequest<?> request) {
        return queue.change(() -> datasets.forget(valid(name), ForgetRequest.parse(body), Caller.of(request)));
    }

    @Delete(value = "/{name}", consumes = MediaType.ALL)
    Mono<HttpResponse<?>> delete(String name, HttpRequest<?> request) {
        return queue.change(() -> datasets.delete(valid(name), Caller.of(request)));
    }

    private static String valid(String name) {
        return DatasetDefinition.validName(name, "dataset");
    }
}
